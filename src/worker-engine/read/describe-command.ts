/** A read command as a trace shows it: as data to draw, and as the CQL that would ask for the same. */
import type { Bytes } from '../../cql/bytes';
import { quoteName } from '../../cql/syntax/quoting';
import { formatLiteral } from '../../cql/types/format';
import type { CqlType } from '../../cql/types/type';
import { asTuple, describeKey, describeSlice, literalsOf } from '../data/describe';
import {
  afterToken,
  type KeyRange,
  type PartitionKey,
  type RingPosition,
  TOKEN_BYTES,
  tokenOf,
  tokenToBigint,
  WHOLE_RING,
} from '../data/keys';
import { placeOf } from '../data/places';
import { BEFORE, type Bound } from '../data/rows';
import type { Slice } from '../data/slices';
import type { Column, Table } from '../schema/model';
import type { CommandView, PartitionsView, RingEdgeView } from '../trace/read-events';
import type { FilterView } from '../trace/views';
import type { ClusteringFilter, Partitions, Predicate, ReadCommand } from './query';
import { slicesOf } from './selection';

const ITEMS_SHOWN = 100;
const ITEMS_SPELLED = 8;

const namesOf = (columns: readonly Column[]): string[] => columns.map((column) => quoteName(column.name));
const spelled = (items: readonly string[], total: number, separator: string): string =>
  [...items.slice(0, ITEMS_SPELLED), ...(total > ITEMS_SPELLED ? [`… ${total - ITEMS_SPELLED} more`] : [])].join(
    separator,
  );

/** A bound on several columns of mixed order is no tuple comparison, so it is spelled column by column. */
function boundAsCql(
  columns: readonly Column[],
  values: readonly Bytes[],
  isStart: boolean,
  inclusive: boolean,
): string {
  const names = namesOf(columns.slice(0, values.length));
  const literals = literalsOf(columns, values);
  const [{ descending }] = columns;
  const operator = isStart === descending ? '<' : '>';
  if (values.every((_, n) => columns[n].descending === descending)) {
    return `${asTuple(names)} ${operator}${inclusive ? '=' : ''} ${asTuple(literals)}`;
  }
  const rest = boundAsCql(columns.slice(1), values.slice(1), isStart, inclusive);
  return `(${names[0]} ${operator} ${literals[0]} OR ${names[0]} = ${literals[0]} AND ${rest})`;
}

function sliceAsCql(table: Table, { start, end }: Slice): string {
  let shared = 0;
  while (shared < start.clustering.length && start.clustering[shared] === end.clustering[shared]) shared++;
  const names = namesOf(table.clustering);
  const equal = literalsOf(table.clustering, start.clustering.slice(0, shared)).map(
    (value, n) => `${names[n]} = ${value}`,
  );
  const limit = ({ clustering, side }: Bound, isStart: boolean): string[] =>
    clustering.length > shared
      ? [boundAsCql(table.clustering.slice(shared), clustering.slice(shared), isStart, (side === BEFORE) === isStart)]
      : [];
  return [...equal, ...limit(start, true), ...limit(end, false)].join(' AND ');
}

function describeFilter(table: Table, filter: ClusteringFilter): FilterView {
  const slices = slicesOf(filter);
  const shown = slices.slice(0, ITEMS_SHOWN);
  const clauses = shown.slice(0, ITEMS_SPELLED).map((slice) => sliceAsCql(table, slice));
  const several = clauses.map((clause) => (clause.includes(' AND ') ? `(${clause})` : clause));
  return {
    kind: filter.kind,
    reversed: filter.reversed,
    slices: shown.map((slice) => ({
      ...describeSlice(table, slice),
      from: placeOf(slice.start),
      to: placeOf(slice.end),
    })),
    sliceCount: slices.length,
    cql: slices.length === 0 ? 'no rows' : slices.length === 1 ? clauses[0] : spelled(several, slices.length, ' OR '),
  };
}

