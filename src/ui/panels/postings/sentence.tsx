import type { ReactElement } from 'react';
import { Lead, formatCount, plural } from '../kit';
import { type Search, vanishedCount } from './search';

export function SearchSentence({ search }: { search: Search }): ReactElement {
  const { lookups, counts, hasMorePages } = search;
  if (!counts) return <Lead>The index was chosen, but the read did not finish.</Lead>;
  const { rowsKept, rowsRead, rowsDead, partitions } = counts;
  const met = rowsRead + rowsDead;
  const readsPartitions = !lookups[0]?.knowsRows && met > partitions;
  const read = readsPartitions ? met : met + vanishedCount(search, met);
  const subject = lookups.length > 1 ? `Intersecting ${lookups.length} lists from the index` : 'The index';
  if (read === 0) {
    return (
      <Lead>
        {subject} led to <strong>no rows</strong>, and the table was not scanned.
      </Lead>
    );
  }
  const dropped = read - rowsKept;
  return (
    <Lead>
      {subject} led straight to{' '}
      <strong>{readsPartitions ? plural(partitions, 'partition') : plural(read, 'row')}</strong>
      {hasMorePages && ' for this page'}, with no table scan.{' '}
      {readsPartitions ? `Of the ${plural(read, 'row')} read there, ` : 'On a second look, '}
      <strong>{dropped === 0 && read > 1 ? `all ${formatCount(rowsKept)}` : formatCount(rowsKept)} matched</strong>
      {dropped > 0 && (
        <>
          {' and '}
          <strong>{plural(dropped, 'was', 'were')} dropped</strong>
        </>
      )}
      .
      {lookups.some(({ restriction }) => restriction.includes(' ANN OF ')) &&
        ' Their vectors were scored, and the nearest returned.'}
    </Lead>
  );
}
