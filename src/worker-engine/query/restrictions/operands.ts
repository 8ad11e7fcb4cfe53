/** The right side of a relation or a condition, and the rules on it that WHERE and IF share. */
import type { Bytes } from '../../../cql/bytes';
import { atSpan, invalid, type Span } from '../../../cql/errors';
import type { BoundValue, ColumnSpec } from '../../../cql/requests';
import type { Expression, Operand } from '../../../cql/syntax/ast';
import { unpackWithNulls } from '../../../cql/types/composite';
import { typeName } from '../../../cql/types/names';
import { type CqlType, isCollection } from '../../../cql/types/type';
import { acceptValue, emptyIsNull } from '../../../cql/types/validate';
import { hasDuration } from '../../schema/nested-types';
import type { ExecutionContext } from '../statement';
import { prepareTerm } from '../terms/prepare-term';
import type { Term, TermScope } from '../terms/term';
import { elementReceiver, inListReceiver, subscriptReceiver } from './receivers';

export type Inequality = '<' | '<=' | '>' | '>=';

export const isInequality = (operator: string): operator is Inequality => operator[0] === '<' || operator[0] === '>';

/** `what` ends the sentence "... is needed for". */
export function required(value: BoundValue, what: string, span: Span): Bytes {
  if (value === undefined) {
    throw invalid(`The value for ${what} is unset.`, {
      span,
      hint: 'Unset means "leave this cell as it is", so it suits only a value that is being written. Bind a value here.',
    });
  }
  if (value === null) {
    throw invalid(`The value for ${what} cannot be null.`, {
      span,
      hint: 'Null is not stored: it is the absence of a cell. So it cannot be part of a key, and no row is found by it.',
    });
  }
  return value;
}

export function singleValue(operand: Operand): Expression {
  if (operand.kind === 'in-list') throw invalid('A list of values goes only with IN.', { span: operand.span });
  return operand;
}

export interface InValues {
  /** Empty for `IN ?`. */
  readonly terms: readonly Term[];
  evaluate(context: ExecutionContext): BoundValue[];
}

export function prepareInValues(operand: Operand, receiver: ColumnSpec, scope: TermScope, listName?: string): InValues {
  if (operand.kind === 'in-list') {
    const terms = operand.values.map((value) => prepareTerm(value, receiver, scope));
    return { terms, evaluate: (context) => terms.map((term) => term.evaluate(context)) };
  }
  const spec = inListReceiver(receiver, listName);
  const list = prepareTerm(operand, spec, scope);
  const what = `the IN list of ${receiver.name}`;
  function evaluate(context: ExecutionContext): BoundValue[] {
    const bytes = required(
      list.marker === undefined ? list.evaluate(context) : context.values[list.marker],
      what,
      operand.span,
    );
    return atSpan(operand.span, () => unpackInList(receiver.type, bytes));
  }
  return { terms: [], evaluate };
}

/** Unlike a list that is stored, this one may hold null, and an empty number in it counts as null. */
function unpackInList(element: CqlType, bytes: Bytes): BoundValue[] {
  if (bytes === '') throw invalid('Zero bytes are not a list of values for IN.');
  return unpackWithNulls({ kind: 'list', element, frozen: true }, bytes).map((item) => {
    const value = item === null ? null : acceptValue(element, item);
    return value === '' && emptyIsNull(element) ? null : value;
  });
}

export function containsReceiver(spec: ColumnSpec, operator: 'CONTAINS' | 'CONTAINS KEY', span: Span): ColumnSpec {
  const { type, name } = spec;
  if (operator === 'CONTAINS KEY') {
    if (type.kind === 'map') return subscriptReceiver(spec, type);
    throw invalid(`CONTAINS KEY needs a map, but ${name} is of type ${typeName(type)}.`, { span });
  }
  if (isCollection(type)) return elementReceiver(spec, type);
  throw invalid(`CONTAINS needs a list, a set or a map, but ${name} is of type ${typeName(type)}.`, {
    span,
    hint:
      type.kind === 'text' ? "To search inside text, use LIKE '%...%' with a SASI index in CONTAINS mode." : undefined,
  });
}

export function requireOrderable(name: string, type: CqlType, span: Span): void {
  if (!hasDuration(type)) return;
  throw invalid(`${name} holds durations, which cannot be compared with < or >.`, {
    span,
    hint: 'Durations have no order: whether 1mo is longer than 30d depends on the month. Test for equality instead.',
  });
}
