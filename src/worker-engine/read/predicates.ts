/** Testing rows against the restrictions that the key could not answer. */
import type { Bytes } from '../../cql/bytes';
import { comparatorFor } from '../../cql/types/compare';
import { pairsOf, unpackCollection } from '../../cql/types/composite';
import { type CqlType, isCollection } from '../../cql/types/type';
import { type PartitionKey, splitKey } from '../data/keys';
import type { Row } from '../data/rows';
import { columnValue } from '../data/values';
import type { Column, Table } from '../schema/model';
import type { Predicate, PredicateOperator } from './query';

type Test = (value: Bytes) => boolean;

function elementTest(type: CqlType, operator: 'CONTAINS' | 'CONTAINS KEY' | 'ENTRY', operands: readonly Bytes[]): Test {
  if (!isCollection(type)) return () => false;
  if (type.kind !== 'map') {
    const isWanted = testFor(type.element, '=', operands);
    return (value) => unpackCollection(type, value).some(isWanted);
  }
  const keyFits = operator === 'CONTAINS' ? (): boolean => true : testFor(type.key, '=', operands);
  const valueFits = operator === 'CONTAINS KEY' ? (): boolean => true : testFor(type.value, '=', operands.slice(-1));
  return (map) => pairsOf(unpackCollection(type, map)).some(([key, value]) => keyFits(key) && valueFits(value));
}

function testFor(type: CqlType, operator: PredicateOperator, operands: readonly Bytes[]): Test {
  const compare = comparatorFor(type);
  const [operand] = operands;
  switch (operator) {
    case '=':
      return (value) => compare(value, operand) === 0;
    case '<':
      return (value) => compare(value, operand) < 0;
    case '<=':
      return (value) => compare(value, operand) <= 0;
    case '>':
      return (value) => compare(value, operand) > 0;
    case '>=':
      return (value) => compare(value, operand) >= 0;
    case 'IN':
      return (value) => operands.some((choice) => compare(value, choice) === 0);
    case 'LIKE_PREFIX':
      return (value) => value.startsWith(operand);
    case 'LIKE_SUFFIX':
      return (value) => value.endsWith(operand);
    case 'LIKE_CONTAINS':
    case 'LIKE_MATCHES':
      return (value) => value.includes(operand);
    case 'ANN':
      return () => true;
    default:
      return elementTest(type, operator, operands);
  }
}

/** Null satisfies nothing. */
export function satisfies(
  type: CqlType,
  operator: PredicateOperator,
  value: Bytes | null,
  operand: Bytes | readonly Bytes[],
): boolean {
  return value !== null && testFor(type, operator, typeof operand === 'string' ? [operand] : operand)(value);
}

/** `row` is the live static row for a static column, and the live row for a clustering or regular one. */
export function valueIn(table: Table, column: Column, key: PartitionKey, row: Row | null): Bytes | null {
  if (column.kind === 'partition') return splitKey(table, key)[column.position];
  if (row === null) return null;
  return column.kind === 'clustering'
    ? row.clustering[column.position]
    : columnValue(column, row.cells[column.position]);
}

/** Gives the first predicate that a row fails, or undefined if it passes. */
export type Judge = (key: PartitionKey, row: Row | null) => Predicate | undefined;

export const isOnPartition = ({ column }: Predicate): boolean =>
  column.kind === 'partition' || column.kind === 'static';

/** Null when there is nothing to test. */
export function judgeOf(table: Table, predicates: readonly Predicate[]): Judge | null {
  if (predicates.length === 0) return null;
  const tests = predicates.map(
    ({ column, operator, values, matches }) => matches ?? testFor(column.type, operator, values),
  );
  return (key, row) =>
    predicates.find(({ column }, n) => {
      const value = valueIn(table, column, key, row);
      return value === null || !tests[n](value);
    });
}
