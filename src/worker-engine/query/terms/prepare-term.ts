import { fromInt64 } from '../../../cql/bytes';
import { CqlError, invalid } from '../../../cql/errors';
import type { ColumnSpec } from '../../../cql/requests';
import type { Constant, Expression, Marker, TypeExpression } from '../../../cql/syntax/ast';
import { bareTypeName, typeName } from '../../../cql/types/names';
import { type CqlType, isCollection, isMultiCell } from '../../../cql/types/type';
import { acceptValue } from '../../../cql/types/validate';
import { resolveType } from '../../schema/resolve-type';
import { applyFunction } from '../functions/apply';
import type { Call, ScalarFunction } from '../functions/function';
import { callOf, resolveCall } from '../functions/resolve';
import type { ExecutionContext } from '../statement';
import { type Fit, LOOSE, MISFIT, typeFit } from './type-fit';
import { constantOperand, constantValue, meansNow } from './constants';
import { collectionOperand, tupleOperand, userTypeOperand } from './literals';
import { misfit, type Operand, shown } from './operand';
import { constantTerm, type Term, type TermScope } from './term';

type TermOperand = Operand<ExecutionContext>;

/** The statement's own table gives user types their keyspace, and `token` its key. */
type Home = Pick<ColumnSpec, 'keyspace' | 'table'>;

export function prepareTerm(expression: Expression, receiver: ColumnSpec, scope: TermScope): Term {
  // Nearly every term is one of these two.
  if (expression.kind === 'constant') return prepareConstant(expression, receiver);
  if (expression.kind === 'marker') return prepareMarker(expression, receiver, scope);
  return termOperand(expression, receiver, scope).build(receiver);
}

function prepareConstant(node: Constant, receiver: ColumnSpec): Term {
  if (meansNow(node, receiver.type)) return { evaluate: (context) => fromInt64(context.moment.millis) };
  return constantTerm(constantValue(node, receiver));
}

function prepareMarker(marker: Marker, receiver: ColumnSpec, scope: TermScope): Term {
  scope.variables.declare(marker, receiver);
  const { index, span } = marker;
  const { type, name } = receiver;
  return {
    marker: index,
    evaluate({ values }) {
      const value = values[index];
      try {
        return typeof value === 'string' ? acceptValue(type, value) : value;
      } catch (error) {
        if (!(error instanceof CqlError)) throw error;
        throw invalid(`The value bound to ${name} is not of type ${bareTypeName(type)}. ${error.message}`, { span });
      }
    },
  };
}

const untyped = (node: Expression, build: TermOperand['build']): TermOperand => ({
  node,
  likelyType: () => undefined,
  fit: () => LOOSE,
  build,
});

export function termOperand(node: Expression, home: Home, scope: TermScope): TermOperand {
  const inner = (child: Expression): TermOperand => termOperand(child, home, scope);
  switch (node.kind) {
    case 'constant':
      return { ...constantOperand(node), build: (receiver) => prepareConstant(node, receiver) };
    case 'marker':
      return untyped(node, (receiver) => prepareMarker(node, receiver, scope));
    case 'null':
      return untyped(node, () => constantTerm(null));
    case 'list':
    case 'set':
      return withoutMarkers(collectionOperand(node, node.kind, node.elements.map(inner)), scope);
    case 'map':
      return withoutMarkers(collectionOperand(node, 'map', node.entries.flat().map(inner)), scope);
    case 'tuple':
      return tupleOperand(node, node.elements.map(inner));
    case 'udt':
      return userTypeOperand(
        node,
        node.fields.map(([name, value]) => [name, inner(value)]),
      );
    case 'hint':
      return hintOperand(node, typeIn(node.type, home, scope), inner(node.operand));
    case 'call':
    case 'cast':
    case 'negation':
    case 'arithmetic':
      return callOperand(callOf(node, inner, home, scope));
    default:
      throw invalid(`${shown(node)} cannot be used as a value here.`, { span: node.span });
  }
}

export const typeIn = (type: TypeExpression, home: Home, scope: TermScope): CqlType =>
  resolveType(type, scope.database.catalog.keyspace(home.keyspace));

function withoutMarkers(literal: TermOperand, scope: TermScope): TermOperand {
  return {
    ...literal,
    build(receiver) {
      const before = scope.variables.declarations;
      const term = literal.build(receiver);
      if (scope.variables.declarations === before || !isCollection(receiver.type)) return term;
      throw invalid(`A ${receiver.type.kind} literal cannot hold bind markers.`, {
        span: literal.node.span,
        hint: `Bind the whole ${receiver.type.kind} to one marker.`,
      });
    },
  };
}

function hintOperand(node: Expression, hinted: CqlType, operand: TermOperand): TermOperand {
  const fit = (type: CqlType): Fit =>
    type.kind === hinted.kind && isMultiCell(type) !== isMultiCell(hinted) ? MISFIT : typeFit(hinted, type);
  return {
    node,
    likelyType: () => hinted,
    fit,
    build(receiver) {
      // The hint only has to hold. The operand then takes the receiver's own type.
      if (operand.fit(hinted) === MISFIT) operand.build({ ...receiver, name: shown(node), type: hinted });
      if (fit(receiver.type) === MISFIT) throw misfit(node, `of type ${typeName(hinted)}`, receiver);
      return operand.build(receiver);
    },
  };
}

/** In a term, the receiver's type helps to choose the overload: `1 / 2` is 0 for an int, and 0.5 for a double. */
function callOperand(call: Call<TermOperand>): TermOperand {
  const { node } = call;
  const resolve = (wanted?: CqlType): ScalarFunction => {
    const chosen = resolveCall(call, wanted);
    if (chosen.kind === 'scalar') return chosen;
    throw invalid(`${call.name} is an aggregate, so it can stand only between SELECT and FROM.`, { span: node.span });
  };
  // Each level asks the one below once for every overload; without this, nested sums would take exponential time.
  const resultTypes = new Map<string, CqlType | undefined>();
  const resultType = (wanted?: CqlType): CqlType | undefined => {
    const key = wanted ? typeName(wanted) : '';
    try {
      if (!resultTypes.has(key)) resultTypes.set(key, resolve(wanted).returns);
    } catch (error) {
      if (!(error instanceof CqlError)) throw error;
      resultTypes.set(key, undefined);
    }
    return resultTypes.get(key);
  };
  return {
    node,
    likelyType: resultType,
    fit(type) {
      // A call that cannot be resolved passes for now, so that building it gives the better error.
      const result = resultType(type);
      return result && !/^from_?json$/.test(call.name) ? typeFit(result, type) : LOOSE;
    },
    build(receiver) {
      const chosen = resolve(receiver.type);
      if (typeFit(chosen.returns, receiver.type) === MISFIT) {
        throw misfit(node, `of type ${bareTypeName(chosen.returns)}`, receiver, {
          hint: 'CQL converts nothing by itself. CAST, or a function such as to_timestamp, may give the right type.',
        });
      }
      const args = call.args.map((arg, n) =>
        arg.build({
          ...receiver,
          name: `arg${n}(system.${call.name.toLowerCase()})`,
          type: chosen.parameters[n],
        }),
      );
      return applyFunction(call, chosen, args, (context) => context.moment);
    },
  };
}
