/** The rules for a table's columns, which CREATE TABLE, ALTER TABLE and CREATE MATERIALIZED VIEW share. */
import { compareBytes, fromText, isAscii } from '../../cql/bytes';
import { type CqlError, type Span, invalid } from '../../cql/errors';
import { didYouMean } from '../../cql/suggest';
import type { ColumnDefinition, Name, Ordering, PrimaryKey } from '../../cql/syntax/ast';
import { quoteName } from '../../cql/syntax/quoting';
import { isMultiCell } from '../../cql/types/type';
import { commaList, named, namesOf } from './lookup';
import type { Column, Keyspace, Table } from './model';
import { hasDuration } from './nested-types';
import { mustBeFrozen, resolveType } from './resolve-type';

export type TableColumns = Pick<Table, 'partitionKey' | 'clustering' | 'statics' | 'regulars'>;
export type UnplacedColumn = Omit<Column, 'position' | 'descending'>;

const byName = (a: Pick<Column, 'name'>, b: Pick<Column, 'name'>): number =>
  compareBytes(fromText(a.name), fromText(b.name));

/** How Cassandra sorts columns in a row: by their bytes, but it takes the first as signed, so `é` comes before `a`. */
export const compareStoredNames = (a: Pick<Column, 'name'>, b: Pick<Column, 'name'>): number =>
  Number(isAscii(a.name.charAt(0))) - Number(isAscii(b.name.charAt(0))) || byName(a, b);

/** By name. One oddity of Cassandra's: beside single cells, a collection whose name does not start in ASCII goes last. */
function inSelectOrder(columns: readonly Column[]): Column[] {
  const hasSingleCells = columns.some(({ type }) => !isMultiCell(type));
  const goesLast = ({ name, type }: Column): number =>
    Number(hasSingleCells && isMultiCell(type) && !isAscii(name.charAt(0)));
  return columns.toSorted((a, b) => goesLast(a) - goesLast(b) || compareStoredNames(a, b));
}

export function groupColumns(columns: readonly Column[]): TableColumns {
  const ofKind = (kind: Column['kind']): Column[] => columns.filter((column) => column.kind === kind);
  const byPosition = (a: Column, b: Column): number => a.position - b.position;
  return {
    partitionKey: ofKind('partition').sort(byPosition),
    clustering: ofKind('clustering').sort(byPosition),
    statics: inSelectOrder(ofKind('static')),
    regulars: inSelectOrder(ofKind('regular')),
  };
}

export function refuseRepeats(names: readonly Name[], where: string): void {
  const seen = new Set<string>();
  const repeated = names.find(({ name }) => seen.size === seen.add(name).size);
  if (repeated) throw invalid(`${quoteName(repeated.name)} appears twice in ${where}.`, { span: repeated.span });
}

export function onlyPrimaryKey(keys: readonly PrimaryKey[], owner: Name): PrimaryKey {
  if (keys.length === 1) return keys[0];
  const hint =
    'Rows are placed and sorted by it. Write it once: PRIMARY KEY ((partition columns), clustering columns).';
  const problem = keys.length === 0 ? 'no PRIMARY KEY' : 'more than one PRIMARY KEY';
  throw invalid(`${quoteName(owner.name)} has ${problem}.`, { span: (keys[1] ?? owner).span, hint });
}

export function defineColumn(definition: ColumnDefinition, keyspace: Keyspace | undefined): UnplacedColumn {
  const type = resolveType(definition.type, keyspace);
  const declared = type.kind === 'udt' && !type.frozen ? named(keyspace?.types ?? [], type.name) : undefined;
  const collection = declared?.fields.find((field) => isMultiCell(field.type));
  if (collection) {
    const where = `because its field ${quoteName(collection.name)} is a collection that is not`;
    throw mustBeFrozen(type, where, definition.type);
  }
  return { name: definition.name.name, type, kind: definition.isStatic ? 'static' : 'regular' };
}

export const staticNeedsClustering = ({ name, span }: Name): CqlError =>
  invalid(`Column ${quoteName(name)} cannot be static in a table that has no clustering columns.`, {
    span,
    hint: 'A static cell is shared by the rows of a partition, and here each partition has one row. Leave STATIC out.',
  });

/** Gives each column its kind and position. `typeSpan` says where a column's type was written, if it was. */
export function placeColumns(
  columns: readonly UnplacedColumn[],
  key: PrimaryKey,
  order: readonly Ordering[],
  typeSpan: (name: string) => Span | undefined = () => undefined,
): TableColumns {
  const keyNames = [...key.partition, ...key.clustering];
  refuseRepeats(keyNames, 'the PRIMARY KEY');
  const keyColumns = keyNames.map((name, at): Column => {
    const column = requireKeyColumn(columns, name, typeSpan(name.name));
    const position = at - key.partition.length;
    return position < 0
      ? { ...column, kind: 'partition', position: at, descending: false }
      : { ...column, kind: 'clustering', position, descending: order[position]?.descending ?? false };
  });
  checkClusteringOrder(order, key.clustering);
  const others = columns.filter((column) => !named(keyNames, column.name)).sort(byName);
  return groupColumns([
    ...keyColumns,
    ...others.map((column, position) => ({ ...column, position, descending: false })),
  ]);
}

function requireKeyColumn(columns: readonly UnplacedColumn[], name: Name, typeSpan?: Span): UnplacedColumn {
  const column = named(columns, name.name);
  const label = quoteName(name.name);
  if (!column) throw invalid(`The PRIMARY KEY names ${label}, which is no column.`, didYouMean(name, namesOf(columns)));
  const refuse = (what: string, hint: string): CqlError =>
    invalid(`${what} column ${label} cannot be part of the PRIMARY KEY.`, { span: name.span, hint });

  if (isMultiCell(column.type)) {
    if (typeSpan) throw mustBeFrozen(column.type, `for ${label} to be part of the PRIMARY KEY`, { span: typeSpan });
    throw refuse('Non-frozen', 'A key is one value, and this column is a cell for each element.');
  }
  if (column.type.kind === 'counter') throw refuse('Counter', 'A key never changes, and a counter is made to.');
  if (hasDuration(column.type)) throw refuse('Duration', 'Keys are sorted, and durations have no order.');
  if (column.kind === 'static') throw refuse('Static', 'It belongs to the whole partition, so it tells no rows apart.');
  return column;
}

function checkClusteringOrder(order: readonly Ordering[], clustering: readonly Name[]): void {
  const misplaced = order.find(({ column }, at) => column.name !== clustering[at]?.name)?.column;
  if (!misplaced) return;
  const problem = named(clustering, misplaced.name) ? 'is out of place' : 'is not a clustering column';
  const expected = commaList(clustering);
  throw invalid(`In CLUSTERING ORDER BY, ${quoteName(misplaced.name)} ${problem}.`, {
    span: misplaced.span,
    hint: expected
      ? `Rows are sorted within a partition by (${expected}). List these from the first, in this order.`
      : 'Only rows within a partition are sorted, and this PRIMARY KEY has no clustering columns.',
  });
}
