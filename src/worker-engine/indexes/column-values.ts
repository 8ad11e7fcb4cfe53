/** What an index on a column sees of a write: the column's value, or its collection's elements. */
import type { Bytes } from '../../cql/bytes';
import { packFields, pairsOf, unpackCollection } from '../../cql/types/composite';
import { type CqlType, isCollection, isMultiCell } from '../../cql/types/type';
import { type PartitionKey, splitKey } from '../data/keys';
import { type Cell, type Mutation, type Row, isMultiCellData } from '../data/rows';
import type { Predicate, PredicateOperator } from '../read/query';
import type { Table } from '../schema/model';
import type { Target } from './target';

const NONE: readonly Bytes[] = [];

export interface ValueReader {
  /** For a static or partition key column. */
  ofPartition(key: PartitionKey, staticRow: Row | null): readonly Bytes[];
  ofRow(row: Row): readonly Bytes[];
}

export const isPerRow = ({ column }: Target): boolean => column.kind === 'regular' || column.kind === 'clustering';

/** A map's entry is indexed as a tuple of its key and value. */
export function valueType({ column: { type }, part }: Target): CqlType {
  if (!isCollection(type) || !isMultiCell(type)) return type;
  if (type.kind !== 'map') return type.element;
  if (part === 'entries') return { kind: 'tuple', elements: [type.key, type.value] };
  return part === 'keys' ? type.key : type.value;
}

/** The one operator that asks for a value of this target. */
export function equalityOperator({ column, part }: Target): PredicateOperator {
  if (!isMultiCell(column.type)) return '=';
  return part === 'keys' ? 'CONTAINS KEY' : part === 'entries' ? 'ENTRY' : 'CONTAINS';
}

export const soughtValue = ({ operator, values }: Predicate): Bytes =>
  operator === 'ENTRY' ? packFields(values) : values[0];

function elementOf({ column, part }: Target, path: Bytes, value: Bytes): Bytes {
  if (part === 'entries') return packFields([path, value]);
  return part === 'keys' || column.type.kind === 'set' ? path : value;
}

/** The same values, from the column's whole value as a client sees it. */
export function valuesWithin(target: Target, whole: Bytes): readonly Bytes[] {
  const { type } = target.column;
  if (!isCollection(type) || !isMultiCell(type)) return [whole];
  const items = unpackCollection(type, whole);
  return type.kind === 'map' ? pairsOf(items).map(([key, value]) => elementOf(target, key, value)) : items;
}

const hasValue = (cell: Cell): boolean => cell.value !== null;

const holdsData = (row: Row): boolean =>
  row.liveness !== null ||
  row.cells.some((data) => data && (isMultiCellData(data) ? data.cells.some(hasValue) : hasValue(data)));

export function valueReader(table: Table, target: Target): ValueReader {
  const { kind, position } = target.column;
  function cellValues(row: Row | null): readonly Bytes[] {
    const data = row?.cells[position];
    if (!data) return NONE;
    if (!isMultiCellData(data)) return data.value === null ? NONE : [data.value];
    return data.cells.flatMap(({ path, value }) => (value === null ? [] : [elementOf(target, path ?? '', value)]));
  }
  return {
    ofPartition(key, staticRow) {
      if (kind === 'partition') return [splitKey(table, key)[position]];
      return kind === 'static' ? cellValues(staticRow) : NONE;
    },
    ofRow(row) {
      if (kind === 'regular') return cellValues(row);
      return kind === 'clustering' && holdsData(row) ? [row.clustering[position]] : NONE;
    },
  };
}

/** A write that only deletes has none. */
export function valuesWritten(reader: ValueReader, { key, staticRow, rows }: Mutation): Bytes[] {
  const writes = rows.some(holdsData) || (staticRow !== null && holdsData(staticRow));
  return writes ? [...reader.ofPartition(key, staticRow), ...rows.flatMap(reader.ofRow)] : [];
}

/** A `validateWrite` for a kind of index from which Cassandra drops the terms that are too long. */
export function warnOfLongTerms(
  indexName: string,
  reader: ValueReader,
  termsOf: (value: Bytes) => readonly Bytes[],
  longest: number,
): (mutation: Mutation, warn: (message: string) => void) => void {
  const isLong = (value: Bytes): boolean => value.length > longest;
  return (mutation, warn) => {
    if (!valuesWritten(reader, mutation).some((value) => isLong(value) && termsOf(value).some(isLong))) return;
    warn(
      `Cassandra would leave this value out of ${indexName}, which takes terms of up to ${longest} bytes, and miss the row in queries. Here it is indexed.`,
    );
  };
}
