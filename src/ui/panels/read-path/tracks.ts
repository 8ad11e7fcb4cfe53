/** Each source's way through the gates of a read, from the trace. */
import type { EventOf, TraceEvent } from '../../../worker-engine/trace/trace';
import type { KeyView } from '../../../worker-engine/trace/views';
import { eventsOf, formatCount, plural, shortToken } from '../kit';
import { tupleText } from '../reads/read';

export const GATES = [
  { name: 'Key range', short: 'Range', panel: 'summary', about: 'A file knows its first and last key.' },
  {
    name: 'Statistics',
    short: 'Stats',
    panel: 'slices',
    about: 'A file knows its lowest and highest clustering, and its newest timestamp.',
  },
  {
    name: 'Bloom filter',
    short: 'Bloom',
    panel: 'summary',
    about: 'A few bits for each key can prove that a key is absent.',
  },
  {
    name: 'Summary',
    short: 'Summary',
    panel: 'summary',
    about: 'A sample of the index, in memory, is searched by halves.',
  },
  { name: 'Index', short: 'Index', panel: 'summary', about: 'Index.db is scanned from the sample to the key.' },
  { name: 'Data', short: 'Data', panel: 'slices', about: 'Data.db is read from the offset that the index gave.' },
] as const;

interface Passage {
  /** Under the gate. */
  readonly figure?: string;
  readonly detail: string;
}

export interface Track {
  readonly source: string;
  readonly generation?: number;
  /** By gate; undefined where the read did not need the gate. */
  readonly passed: readonly (Passage | undefined)[];
  readonly stop?: { readonly gate: number; readonly reason: string; readonly detail: string };
  /** Said along the line, where there are no gates. */
  readonly note?: string;
}

const IN_RANGE: Passage = { detail: 'The key lies between the first and last keys of this file.' };
const MAY_MATTER: Passage = { detail: 'By its clustering bounds and timestamps, the file may change the answer.' };
const MAYBE: Passage = { figure: 'maybe', detail: 'The bloom filter says that the key may be here.' };

function searched(search: EventOf<'sstable-lookup'>['search']): (Passage | undefined)[] {
  if (!search) return [undefined, undefined];
  const { probes, summaryEntries, entriesScanned, effectiveInterval } = search;
  return [
    {
      figure: plural(probes.length, 'probe'),
      detail: `${plural(probes.length, 'probe')} among ${plural(summaryEntries, 'summary entry', 'summary entries')}.`,
    },
    {
      figure: plural(entriesScanned, 'entry', 'entries'),
      detail: `${formatCount(entriesScanned)} scanned, of at most ${formatCount(effectiveInterval)}.`,
    },
  ];
}

const chunks = ({ chunksRead, chunkCacheHits }: { chunksRead: number; chunkCacheHits: number }): string =>
  `${plural(chunksRead, 'chunk')} read, ${formatCount(chunkCacheHits)} found in the chunk cache.`;

function skippedTrack(event: EventOf<'sstable-skipped'>): Track {
  const stop = (reason: string, detail: string): Track => ({
    source: event.sstable,
    passed: [IN_RANGE],
    stop: { gate: 1, reason, detail },
  });
  if (event.reason === 'clustering-bounds') {
    const { start, end } = event.covered;
    return stop(
      'its rows lie outside the slice',
      `All its rows are from ${tupleText(start.values)} to ${tupleText(end.values)}.`,
    );
  }
  const newest = `Its newest write is at ${event.maxTimestamp}`;
  return event.reason === 'partition-deleted'
    ? stop('older than a deletion of the partition', `${newest}; the partition was deleted at ${event.deletedAt}.`)
    : stop('newer data already has the answer', `${newest}, and every wanted cell has a later one.`);
}

