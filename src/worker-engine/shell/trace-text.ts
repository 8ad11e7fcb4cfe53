/** A trace as TRACING ON shows it: one sentence for each event. */
import { counted } from '../../cql/plural';
import type { TraceLog, TraceStep } from '../../cql/requests';
import { formatGrid } from '../../cql/results/table';
import type { CommandView, PageEnd, ReadCounts } from '../trace/read-events';
import type { IndexSearch } from '../trace/sstable-events';
import type { FileView, RowCacheOutcome } from '../trace/storage-events';
import type { EventOf, EventType } from '../trace/trace';
import { RING_SENTENCES } from './ring-sentences';

export interface TraceLine {
  readonly activity: string;
  readonly node: number;
  readonly micros: number;
}

const clauses = (...parts: (string | false | null | undefined)[]): string => parts.filter(Boolean).join(', ');
const files = (views: readonly FileView[]): string =>
  views.map(({ sstable, bytes }) => `${sstable} (${counted(bytes, 'byte')})`).join(', ') || 'no file';

const PAGE_ENDS: Record<PageEnd, string> = {
  'page-full': 'the page is full',
  'limit-reached': 'the LIMIT is reached',
  'no-more-data': 'there is no more data',
};

const ROW_CACHE: Record<RowCacheOutcome, string> = {
  hit: 'served',
  filled: 'took in the head of',
  miss: 'does not hold',
  'not-covered': 'holds too few rows of',
  invalidated: 'dropped',
};

function command({ partitions, filter, resume }: CommandView): string {
  return clauses(
    partitions.cql || 'the whole ring',
    filter.cql,
    filter.reversed && 'reversed',
    resume && `resuming inside partition ${resume.key.text}`,
  );
}

function rowCounts({ rowsRead, rowsFiltered, tombstones }: ReadCounts): string {
  return clauses(
    counted(rowsRead, 'live row'),
    rowsFiltered > 0 && `${rowsFiltered} filtered out`,
    counted(tombstones, 'tombstone'),
  );
}

const searched = ({ probes, entriesScanned }: IndexSearch): string =>
  `${counted(probes.length, 'summary probe')} and ${counted(entriesScanned, 'index entry', 'index entries')}`;

function lookup({ file, key, outcome, search }: EventOf<'sstable-lookup'>): string {
  const cost = search ? `, after ${searched(search)}` : '';
  switch (outcome) {
    case 'outside-key-range':
      return `Skipped ${file}: ${key.text} is outside its range of keys`;
    case 'bloom-filter':
      return `Skipped ${file}: its bloom filter rules out ${key.text}`;
    case 'false-positive':
      return `The bloom filter of ${file} was wrong: ${key.text} is not there${cost}`;
    case 'key-cache':
      return `The key cache knew where ${key.text} is in ${file}`;
    case 'found':
      return `Found ${key.text} in ${file}${cost}`;
  }
}

function skipReason(event: EventOf<'sstable-skipped'>): string {
  switch (event.reason) {
    case 'clustering-bounds':
      return 'none of its rows lie in the slices asked for';
    case 'partition-deleted':
      return 'the partition was deleted after its last write';
    case 'already-answered':
      return 'newer data has every cell asked for';
  }
}

function verdict({ key, clustering, verdict: fate, failed }: EventOf<'row-judged'>): string {
  const row = `${clustering?.length ? `row (${clustering.join(', ')}) of ` : ''}partition ${key.text}`;
  if (fate === 'kept') return `Kept ${row}`;
  if (fate === 'dead') return `Passed over ${row}: it is deleted or expired`;
  return `Filtered out ${row}${failed ? `: ${failed.value} fails ${failed.predicate}` : ''}`;
}

