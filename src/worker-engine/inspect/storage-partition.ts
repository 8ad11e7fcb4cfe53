/** The start of one partition of one SSTable: its bytes beside their meaning, and as sstabledump prints it. */
import { describeKey } from '../data/describe';
import type { Task } from '../host/task';
import type { Database } from '../query/statement';
import type { Work } from '../storage/contracts';
import { type AnnotatedPartition, annotatePartition } from '../storage/sstable/annotate';
import { Dumper, dumpOf } from '../storage/sstable/dump';
import type { KeyView } from '../trace/views';
import { type StoreAddress, storeAt } from './support/store-at';

const ROWS_SHOWN = 20;

export interface PartitionAddress extends StoreAddress {
  readonly generation: number;
  /** Counted from 0, in the file's order. */
  readonly ordinal: number;
}

export interface StoredPartition extends AnnotatedPartition {
  readonly key: KeyView;
  readonly dump: string;
}

/** Null if the file has been compacted away since the panel last looked. */
export default function* storagePartition(
  { storage }: Database,
  address: PartitionAddress,
  { moment, pacer }: Work,
): Task<StoredPartition | null> {
  const { table, sstables } = storeAt(storage, address);
  const sstable = sstables.find(({ generation }) => generation === address.generation);
  if (!sstable) return null;
  const ordinal = Math.max(0, Math.min(address.ordinal, sstable.statistics.partitionCount - 1));
  const entry = sstable.entryAt(ordinal);
  const dumper = new Dumper(sstable, { nowSeconds: moment.seconds, rawTimes: false });
  return {
    ...annotatePartition(sstable, table, ordinal, moment.seconds, ROWS_SHOWN),
    key: describeKey(table, entry.key),
    dump: dumpOf([yield* dumper.partition(entry, pacer, ROWS_SHOWN)]),
  };
}

declare module './inspectors' {
  interface Inspectors {
    'storage-partition': typeof storagePartition;
  }
}
