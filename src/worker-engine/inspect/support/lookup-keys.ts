/** Keys to look up: the one that was typed, and others to try. */
import { fromInt8 } from '../../../cql/bytes';
import { CqlError, invalid } from '../../../cql/errors';
import { parseExpression } from '../../../cql/syntax/parser';
import { isScalar, parseText } from '../../../cql/types/text';
import { validateValue } from '../../../cql/types/validate';
import { makeKey, type PartitionKey, splitKey } from '../../data/keys';
import type { Database } from '../../query/statement';
import { prepareTerm } from '../../query/terms/prepare-term';
import { specOf, Variables } from '../../query/terms/term';
import type { Table } from '../../schema/model';
import type { SSTable } from '../../storage/sstable/sstable';

const REPLACEMENTS = 'zyxwvutsrqponmlkjihgfedcba9876543210';

function keyFromLiteral(database: Database, table: Table, text: string): PartitionKey {
  const columns = table.partitionKey;
  const expression = parseExpression(text);
  const parts = columns.length > 1 && expression.kind === 'tuple' ? expression.elements : [expression];
  if (parts.length !== columns.length) {
    throw invalid(`Write the key as (${columns.map((column) => column.name).join(', ')}).`);
  }
  const scope = { database, keyspace: table.keyspace, text, warn: (): void => {}, variables: new Variables([]) };
  const values = parts.map((part, at) => {
    const { constant } = prepareTerm(part, specOf(table, columns[at]), scope);
    if (typeof constant !== 'string') throw invalid(`Give ${columns[at].name} a plain value.`);
    return constant;
  });
  return makeKey(table, values);
}

/** A CQL literal, or a tuple of them for a composite key. A single value may go without its quotes. */
export function keyFromText(database: Database, table: Table, text: string): PartitionKey {
  try {
    return keyFromLiteral(database, table, text);
  } catch (error) {
    const [{ type }, ...others] = table.partitionKey;
    if (!(error instanceof CqlError) || others.length > 0 || !isScalar(type)) throw error;
    return makeKey(table, [parseText(type, text)]);
  }
}

function validKey(table: Table, parts: readonly string[]): PartitionKey | null {
  try {
    parts.forEach((part, at) => validateValue(table.partitionKey[at].type, part));
    return makeKey(table, parts);
  } catch {
    return null;
  }
}

/** A key much like this one that the file does not hold; if there is one, between the file's first and last. */
export function absentNeighbour(sstable: SSTable, table: Table, key: PartitionKey): PartitionKey | undefined {
  const parts = splitKey(table, key);
  const last = parts.pop()!;
  const isText = ['text', 'ascii'].includes(table.partitionKey.at(-1)!.type.kind);
  // Numbers and ids tend to run in sequence, so theirs is changed in a byte that seldom varies.
  const at = isText || last.length < 4 ? Math.max(0, last.length - 1) : last.length - 3;
  const absent = [...REPLACEMENTS]
    .map(
      (letter, n) => last.slice(0, at) + (isText ? letter : fromInt8(last.charCodeAt(at) + n + 1)) + last.slice(at + 1),
    )
    .flatMap((changed) => validKey(table, [...parts, changed]) ?? [])
    .filter((candidate) => !sstable.contains(candidate));
  return absent.find((candidate) => candidate > sstable.first && candidate < sstable.last) ?? absent[0];
}
