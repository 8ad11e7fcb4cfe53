/** To Cassandra, operators and casts are functions. That shows wherever it writes an expression back as text. */
import type { ArithmeticOperator, Expression } from '../../../cql/syntax/ast';
import { printType, type Spelling } from '../../../cql/syntax/print';
import { quoteName } from '../../../cql/syntax/quoting';

const OPERATIONS: Record<ArithmeticOperator, string> = {
  '+': '_add',
  '-': '_substract',
  '*': '_multiply',
  '/': '_divide',
  '%': '_modulo',
};
const NEGATION = '_negate';
const CAST_PREFIX = 'cast_as_';

type Operation = Extract<Expression, { kind: 'cast' | 'negation' | 'arithmetic' }>;

export function asFunction(node: Operation): { name: string; args: readonly Expression[] } {
  if (node.kind === 'arithmetic') return { name: OPERATIONS[node.operator], args: [node.left, node.right] };
  return { name: node.kind === 'cast' ? CAST_PREFIX + printType(node.type) : NEGATION, args: [node.operand] };
}

export const operatorOf = (name: string): string | undefined =>
  Object.entries(OPERATIONS).find(([, each]) => each === name)?.[0];

/** The name of a result column: `a + b` even for `"_add"(a, b)`. */
export function selectedCallName(name: string, args: readonly string[]): string {
  const operator = operatorOf(name);
  if (operator) return args.join(` ${operator} `);
  if (name === NEGATION) return `-${args[0]}`;
  const castTo = /^cast(?:_as_|As)(\w+)$/.exec(name)?.[1];
  if (castTo) return `cast(${args[0]} as ${castTo.toLowerCase()})`;
  return /^count_?rows$/i.test(name) ? 'count' : `system.${name}(${args.join(', ')})`;
}

/** A term, as in a view's WHERE: `1 + 2` is `system."_add"(1, 2)`. */
export const TERM_SPELLING: Spelling = (node, print) => {
  if (node.kind !== 'cast' && node.kind !== 'negation' && node.kind !== 'arithmetic') return undefined;
  const { name, args } = asFunction(node);
  return `system.${quoteName(name)}(${args.map(print).join(', ')})`;
};

/** A term in the name of a result column, where a quote inside a string is not doubled. */
export const COLUMN_NAME_SPELLING: Spelling = (node, print) =>
  node.kind === 'constant' && node.form === 'string' ? `'${node.text}'` : TERM_SPELLING(node, print);
