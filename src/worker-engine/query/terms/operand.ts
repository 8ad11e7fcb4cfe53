/**
 * Types flow both ways in CQL. A column has a type of its own, but `1` or `[?]` takes the type of whatever receives
 * it, and which `abs` is meant in `abs(1)` depends on both. So an expression first becomes an Operand, which can be
 * asked how well it would fit a type, and is built only once its receiver is settled.
 *
 * Terms and selectors share all this. They differ in their Input: the request for one, and a row for the other.
 */
import type { Bytes } from '../../../cql/bytes';
import { atSpan, type CqlError, type ErrorContext, invalid } from '../../../cql/errors';
import type { BoundValue, ColumnSpec } from '../../../cql/requests';
import type { Expression } from '../../../cql/syntax/ast';
import { printExpression } from '../../../cql/syntax/print';
import { bareTypeName } from '../../../cql/types/names';
import type { CqlType } from '../../../cql/types/type';
import type { Fit } from './type-fit';
import { constantTerm } from './term';

export interface Evaluable<Input> {
  evaluate(input: Input): BoundValue;
  /** Present when the value is known before execution. */
  readonly constant?: Bytes | null;
}

/** What choosing among a function's overloads needs to know of an argument. */
export interface Argument {
  readonly node: Expression;
  /** It is a clustering column in descending order. */
  readonly descending?: boolean;
  /** Its type where nothing else says: int for `1`. */
  likelyType(): CqlType | undefined;
  fit(type: CqlType): Fit;
}

export interface Operand<Input> extends Argument {
  /** Throws if it does not fit the receiver. */
  build(receiver: ColumnSpec): Evaluable<Input>;
}

/** A value made from others. When they are all known, it is worked out at once. */
export function derive<Input>(
  node: Expression,
  parts: readonly Evaluable<Input>[],
  make: (values: BoundValue[]) => Bytes | null,
): Evaluable<Input> {
  const constants = parts.map((part) => part.constant);
  if (!constants.includes(undefined)) return constantTerm(atSpan(node.span, () => make(constants)));
  return { evaluate: (input) => atSpan(node.span, () => make(parts.map((part) => part.evaluate(input)))) };
}

const SHOWN_LENGTH = 60;

/** An expression as a message quotes it. */
export function shown(node: Expression): string {
  const text = printExpression(node);
  return text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text;
}

/** `given` says what the expression is instead: "a string", "of type int". */
export function misfit(node: Expression, given: string, receiver: ColumnSpec, context: ErrorContext = {}): CqlError {
  const message = `${receiver.name} is of type ${bareTypeName(receiver.type)}, but ${shown(node)} is ${given}.`;
  return invalid(message, { span: node.span, ...context });
}

export const unsetInside = (what: string): CqlError =>
  invalid(`An unset value cannot be part of ${what}.`, {
    hint: 'Unset means "leave this column alone", so it can stand only for a whole value. Bind null or a value.',
  });
