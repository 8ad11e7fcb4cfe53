/** What the panel says of a search request, as against a SELECT. Each node answers for a part of the ring. */
import type { ReactElement } from 'react';
import type { PostingView, SearchVerdict } from '../../../worker-engine/trace/index-events';
import { formatCount, Lead, plural } from '../kit';
import type { Search, Verdict } from './search';

const WHY: Record<Exclude<SearchVerdict, 'hit'>, string> = {
  miss: 'The row as it is now does not match the whole query.',
  dead: 'It was deleted, or has expired, since it was indexed.',
  unrefreshed: 'It matches, but was written after the last refresh.',
  elsewhere: 'Another replica answers for its token.',
};

/** A posting may stand for a whole partition, and so for several rows. */
export function requestVerdict({ documents, documentsOmitted }: Search, { text, row }: PostingView): Verdict {
  const judged = documents.filter(({ at }) => at.text === text && (!row || !at.row || at.row.join() === row.join()));
  const hits = judged.filter(({ verdict }) => verdict === 'hit');
  if (hits.length > 1) return { outcome: 'kept', why: `${hits.length} of the rows read there match.` };
  if (hits.length === 1) return { outcome: 'kept', why: `It matches, with a score of ${hits[0].score?.toFixed(3)}.` };
  if (documentsOmitted && (judged.length === 0 || !row))
    return { outcome: 'unknown', why: 'The trace has no record of it: it was one of very many.' };
  const [{ verdict } = { verdict: 'dead' as const }] = judged;
  return { outcome: 'dropped', why: WHY[verdict as keyof typeof WHY] };
}

export function RequestSentence({ search: { shards, lookups }, node }: { search: Search; node: number }): ReactElement {
  const total = (...verdicts: SearchVerdict[]): number =>
    shards.reduce((sum, shard) => verdicts.reduce((more, verdict) => more + shard.verdicts[verdict], sum), 0);
  const [read, hits, waiting] = [total('hit', 'miss', 'dead', 'unrefreshed'), total('hit'), total('unrefreshed')];
  const nodes = [...new Set(shards.map((shard) => shard.node))];
  const how = shards.some(({ usesIndex }) => usesIndex)
    ? `${lookups.length > 1 ? `Intersecting ${lookups.length} lists from the` : 'The'} inverted index led to`
    : 'The query names no term that every match must hold, so the search read';
  return (
    <Lead>
      {how} <strong>{plural(read, 'row')}</strong>
      {nodes.length > 1 && ` on nodes ${nodes.join(', ')}`}, of which <strong>{formatCount(hits)} matched</strong>
      {waiting > 0 && `, and ${formatCount(waiting)} more will after the next refresh`}.
      {!nodes.includes(node) && ` Node ${node} was not asked.`}
    </Lead>
  );
}
