/** Choosing an overload. One that fits exactly wins; otherwise there must be just one that fits at all. */
import { atSpan, type CqlError, invalid } from '../../../cql/errors';
import type { Expression } from '../../../cql/syntax/ast';
import { printType } from '../../../cql/syntax/print';
import { bareTypeName } from '../../../cql/types/names';
import type { CqlType } from '../../../cql/types/type';
import type { PrepareContext } from '../statement';
import { EXACT, MISFIT, sameType, typeFit, worstFit } from '../terms/type-fit';
import { type Argument, shown } from '../terms/operand';
import { type Call, type Overload, requireArity, wrongArgument } from './function';
import { familyNamed, functionName } from './registry';
import { asFunction, operatorOf } from './spelling';

export type CallNode = Extract<Expression, { kind: 'call' | 'cast' | 'negation' | 'arithmetic' }>;

export function callOf<Arg extends Argument>(
  node: CallNode,
  argument: (child: Expression) => Arg,
  home: Call['home'],
  context: PrepareContext,
): Call<Arg> {
  const { name, args } =
    node.kind === 'call' ? { name: functionName(node.name, context), args: node.args } : asFunction(node);
  return { node, name, args: args.map(argument), home, context };
}

export const resolveCall = (call: Call, wanted?: CqlType): Overload =>
  atSpan(call.node.span, () => choose(call, familyNamed(call.name)?.(call, wanted) ?? [], wanted));

function choose(call: Call, overloads: readonly Overload[], wanted: CqlType | undefined): Overload {
  if (overloads.length === 1) return checked(call, overloads[0]);
  const exact: Overload[] = [];
  const loose: Overload[] = [];
  for (const overload of overloads) {
    if (overload.parameters.length !== call.args.length) continue;
    if (wanted && typeFit(overload.returns, wanted) === MISFIT) continue;
    const fit = worstFit(call.args.map((arg, n) => arg.fit(overload.parameters[n])));
    if (fit !== MISFIT) (fit === EXACT ? exact : loose).push(overload);
  }
  if (exact.length > 0) return mostNatural(call, exact, wanted);
  if (loose.length === 0) throw noOverload(call, overloads, wanted);
  if (loose.length === 1) return loose[0];
  // An operator may still be worked out wholly in the receiver's type.
  const inReceiverType =
    wanted &&
    operatorOf(call.name) &&
    call.args.every((arg) => arg.node.kind !== 'marker') &&
    loose.find((overload) => overload.parameters.every((type) => sameType(type, wanted)));
  if (inReceiverType) return inReceiverType;
  throw invalid(`${shown(call.node)} could be worked out on more than one type: ${signatures(loose)}.`, {
    hint: `Say which by putting a type before the value, as in (${bareTypeName(loose[0].parameters[0])}) ?.`,
  });
}

/**
 * In `24 * 60 * 60` the inner product fits every numeric type exactly. Cassandra takes whichever overload it meets
 * first, and may overflow a tinyint. Here the receiver's type is preferred, and then the argument's own.
 */
function mostNatural({ args }: Call, overloads: readonly Overload[], wanted: CqlType | undefined): Overload {
  const merit = (type: CqlType, n: number): number =>
    [wanted, wanted, args[n].likelyType()].filter((preferred) => preferred && sameType(type, preferred)).length;
  const total = ({ parameters }: Overload): number => parameters.reduce((sum, type, n) => sum + merit(type, n), 0);
  return overloads.reduce((best, overload) => (total(overload) > total(best) ? overload : best));
}

function checked(call: Call, overload: Overload): Overload {
  requireArity(call, overload.parameters.length);
  const wrong = overload.parameters.findIndex((type, n) => call.args[n].fit(type) === MISFIT);
  if (wrong >= 0) throw wrongArgument(call, wrong, `of type ${bareTypeName(overload.parameters[wrong])}`);
  return overload;
}

const LISTED_SIGNATURES = 12;

function signatures(overloads: readonly Overload[]): string {
  const all = overloads.map(({ parameters }) => `(${parameters.map(bareTypeName).join(', ')})`);
  return all.slice(0, LISTED_SIGNATURES).join(', ') + (all.length > LISTED_SIGNATURES ? ' and more' : '');
}

function noOverload({ node, name, args }: Call, overloads: readonly Overload[], wanted?: CqlType): CqlError {
  const given = args.map((arg) => arg.likelyType()).map((type) => (type ? bareTypeName(type) : 'unknown'));
  const result = wanted ? `, giving ${bareTypeName(wanted)}` : '';
  if (node.kind === 'arithmetic') {
    return invalid(`There is no ${given.join(` ${node.operator} `)}${result}.`, {
      hint: 'Operators work on two numbers. + also joins two texts; + and - also move a date or timestamp by a duration.',
    });
  }
  if (node.kind === 'cast') {
    return invalid(`There is no cast from ${given[0]} to ${printType(node.type)}${result}.`, {
      hint: 'CAST goes between numbers, among timeuuid, timestamp and date, and to text (not varchar). It never reads text.',
    });
  }
  return invalid(`There is no ${node.kind === 'negation' ? '-' : name}(${given.join(', ')})${result}.`, {
    hint: `It takes ${signatures(overloads)}.`,
  });
}
