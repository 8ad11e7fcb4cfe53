/** Carries a plan out: merges the inputs as a read would, purges, writes new files, and swaps them in at the end. */
import { type PartitionKey, WHOLE_RING } from '../../data/keys';
import { mergePartitions, mergeScans } from '../../data/merge';
import { emptyPartition, type Partition } from '../../data/rows';
import { shapeOf } from '../../data/shape';
import { EVERY_ROW } from '../../data/source';
import type { Task } from '../../host/task';
import type { Work } from '../contracts';
import { fileView, writeFiles } from '../file-writing';
import { sum } from '../sizes';
import { surveySSTables } from '../sstable/contents';
import { Component } from '../sstable/descriptor';
import type { SSTable } from '../sstable/sstable';
import { withLevel } from '../sstable/statistics-file';
import { labelOf } from '../table-read';
import type { Store } from '../table-store';
import { chooseCompaction, fullyExpired, strategyOf } from './choose';
import { withoutHidden } from './garbage';
import { type FileFacts, oneFile, type Plan, type Snapshot } from './policy';
import { purgePartition } from './purge';
import { oldestOutside, snapshotOf } from './snapshot';

type Sieve = (partition: Partition) => Partition;

function* carryOut(store: Store, snapshot: Snapshot, plan: Plan, work: Work, sieve?: Sieve): Task<void> {
  const { table } = store;
  const filesOf = (facts: readonly FileFacts[]): SSTable[] =>
    store.sstables.filter((sstable) => facts.some((file) => file.generation === sstable.generation));
  const inputs = filesOf(plan.inputs);
  const expired = plan.isMove ? [] : filesOf(fullyExpired(plan.inputs, snapshot));
  const read = inputs.filter((sstable) => !expired.includes(sstable));
  const counts = { purged: 0, keptForGrace: 0, keptForOverlap: 0 };
  let outputs: SSTable[] = [];
  if (plan.isMove) {
    const [{ descriptor, statistics }] = (outputs = inputs);
    store.setComponent(inputs[0], Component.statistics, withLevel(descriptor, statistics, plan.layout.level(0)));
  } else if (read.length > 0) {
    const { nowSeconds, gcBefore } = snapshot;
    const rules = { nowSeconds, gcBefore, oldestElsewhere: oldestOutside(store, inputs) };
    const scans = read.map((sstable) => sstable.scan(table, WHOLE_RING, () => EVERY_ROW, null));
    const merged = mergeScans(shapeOf(table), scans, false);
    const next = (): Partition | null => {
      const partition = merged.next();
      return partition && purgePartition(sieve ? sieve(partition) : partition, rules, counts);
    };
    const job = {
      partitions: { next },
      contents: surveySSTables(table, read),
      layout: plan.layout,
      label: `Compacting ${labelOf(table)}`,
      expectedPartitions: sum(read, (sstable) => sstable.statistics.partitionCount),
    };
    outputs = yield* writeFiles(store, job, work.pacer);
  }
  if (!plan.isMove) store.replace(inputs, outputs, snapshot.nowSeconds);
  work.trace?.add({
    type: 'compaction',
    table: labelOf(table),
    cause: plan.cause,
    inputs: inputs.map(fileView),
    expired: expired.map((sstable) => sstable.name),
    outputs: outputs.map(fileView),
    ...counts,
  });
}

export function* compactAsNeeded(store: Store, work: Work): Task<void> {
  for (;;) {
    const snapshot = snapshotOf(store, work.moment.seconds);
    const plan = chooseCompaction(snapshot, store.table.options.compaction);
    if (!plan) return;
    yield* carryOut(store, snapshot, plan, work);
  }
}

export function* compactAll(store: Store, work: Work): Task<void> {
  if (store.sstables.length === 0) return;
  const snapshot = snapshotOf(store, work.moment.seconds);
  const layout = strategyOf(snapshot.options).majorLayout(snapshot);
  yield* carryOut(store, snapshot, { cause: 'a major compaction', inputs: snapshot.files, layout }, work);
}

/** Oldest data first, so that a tombstone finds what it hid already gone, and can go too. */
function* rewriteEach(store: Store, cause: string, work: Work, sieveFor: (sstable: SSTable) => Sieve): Task<void> {
  for (const sstable of store.newestFirst.toReversed()) {
    const snapshot = snapshotOf(store, work.moment.seconds);
    const inputs = snapshot.files.filter((file) => file.generation === sstable.generation);
    yield* carryOut(store, snapshot, { cause, inputs, layout: oneFile(inputs[0].level) }, work, sieveFor(sstable));
  }
}

export function* cleanUp(store: Store, keeps: (key: PartitionKey) => boolean, work: Work): Task<void> {
  yield* store.flush(work);
  yield* rewriteEach(
    store,
    'a cleanup',
    work,
    () => (partition) => (keeps(partition.key) ? partition : emptyPartition(partition.key)),
  );
  store.shared.rowCache.clear();
}

export function* collectGarbage(store: Store, work: Work): Task<void> {
  const { table } = store;
  const shape = shapeOf(table);
  yield* rewriteEach(store, 'a garbage collection', work, (sstable) => {
    const deleting = store.sstables.filter(
      (other) => other !== sstable && other.statistics.minLocalDeletionTime !== Infinity,
    );
    return (partition) => {
      const others = deleting.flatMap((other) => other.read(table, partition.key, EVERY_ROW, null) ?? []);
      return others.length === 0 ? partition : withoutHidden(shape, partition, mergePartitions(shape, others, false));
    };
  });
}