/** A position is at a token's edge or at a key; `key` is the key, when the position is at it or just after it. */
function describeEdge(
  table: Table,
  position: RingPosition,
  isStart: boolean,
  key: PartitionKey | undefined,
): RingEdgeView | null {
  if (position === WHOLE_RING.from || position === WHOLE_RING.to) return null;
  const token = String(tokenToBigint(position));
  const isAfter = key === undefined ? position.length > TOKEN_BYTES : position !== key;
  return { token, key: key && describeKey(table, key).text, inclusive: isAfter !== isStart };
}

function describeRange(table: Table, { from, to }: KeyRange, resumedAt: PartitionKey | undefined): PartitionsView {
  const isAtKey = (position: RingPosition): boolean =>
    position.length > TOKEN_BYTES && position !== afterToken(tokenOf(position));
  const onlyKey = isAtKey(to) ? to.slice(0, -1) : undefined;
  const start = describeEdge(table, from, true, isAtKey(from) ? (resumedAt ?? onlyKey) : undefined);
  const end = describeEdge(table, to, false, onlyKey);
  const names = namesOf(table.partitionKey);
  const clause = (edge: RingEdgeView | null, operator: string): string[] => {
    if (!edge) return [];
    const value = edge.key === undefined ? edge.token : names.length > 1 ? `token${edge.key}` : `token(${edge.key})`;
    return [`token(${names.join(', ')}) ${operator}${edge.inclusive ? '=' : ''} ${value}`];
  };
  return { kind: 'range', from: start, to: end, cql: [...clause(start, '>'), ...clause(end, '<')].join(' AND ') };
}

function describePartitions(table: Table, partitions: Partitions, resumedAt: PartitionKey | undefined): PartitionsView {
  if (partitions.kind === 'range') return describeRange(table, partitions.range, resumedAt);
  const keyCount = partitions.keys.length;
  const keys = partitions.keys.slice(0, ITEMS_SHOWN).map((key) => describeKey(table, key));
  const list = spelled(
    keys.map(({ text }) => text),
    keyCount,
    ', ',
  );
  return {
    kind: 'keys',
    keys,
    keyCount,
    cql: `${asTuple(namesOf(table.partitionKey))} ${keyCount === 1 ? `= ${list}` : `IN (${list})`}`,
  };
}

/** `resumedAt` is the key of the cursor from which the command was rewritten, if it was. */
export function describeCommand(
  { table, partitions, filter, resume }: ReadCommand,
  resumedAt?: PartitionKey,
): CommandView {
  return {
    partitions: describePartitions(table, partitions, resumedAt),
    filter: describeFilter(table, filter),
    resume: resume && { key: describeKey(table, resume.key), filter: describeFilter(table, resume.filter) },
  };
}

export function describePredicate({ column, operator, values }: Predicate): string {
  const name = quoteName(column.name);
  const { type } = column;
  const [first, last] = [values[0], values[values.length - 1]];
  const keyType: CqlType = type.kind === 'map' ? type.key : type;
  const elementType: CqlType = type.kind === 'map' ? type.value : 'element' in type ? type.element : type;
  const like = (pattern: Bytes): string => `${name} LIKE ${formatLiteral(type, pattern)}`;
  switch (operator) {
    case 'IN':
      return `${name} IN (${spelled(
        values.map((value) => formatLiteral(type, value)),
        values.length,
        ', ',
      )})`;
    case 'ENTRY':
      return `${name}[${formatLiteral(keyType, first)}] = ${formatLiteral(elementType, last)}`;
    case 'CONTAINS':
      return `${name} CONTAINS ${formatLiteral(elementType, first)}`;
    case 'CONTAINS KEY':
      return `${name} CONTAINS KEY ${formatLiteral(keyType, first)}`;
    case 'LIKE_PREFIX':
      return like(`${first}%`);
    case 'LIKE_SUFFIX':
      return like(`%${first}`);
    case 'LIKE_CONTAINS':
      return like(`%${first}%`);
    case 'LIKE_MATCHES':
      return like(first);
    default:
      return `${name} ${operator === 'ANN' ? 'ANN OF' : operator} ${formatLiteral(type, first)}`;
  }
}
