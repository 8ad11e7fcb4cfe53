/**
 * The statements that write a row again. Each cell has a write time and a TTL of its own, down to one element of a
 * set, and a statement has only one of each. So the cells are grouped by the two, and each group is a statement.
 */
import { type Bytes, toHex, toInt32, toInt64 } from '../../../cql/bytes';
import { quoteName } from '../../../cql/syntax/quoting';
import { packCollection, unpackCollection, unpackFields, unpackWithNulls } from '../../../cql/types/composite';
import { formatLiteral, formatWith, type Style } from '../../../cql/types/format';
import { type CqlType, isCollection, isMultiCell, NATIVE } from '../../../cql/types/type';
import type { LaidColumn } from '../table-layout';

/** A value, with what `writetime` and `ttl` gave for it: a list each, if its parts are cells. */
export interface Stamped {
  readonly column: LaidColumn;
  readonly value: Bytes;
  readonly times: Bytes | null;
  readonly ttls: Bytes | null;
}

export interface Target {
  readonly table: string;
  /** Names and literals. */
  readonly key: readonly (readonly [string, string])[];
}

interface Assignment {
  readonly using: string;
  readonly name: string;
  readonly literal: string;
  /** As UPDATE spells it, if it sets only a part of the column. */
  readonly partial?: string;
  /** The elements of a list are appended, so their statements must stay in order. */
  readonly keepsOrder?: boolean;
}

/** cqlsh reads a script by lines, and looks for comments even inside strings, so such text travels as its bytes. */
const FRAGILE = /[\0-\x1f\x7f\x85\u2028\u2029\ufeff]|\/\*|\*\//;

const PORTABLE: Style = {
  scalar(kind, bytes) {
    const literal = formatLiteral(NATIVE[kind], bytes);
    // Cassandra reads a year that has a sign only in a date.
    if (kind === 'timestamp' && /^'(?:[+-]|0000)/.test(literal)) return String(toInt64(bytes));
    return FRAGILE.test(literal) ? `blob_as_${kind}(0x${toHex(bytes)})` : literal;
  },
  fieldName: quoteName,
  nullItem: 'null',
};

export const literalOf = (type: CqlType, bytes: Bytes | null): string => formatWith(type, bytes, PORTABLE);

/** TTL 0 is spelt out, since the table may have a default. */
export const usingOf = (time: Bytes | null, ttl: Bytes | null): string =>
  `USING ${time === null ? '' : `TIMESTAMP ${toInt64(time)} AND `}TTL ${ttl === null ? 0 : Math.max(1, toInt32(ttl))}`;

const STAMPS = { kind: 'list', element: NATIVE.blob, frozen: false } as const;

function assignmentsOf({ column: { name: plain, type }, value, times, ttls }: Stamped): Assignment[] {
  const name = quoteName(plain);
  const literal = literalOf(type, value);
  if (!isMultiCell(type)) return [{ using: usingOf(times, ttls), name, literal }];
  const lives = unpackWithNulls(STAMPS, ttls ?? '');
  const usings = unpackWithNulls(STAMPS, times ?? '').map((time, at) => time && usingOf(time, lives[at] ?? null));
  const distinct = [...new Set(usings)].filter((using) => using !== null);
  if (distinct.length <= 1) return [{ using: distinct[0] ?? usingOf(null, null), name, literal }];
  if (type.kind === 'udt') {
    return unpackFields(value).flatMap((bytes, at) => {
      const [using, field] = [usings[at], type.fields[at]];
      return using
        ? { using, name, literal, partial: `${name}.${quoteName(field.name)} = ${literalOf(field.type, bytes)}` }
        : [];
    });
  }
  if (!isCollection(type)) return [];
  const items = unpackCollection(type, value);
  const size = type.kind === 'map' ? 2 : 1;
  const runs: Assignment[] = [];
  for (let start = 0, end = 1; start < usings.length; start = end++) {
    while (end < usings.length && usings[end] === usings[start]) end++;
    const run = literalOf(type, packCollection(type, items.slice(start * size, end * size)));
    runs.push({
      using: usings[start] ?? '',
      name,
      literal,
      partial: `${name} = ${name} + ${run}`,
      keepsOrder: type.kind === 'list',
    });
  }
  return runs;
}

const whereOf = ({ key }: Target): string => key.map(([name, literal]) => `${name} = ${literal}`).join(' AND ');

/** `marker` is the USING of the row's own INSERT, or null if it had none. */
export function rowStatements(target: Target, cells: readonly Stamped[], marker: string | null): string {
  const inserted = [...target.key];
  const groups = new Map<string, string[]>();
  let appends = '';
  const update = (using: string, settings: string): string =>
    `UPDATE ${target.table} ${using} SET ${settings} WHERE ${whereOf(target)};\n`;
  for (const { using, name, literal, partial, keepsOrder } of cells.flatMap(assignmentsOf)) {
    if (using === marker && !partial) inserted.push([name, literal]);
    else if (keepsOrder) appends += update(using, partial ?? '');
    else groups.set(using, [...(groups.get(using) ?? []), partial ?? `${name} = ${literal}`]);
  }
  const [names, literals] = [0, 1].map((side) => inserted.map((pair) => pair[side]).join(', '));
  const insert = marker === null ? '' : `INSERT INTO ${target.table} (${names}) VALUES (${literals}) ${marker};\n`;
  return insert + [...groups].map(([using, settings]) => update(using, settings.join(', '))).join('') + appends;
}

/** A counter can only be added to, and takes neither a write time nor a TTL. */
export function counterStatement(target: Target, cells: readonly Stamped[]): string {
  const additions = cells.map(
    ({ column, value }) => `${quoteName(column.name)} = ${quoteName(column.name)} + ${toInt64(value)}`,
  );
  return cells.length === 0 ? '' : `UPDATE ${target.table} SET ${additions.join(', ')} WHERE ${whereOf(target)};\n`;
}
