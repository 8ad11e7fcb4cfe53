/** From an expression to a selector. Unlike in a term, a function here is chosen by its arguments alone. */
import { invalid } from '../../../cql/errors';
import type { Expression, Name, TypeExpression } from '../../../cql/syntax/ast';
import { printExpression, printType } from '../../../cql/syntax/print';
import { type CqlType, isMultiCell } from '../../../cql/types/type';
import { freeze } from '../../schema/nested-types';
import { COUNT_ROWS } from '../functions/aggregates';
import { applyFunction } from '../functions/apply';
import type { AggregateFunction, Call } from '../functions/function';
import { type CallNode, callOf, resolveCall } from '../functions/resolve';
import { COLUMN_NAME_SPELLING, selectedCallName } from '../functions/spelling';
import { sameType } from '../terms/type-fit';
import { collectionOf, collectionOperand, tupleOperand, userTypeOperand } from '../terms/literals';
import { type Evaluable, type Operand, shown, unsetInside } from '../terms/operand';
import { termOperand, typeIn } from '../terms/prepare-term';
import { constantTerm } from '../terms/term';
import type { RowInput } from './input';
import { columnSelector, elementSelector, fieldSelector, metadataSelector, sliceSelector } from './parts';
import { rowMarkerSelector } from './row-marker';
import {
  asParameter,
  emptyIfUnset,
  type Needs,
  type Origin,
  originOf,
  type Selector,
  specIn,
  standalone,
  typedSelector,
} from './selector';

const homeOf = ({ table }: Needs): Call['home'] => ({ keyspace: table.keyspace, table: table.name });
const names = (selectors: readonly Selector[]): string => selectors.map((selector) => selector.name).join(', ');

export function prepareSelector(node: Expression, needs: Needs): Selector {
  const inner = (child: Expression): Selector => prepareSelector(child, needs);
  switch (node.kind) {
    case 'column':
      return columnSelector(node, needs);
    case 'field':
      return fieldSelector(node, inner(node.operand), needs);
    case 'element':
      return elementSelector(node, inner(node.operand), needs);
    case 'element-slice':
      return sliceSelector(node, inner(node.operand), needs);
    case 'cell-metadata':
      return metadataSelector(node, inner(node.operand));
    case 'constant':
    case 'marker':
    case 'null':
      return valueSelector(node, needs);
    case 'list':
    case 'set': {
      const items = node.elements.map(inner).map(emptyIfUnset);
      const element = items.find((item) => item.type)?.type;
      const name = node.kind === 'list' ? `[${names(items)}]` : `{${names(items)}}`;
      const type = collectionOf(node.kind, element && freeze(element));
      return { ...collectionOperand(node, node.kind, items, true), name, type };
    }
    case 'tuple':
      return tupleSelector(node, node.elements.map(inner).map(emptyIfUnset));
    case 'map':
      return bracesSelector(node, node.entries, needs);
    case 'udt':
      return bracesSelector(
        node,
        node.fields.map(([name, value]) => [{ kind: 'column', name, span: name.span }, value]),
        needs,
      );
    case 'hint': {
      const type = typeIn(node.type, homeOf(needs), needs.scope);
      const operand = inner(node.operand);
      if (operand.stored && operand.type?.kind === type.kind && isMultiCell(operand.type)) {
        throw invalid(`A type in parentheses counts as frozen, and ${operand.name} is not. Leave the type out.`, {
          span: node.span,
        });
      }
      const name = `(${printType(qualified(node.type, needs))})${operand.name}`;
      return typedSelector(node, name, type, operand.build(specIn(needs, name, type)));
    }
    case 'count-rows':
      return rowCount(node, needs);
    default:
      return rowMarkerSelector(node) ?? callSelector(node, needs);
  }
}

function valueSelector(node: Expression, needs: Needs): Selector {
  const operand = termOperand(node, homeOf(needs), needs.scope);
  return {
    ...operand,
    name: printExpression(node, COLUMN_NAME_SPELLING),
    build: (receiver) =>
      asParameter(operand.build(node.kind === 'marker' ? { ...receiver, name: '[selection]' } : receiver), needs),
  };
}

function tupleSelector(node: Expression, items: Selector[]): Selector {
  const name = `(${names(items)})`;
  // `(a)` could be a in parentheses or a tuple of one, so it has no type until something receives it.
  if (items.length === 1) return { ...tupleOperand(node, items, true), name };
  const elements = items.flatMap((item) => item.type ?? []).map(freeze);
  const type: CqlType | undefined = elements.length === items.length ? { kind: 'tuple', elements } : undefined;
  return { ...tupleOperand(node, items, true), name, type };
}

