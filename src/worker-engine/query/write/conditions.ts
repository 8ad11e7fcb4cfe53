/** The IF clause. Unlike WHERE it tests one row that has been read, so it can have !=, null and parts of a value. */
import { type Bytes, toInt32 } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import type { BoundValue, ColumnSpec } from '../../../cql/requests';
import type { Condition, Modification, Target } from '../../../cql/syntax/ast';
import { comparatorFor } from '../../../cql/types/compare';
import { pairsOf, unpackCollection, unpackFields } from '../../../cql/types/composite';
import { type CqlType, isCollection, isMultiCell } from '../../../cql/types/type';
import { satisfies } from '../../read/predicates';
import { requireColumn } from '../../schema/lookup';
import { type Column, isKeyColumn, type Table } from '../../schema/model';
import {
  containsReceiver,
  isInequality,
  prepareInValues,
  requireOrderable,
  singleValue,
} from '../restrictions/operands';
import { elementReceiver, subscriptReceiver } from '../restrictions/receivers';
import { nameOf } from '../restrictions/wording';
import type { ExecutionContext } from '../statement';
import { prepareTerm } from '../terms/prepare-term';
import { specOf, type TermScope } from '../terms/term';
import { findField, requireCollection } from './parts';

type Value = Bytes | null;
type Bind<T> = (context: ExecutionContext) => (value: Value) => T;

export interface ColumnCondition {
  readonly column: Column;
  /** Checks the bound values, and gives the test of the column's whole value. */
  readonly bind: Bind<boolean>;
}

export type Guard =
  | { readonly kind: 'exists' | 'not-exists' }
  | { readonly kind: 'columns'; readonly conditions: readonly ColumnCondition[] };

/** What a condition looks at: the column, or a part of it. */
function prepareSubject(table: Table, column: Column, target: Target, scope: TermScope): [ColumnSpec, Bind<Value>] {
  const spec = specOf(table, column);
  const { key, field, span } = target;
  if (field) {
    const { position, receiver } = findField(spec, field);
    return [receiver, () => (value) => (value === null ? null : (unpackFields(value)[position] ?? null))];
  }
  if (!key) return [spec, () => (value) => value];
  const type = requireCollection(column, span);
  if (type.kind === 'set') {
    throw invalid(`The elements of the set ${nameOf(column)} have no value to test. Use CONTAINS.`, { span });
  }
  const term = prepareTerm(key, subscriptReceiver(spec, type), scope);
  const bind: Bind<Value> = (context) => {
    const wanted = term.evaluate(context);
    if (wanted === null)
      throw invalid(`What is between the brackets of ${nameOf(column)}[...] cannot be null.`, { span });
    const items = (value: Value): Bytes[] => (value ? unpackCollection(type, value) : []);
    if (type.kind === 'map') {
      const compare = comparatorFor(type.key);
      return (value) => pairsOf(items(value)).find(([each]) => compare(each, wanted ?? '') === 0)?.[1] ?? null;
    }
    if (!wanted || toInt32(wanted) < 0) throw invalid('A list index must be 0 or more.', { span });
    return (value) => items(value)[toInt32(wanted)] ?? null;
  };
  return [elementReceiver(spec, type), bind];
}

/** A collection that is not frozen and has no elements has no cells: it is null. */
function asStored(type: CqlType, value: Value): Value {
  return isCollection(type) && isMultiCell(type) && (!value || unpackCollection(type, value).length === 0)
    ? null
    : value;
}

function equals(type: CqlType, a: Value, b: Value): boolean {
  return a === null || b === null ? a === b : comparatorFor(type)(a, b) === 0;
}

function prepareTest(
  { operator, value: operand, span }: Condition,
  subject: ColumnSpec,
  scope: TermScope,
): Bind<boolean> {
  const { type, name } = subject;
  if (operator === 'LIKE' || operator === 'IS NOT') throw invalid(`IF cannot use ${operator}.`, { span });
  if (operator === 'IN') {
    const { evaluate } = prepareInValues(operand, subject, scope);
    return (context) => {
      const values = evaluate(context).flatMap((each) => (each === undefined ? [] : [asStored(type, each)]));
      return (value) => values.some((each) => equals(type, value, each));
    };
  }
  if (isInequality(operator)) requireOrderable(name, type, span);
  const looksInside = operator === 'CONTAINS' || operator === 'CONTAINS KEY';
  const receiver = looksInside ? containsReceiver(subject, operator, span) : subject;
  const term = prepareTerm(singleValue(operand), receiver, scope);
  return (context) => {
    const given: BoundValue = term.evaluate(context);
    if (given === undefined) throw invalid(`The value in the condition on ${name} is unset.`, { span });
    const wanted = asStored(receiver.type, given);
    if (operator === '=' || operator === '!=') return (value) => equals(type, value, wanted) === (operator === '=');
    if (wanted === null) {
      throw invalid(`${operator} cannot be used with null, nor with an empty collection, which is stored as null.`, {
        span,
      });
    }
    return (value) => value !== null && satisfies(type, operator, value, wanted);
  };
}

function prepareCondition(condition: Condition, table: Table, scope: TermScope): ColumnCondition {
  const column = requireColumn(table, condition.target.column);
  if (isKeyColumn(column)) {
    throw invalid(`IF cannot test ${nameOf(column)}, which is part of the primary key.`, {
      span: condition.span,
      hint: 'WHERE has already chosen the key. To write only if that row is there, use IF EXISTS.',
    });
  }
  const [receiver, bindSubject] = prepareSubject(table, column, condition.target, scope);
  const bindTest = prepareTest(condition, receiver, scope);
  return {
    column,
    bind(context) {
      const subject = bindSubject(context);
      const test = bindTest(context);
      return (value) => test(subject(value));
    },
  };
}

export function prepareGuard(statement: Modification, table: Table, scope: TermScope): Guard | undefined {
  if (statement.kind === 'insert') return statement.ifNotExists ? { kind: 'not-exists' } : undefined;
  if (statement.ifExists) return { kind: 'exists' };
  if (statement.conditions.length === 0) return undefined;
  return { kind: 'columns', conditions: statement.conditions.map((each) => prepareCondition(each, table, scope)) };
}
