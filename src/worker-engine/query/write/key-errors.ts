/** A write never searches. It must be told exactly where it goes, and these errors say what is lacking. */
import { invalid, type Span } from '../../../cql/errors';
import type { Modification } from '../../../cql/syntax/ast';
import type { Clustering } from '../../data/rows';
import { MAX_KEY_BYTES } from '../../data/keys';
import { commaList } from '../../schema/lookup';
import type { Column, Table } from '../../schema/model';
import { keyTooLong } from '../restrictions/partitions';
import { equalities, inWords } from '../restrictions/wording';

export const verbOf = ({ kind }: Modification): string => kind.toUpperCase();

export function missingKeyError(statement: Modification, table: Table, missing: readonly Column[]): Error {
  const isPartition = missing[0].kind === 'partition';
  const key = isPartition
    ? `partition key (${commaList(table.partitionKey)})`
    : `clustering key (${commaList(table.clustering)})`;
  const why = isPartition
    ? 'The hash of the whole partition key decides which nodes get the write.'
    : 'A write does not search for rows: it is stored under one full primary key.';
  const isInsert = statement.kind === 'insert';
  const way = isInsert
    ? `Give a value for ${inWords(missing)}.`
    : `Add ${equalities(missing)} to WHERE; IN names several.`;
  const span = isInsert ? statement.table.span : spanOfAll(statement.where);
  const verb = missing.length > 1 ? 'are' : 'is';
  return invalid(`${verbOf(statement)} needs the whole ${key}, and ${inWords(missing)} ${verb} missing.`, {
    span,
    hint: `${why} ${way}`,
  });
}

export const spanOfAll = (parts: readonly { readonly span: Span }[]): Span => ({
  start: parts[0].span.start,
  end: parts[parts.length - 1].span.end,
});

export function checkClustering(clustering: Clustering, span: Span): void {
  let length = 0;
  for (const value of clustering) length += value.length;
  if (length > MAX_KEY_BYTES) throw keyTooLong('clustering key', length, span);
}