/** `{a: 1}` is a user type with a field a, or a map with the column a for a key. Only its receiver can tell. */
function bracesSelector(
  node: Expression,
  entries: readonly (readonly [Expression, Expression])[],
  needs: Needs,
): Selector {
  const values = entries.map(([, value]) => emptyIfUnset(prepareSelector(value, needs)));
  const fields = entries.flatMap(([key], n): [Name, Selector][] =>
    key.kind === 'column' ? [[key.name, values[n]]] : [],
  );
  let keys: Selector[] | undefined;
  const operandFor = (type: CqlType): Operand<RowInput> => {
    if (type.kind !== 'map' && fields.length === entries.length) return userTypeOperand(node, fields);
    keys ??= entries.map(([key]) => emptyIfUnset(prepareSelector(key, needs)));
    return collectionOperand(
      node,
      'map',
      keys.flatMap((key, n) => [key, values[n]]),
      true,
    );
  };
  const keyName = (key: Expression): string =>
    key.kind === 'column'
      ? key.name.name
      : printExpression(key, key.kind === 'constant' ? COLUMN_NAME_SPELLING : undefined);
  return {
    node,
    name: `{${entries.map(([key], n) => `${keyName(key)}: ${values[n].name}`).join(', ')}}`,
    likelyType: () => undefined,
    fit: (type) => operandFor(type).fit(type),
    build: (receiver) => operandFor(receiver.type).build(receiver),
  };
}

/** In a column's name, a user type has its keyspace before it, and a tuple is not called frozen. */
function qualified(type: TypeExpression, needs: Needs): TypeExpression {
  switch (type.kind) {
    case 'udt':
      return {
        ...type,
        name: { ...type.name, keyspace: { name: needs.table.keyspace, quoted: false, span: type.span } },
      };
    case 'frozen':
      return type.inner.kind === 'tuple'
        ? qualified(type.inner, needs)
        : { ...type, inner: qualified(type.inner, needs) };
    case 'map':
      return { ...type, key: qualified(type.key, needs), value: qualified(type.value, needs) };
    case 'tuple':
      return { ...type, elements: type.elements.map((element) => qualified(element, needs)) };
    default:
      return 'element' in type ? { ...type, element: qualified(type.element, needs) } : type;
  }
}

function totalOf(
  { start }: AggregateFunction,
  argument: Evaluable<RowInput>,
  origin: Origin,
  needs: Needs,
): Evaluable<RowInput> {
  const index = needs.aggregations.push({ start, argument, origin }) - 1;
  return { evaluate: (input) => input.totals[index] };
}

const rowCount = (node: Expression, needs: Needs): Selector =>
  typedSelector(node, 'count', COUNT_ROWS.returns, totalOf(COUNT_ROWS, constantTerm(''), 'constant', needs));

const refusingUnset = (argument: Evaluable<RowInput>, call: Expression): Evaluable<RowInput> => ({
  evaluate(input) {
    const value = argument.evaluate(input);
    if (value === undefined) throw unsetInside(shown(call));
    return value;
  },
});

function callSelector(node: CallNode, needs: Needs): Selector {
  const aggregatesBefore = needs.aggregations.length;
  const readsRow: boolean[] = [];
  function argument(child: Expression): Selector {
    const before = needs.columnMentions;
    const selector = prepareSelector(child, needs);
    readsRow.push(needs.columnMentions > before);
    return selector;
  }
  const call = callOf(node, argument, homeOf(needs), needs.scope);
  const [first] = call.args;
  if (call.name === 'count' && call.args.length === 1 && first.node.kind === 'constant') return rowCount(node, needs);
  if (node.kind === 'cast') {
    const from = first.type ?? standalone(first, needs).type;
    // To Cassandra a column in descending order is of another type, for which it then finds no cast.
    if (!first.descending && sameType(from, typeIn(node.type, call.home, needs.scope))) return first;
  }
  const chosen = resolveCall(call);
  const name = selectedCallName(
    call.name,
    call.args.map((arg) => arg.name),
  );
  const args = call.args.map((arg, n) =>
    arg.build(specIn(needs, `argument ${n + 1} of ${call.name}`, chosen.parameters[n])),
  );
  if (chosen.kind === 'scalar') {
    const value = applyFunction(call, chosen, args, (input) => input.context.moment);
    const onlyFirstVaries = readsRow.lastIndexOf(true) <= 0;
    needs.monotonic &&= (chosen.monotonic === true && onlyFirstVaries) || value.constant !== undefined;
    return typedSelector(node, name, chosen.returns, value);
  }
  if (needs.aggregations.length > aggregatesBefore) {
    throw invalid(`One aggregate cannot stand inside another, as in ${shown(node)}.`, { span: node.span });
  }
  if (!first) return typedSelector(node, name, chosen.returns, totalOf(chosen, constantTerm(''), 'constant', needs));
  const checked = first.stored ? args[0] : refusingUnset(args[0], node);
  return typedSelector(node, name, chosen.returns, totalOf(chosen, checked, originOf(first), needs));
}
