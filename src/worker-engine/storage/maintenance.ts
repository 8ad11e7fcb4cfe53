/** What Cassandra does on background threads. Here it runs between statements, so a replay does the same. */
import { WHOLE_RING } from '../data/keys';
import { mergeScans } from '../data/merge';
import type { Cursor, Partition } from '../data/rows';
import { shapeOf } from '../data/shape';
import { EVERY_ROW } from '../data/source';
import { Moment } from '../host/moment';
import type { Task } from '../host/task';
import type { FlushCause } from '../trace/storage-events';
import { oneFile } from './compaction/policy';
import { compactAsNeeded } from './compaction/run';
import type { Work } from './contracts';
import { fileView, writeFiles } from './file-writing';
import { sum } from './sizes';
import { surveyPartitions } from './sstable/contents';
import { summaryBytes } from './sstable/summary';
import type { Stores } from './stores';
import { redistributeSummaries } from './summaries';
import { labelOf } from './table-read';
import type { Store } from './table-store';
import { workOn } from './work';

export function* flush(store: Store, work: Work, cause: FlushCause): Task<void> {
  const { memtable, table } = store;
  // The merge leaves out the cells of dropped columns.
  const scan = (): Cursor<Partition> => mergeScans(shapeOf(table), [memtable.scan(WHOLE_RING, () => EVERY_ROW)], false);
  const contents = yield* surveyPartitions(scan(), work.pacer);
  const partitions = memtable.partitionCount;
  const label = `Flushing ${labelOf(table)}`;
  const job = { partitions: scan(), contents, layout: oneFile(), label, expectedPartitions: partitions };
  const files = yield* writeFiles(store, job, work.pacer);
  store.flushBytes = sum(files, (file) => file.dataSize);
  store.replace([], files, work.moment.seconds);
  store.startMemtable();
  work.trace?.add({ type: 'flush', table: labelOf(table), cause, partitions, outputs: files.map(fileView) });
}

export function* maintain(stores: Stores, skippedMillis: number, statement: Work): Task<void> {
  const hasTimePassed = skippedMillis > 0;
  // The statement's own moment is from before it moved the clock. Nothing here draws on chance, so any seed will do.
  const moment = new Moment(0, statement.moment.micros + skippedMillis * 1000);
  const work: Work = { moment, pacer: statement.pacer, trace: statement.trace, warn: (text) => statement.warn(text) };
  const { shared, all } = stores;
  const workFor = (store: Store): Work => workOn(work, store.nodeId);
  while (shared.memtableBytes > shared.settings.memtableSpace) {
    const largest = all.reduce((a, b) => (b.memtable.bytes > a.memtable.bytes ? b : a));
    yield* largest.flush(workFor(largest), 'memtable-space');
  }
  for (const store of all) {
    if (hasTimePassed && isFlushDue(store, work)) yield* store.flush(workFor(store), 'flush-period');
    if (store.autoCompaction && (store.needsReview || hasTimePassed)) yield* compactAsNeeded(store, workFor(store));
    store.needsReview = false;
  }
  const sstables = all.flatMap((store) => store.sstables);
  if (sum(sstables, (sstable) => summaryBytes(sstable.summary)) > shared.settings.summaryCapacity) {
    yield* redistributeSummaries(stores, work);
  }
}

/** Counted from the newest file, which is about when the memtable began. */
function isFlushDue(store: Store, { moment }: Work): boolean {
  const period = store.table.options.memtable_flush_period_in_ms;
  return period > 0 && [...store.createdAt.values()].every((second) => second * 1000 + period <= moment.millis);
}