const SENTENCES: { readonly [Type in EventType]?: (event: EventOf<Type>) => string } = {
  'read-planned': (event) =>
    clauses(
      `Planned a read of ${event.keyspace}.${event.table}: ${command(event.command)}`,
      event.index && `through index ${event.index}`,
      event.predicates.length > 0 && `testing ${event.predicates.join(' AND ')}`,
      event.resumedFrom && 'from a cursor',
    ),
  'page-fetched': (event) => `Asking for ${command(event.command)}, which will give ${counted(event.rows, 'row')}`,
  'partition-read': ({ key, counts }) => `Read partition ${key.text}: ${rowCounts(counts)}`,
  'partition-merged': ({ key, sources, rowsShadowed }) =>
    clauses(
      `Merged partition ${key.text} from ${sources.map(({ name }) => name).join(' and ') || 'no source'}`,
      rowsShadowed > 0 && `where tombstones hid ${counted(rowsShadowed, 'row')}`,
    ),
  'row-judged': verdict,
  'page-closed': ({ results, counts, end }) =>
    `Returned ${counted(results, 'row')}, as ${PAGE_ENDS[end]}; read ${rowCounts(counts)}`,
  'continuous-read': ({ degradedBy, consistency }) =>
    degradedBy === null
      ? 'Continuous read: the coordinator reads its own data'
      : `Continuous read degraded to plain paging: ${degradedBy === 'consistency' ? `${consistency} is not ONE` : 'the coordinator is not a replica of all that is asked for'}`,
  'page-streamed': ({ number, queued, maxEnqueuedPages }) =>
    `Sent page ${number} ahead; the reader's queue holds ${queued} of ${maxEnqueuedPages}`,
  ...RING_SENTENCES,
  'sstable-lookup': lookup,
  'sstable-rows': (event) =>
    clauses(
      `Decoded ${counted(event.rowsRead, 'row')} of ${event.key.text} from ${event.file}`,
      event.rowsSkipped > 0 && `stepping over ${event.rowsSkipped}`,
      event.blocks > 0 && `in ${event.blocksRead} of ${counted(event.blocks, 'row-index block')}`,
    ),
  'sstable-scan': ({ file, outsideKeyRange, partitionsRead, search }) =>
    outsideKeyRange
      ? `Skipped ${file}: the range misses its keys`
      : clauses(`Scanned ${counted(partitionsRead, 'partition')} of ${file}`, search && `after ${searched(search)}`),
  'sstable-skipped': (event) => `Skipped ${event.sstable}: ${skipReason(event)}`,
  'commit-log-append': ({ mutations, saved }) =>
    saved
      ? `Appended ${counted(mutations, 'mutation')} to the commit log`
      : 'Skipped the commit log: the database is only in memory',
  'memtable-write': ({ table, key, rows }) =>
    `Added ${counted(rows, 'row')} of ${key.text} to the memtable of ${table}`,
  'table-read': ({ table, key, sstables }) =>
    `${key ? `Looking for ${key.text} in` : 'Scanning'} ${table}, which has a memtable and ${counted(sstables.length, 'SSTable')}`,
  'memtable-read': ({ key, found, partitions }) =>
    key
      ? `The memtable ${found ? 'holds' : 'does not hold'} ${key.text}`
      : `Scanning the memtable, which holds ${counted(partitions, 'partition')}`,
  'row-cache': ({ key, outcome }) => `The row cache ${ROW_CACHE[outcome]} partition ${key.text}`,
  flush: ({ table, partitions, outputs }) =>
    `Flushed ${counted(partitions, 'partition')} of ${table} to ${files(outputs)}`,
  compaction: ({ inputs, outputs, cause, purged }) =>
    `Compacted ${counted(inputs.length, 'SSTable')} into ${files(outputs)}, purging ${counted(purged, 'tombstone')}: ${cause}`,
  'summary-resampled': ({ sstable, from, to }) => `Resampled the summary of ${sstable} from level ${from} to ${to}`,
  'summaries-redistributed': ({ capacity, bytesBefore, bytesAfter }) =>
    `Index summaries went from ${bytesBefore} to ${counted(bytesAfter, 'byte')}, with room for ${capacity}`,
  'index-chosen': ({ index, considered, filteredOnly }) =>
    clauses(
      `Chose index ${index}${considered.length > 1 ? ` out of ${considered.length}` : ''}`,
      filteredOnly.length > 0 && `leaving ${filteredOnly.join(' AND ')} to be tested on the rows`,
    ),
  'index-lookup': ({ index, restriction, sources }) => {
    const postings = sources.reduce((sum, { postingCount }) => sum + postingCount, 0);
    return `Index ${index} has ${counted(postings, 'posting')} for ${restriction}, in ${counted(sources.length, 'source')}`;
  },
  'index-step': ({ list, at, skipped, agreed }) =>
    clauses(
      `Posting list ${list + 1} ${at ? `moved to ${at.text}` : 'ran out'}`,
      skipped > 0 && `skipping ${skipped}`,
      agreed && 'where all lists agree',
    ),
  'index-candidates': ({ partitions, postings, skipped }) =>
    `The index pointed to ${counted(partitions, 'partition')}, reading ${counted(postings, 'posting')} and skipping ${skipped}`,
  'search-judged': ({ at, verdict }) => `Judged ${[at.text, ...(at.row ?? [])].join(' ')}: ${verdict}`,
  'shard-searched': ({ index, usesIndex, verdicts }) =>
    `Searched ${index} by ${usesIndex ? 'its postings' : 'reading rows'}: ${counted(verdicts.hit, 'hit')}`,
  'index-write': ({ index, terms }) => `Added to index ${index}: ${terms.join(', ') || 'no terms'}`,
  'index-built': ({ index, source, bytes }) => `Built index ${index} for ${source} (${counted(bytes, 'byte')})`,
};

/** An event that has no sentence, such as one of a real cluster, is shown by its plain fields. */
function sentenceFor(event: TraceStep): string {
  const sentence = SENTENCES[event.type as EventType] as ((event: TraceStep) => string) | undefined;
  if (sentence) return sentence(event);
  const { type, node: _node, micros: _micros, ...fields } = event;
  const plain = Object.entries(fields).filter(([, value]) => typeof value !== 'object' && value !== undefined);
  return clauses(type.replaceAll('-', ' '), ...plain.map(([name, value]) => `${name}: ${String(value)}`));
}

export function traceLines(log: TraceLog): TraceLine[] {
  return log.events.map((event) => ({ activity: sentenceFor(event), node: event.node, micros: event.micros }));
}

export function formatTrace(log: TraceLog): string {
  const rows = traceLines(log).map(({ activity, node, micros }) => [activity, `node ${node}`, String(micros)]);
  const omitted = Object.entries(log.omitted).map(([type, n]) => `${n} ${type}`);
  const note = omitted.length > 0 ? `\n\nEvents left out to keep the trace short: ${omitted.join(', ')}.` : '';
  return formatGrid(['activity', 'source', 'source_elapsed'], rows) + note;
}
