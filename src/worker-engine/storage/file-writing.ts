/** Turns a stream of partitions into new SSTables, for a flush or a compaction. */
import type { Cursor, Partition } from '../data/rows';
import type { Pacer, Task } from '../host/task';
import type { FileView } from '../trace/storage-events';
import { type Layout, ringFraction } from './compaction/policy';
import { sum } from './sizes';
import { sumAhead } from './sstable/checksums';
import type { Contents } from './sstable/contents';
import type { SSTable } from './sstable/sstable';
import { SSTableWriter } from './sstable/writer';
import type { Store } from './table-store';

export const fileView = (sstable: SSTable): FileView => ({ sstable: sstable.name, bytes: sstable.dataSize });

export interface FileJob {
  readonly partitions: Cursor<Partition>;
  readonly contents: Contents;
  readonly layout: Layout;
  /** For the progress bar. */
  readonly label: string;
  readonly expectedPartitions: number;
}

/** The store does not change: the files are its own only once the caller hands them to `replace`. */
export function* writeFiles(store: Store, job: FileJob, pacer: Pacer): Task<SSTable[]> {
  const { partitions, contents, layout, label, expectedPartitions } = job;
  const shardOf = ({ key }: Partition): number => Math.floor(ringFraction(key) * layout.shards);
  const files: SSTable[] = [];
  let done = 0;
  for (let partition = partitions.next(); partition !== null;) {
    const shard = shardOf(partition);
    const writer = new SSTableWriter(store.table, {
      generation: store.nextGeneration + files.length,
      contents,
      level: layout.level(sum(files, (file) => file.dataSize)),
      observers: [...store.attachments.values()].map((attachment) => attachment.observeSSTable()),
      caches: store.shared.caches,
    });
    do {
      yield* writer.append(partition, pacer);
      done++;
      if (pacer.due()) {
        pacer.report({ label, done, total: expectedPartitions });
        yield;
      }
      partition = partitions.next();
    } while (partition !== null && writer.size < layout.maxBytes && shardOf(partition) === shard);
    const file = yield* writer.finish(pacer);
    if (file) files.push(file);
    if (file && store.shared.hasDisk) yield* sumAhead(file.components, pacer);
  }
  return files;
}