function lookupTrack(lookup: EventOf<'sstable-lookup'>, rows: EventOf<'sstable-rows'> | undefined): Track {
  const { file: source, generation, outcome, first, last, key } = lookup;
  const passed = [IN_RANGE, MAY_MATTER, MAYBE, ...searched(lookup.search)];
  const stop = (gate: number, reason: string, detail: string): Track => ({
    source,
    generation,
    passed: passed.slice(0, gate),
    stop: { gate, reason, detail },
  });
  if (outcome === 'outside-key-range') {
    return stop(
      0,
      'the key is outside its range',
      `It holds tokens ${shortToken(first.token)} to ${shortToken(last.token)}; the key’s is ${shortToken(key.token)}.`,
    );
  }
  if (outcome === 'bloom-filter')
    return stop(2, 'the key is surely absent', 'One of the key’s bits is not set in the bloom filter.');
  if (outcome === 'false-positive')
    return stop(
      4,
      'absent',
      'The bloom filter was wrong, as it now and then is, and the index was scanned for nothing.',
    );
  if (outcome === 'key-cache')
    passed[4] = {
      figure: 'key cache',
      detail: 'The key cache knew the offset, so neither summary nor index was searched.',
    };
  const data =
    rows && rows.rowsRead > 0
      ? { figure: plural(rows.rowsRead, 'row'), detail: chunks(rows) }
      : { figure: '0 rows', detail: 'The partition is here, with no row in the slice.' };
  return { source, generation, passed: [...passed, data] };
}

function scanTrack(scan: EventOf<'sstable-scan'>): Track {
  const { file: source, generation } = scan;
  if (scan.outsideKeyRange)
    return {
      source,
      generation,
      passed: [],
      stop: { gate: 0, reason: 'its keys are outside the range', detail: 'No key of this file is in the token range.' },
    };
  const data = {
    figure: plural(scan.partitionsRead, 'key'),
    detail: `${plural(scan.partitionsRead, 'partition')}; ${chunks(scan)}`,
  };
  return {
    source,
    generation,
    passed: [
      { detail: 'The file’s keys overlap the token range.' },
      undefined,
      undefined,
      ...searched(scan.search),
      data,
    ],
  };
}

function memtableTrack({ found, key, partitions }: EventOf<'memtable-read'>): Track {
  const detail = `It holds ${plural(partitions, 'partition')}.`;
  if (found)
    return {
      source: 'memtable',
      passed: [],
      note: key ? 'in memory: has recent writes to this partition' : `in memory: ${plural(partitions, 'partition')}`,
    };
  return {
    source: 'memtable',
    passed: [],
    stop: {
      gate: 0,
      reason: partitions === 0 ? 'empty since the last flush' : 'no recent write to this partition',
      detail,
    },
  };
}

/** One opening of a table's store: a partition, or with a null key a scan. */
export interface Visit {
  readonly key: KeyView | null;
  readonly tracks: readonly Track[];
}

export function visitsIn(events: readonly TraceEvent[], table: string, node: number): Visit[] {
  const own = events.filter((event) => event.node === node);
  const starts = own.flatMap((event, at) => (event.type === 'table-read' ? [at] : []));
  return starts.flatMap((start, n) => {
    const opening = own[start] as EventOf<'table-read'>;
    const part = own.slice(start, starts[n + 1]);
    const rowsOf = (file: string): EventOf<'sstable-rows'> | undefined =>
      eventsOf(own.slice(start), 'sstable-rows').find(
        (rows) => rows.file === file && rows.key.token === opening.key?.token,
      );
    const files = [
      ...eventsOf(part, 'sstable-skipped').map(skippedTrack),
      ...eventsOf(part, 'sstable-lookup').map((lookup) => lookupTrack(lookup, rowsOf(lookup.file))),
      ...eventsOf(part, 'sstable-scan').map(scanTrack),
    ];
    const inOrder = opening.sstables.flatMap((name) => files.find(({ source }) => source === name) ?? []);
    // A visit that the trace's bound cut short would show files as missing.
    if (opening.table !== table || (n > 0 && inOrder.length < opening.sstables.length)) return [];
    return [
      { key: opening.key, tracks: [...eventsOf(part, 'memtable-read').slice(0, 1).map(memtableTrack), ...inOrder] },
    ];
  });
}
