import { WHOLE_RING } from '../data/keys';
import { isEmptyRow, isRow } from '../data/rows';
import { EVERY_ROW } from '../data/source';
import type { Pacer, Task } from '../host/task';
import type { Table } from '../schema/model';
import type { Components } from '../storage/contracts';
import { sumAhead } from '../storage/sstable/checksums';
import type { SSTable } from '../storage/sstable/sstable';
import type { Index } from './contract';

const ROWS_PER_REPORT = 1024;

/** Reads an SSTable once, and gives the file of each index. It changes nothing. */
export function* buildFiles(table: Table, sstable: SSTable, indexes: readonly Index[], pacer: Pacer): Task<Components> {
  const label = `Building ${indexes.map(({ name }) => name).join(', ')} for ${sstable.name}`;
  const total = sstable.statistics.rowCount;
  const writers = indexes.map((index) => index.newWriter());
  const partitions = sstable.scan(table, WHOLE_RING, () => EVERY_ROW, null);
  let done = 0;
  for (let partition = partitions.next(); partition !== null; partition = partitions.next()) {
    for (const writer of writers) writer.startPartition(partition.key, partition.staticRow);
    for (let item = partition.rows.next(); item !== null; item = partition.rows.next()) {
      if (isRow(item) && !isEmptyRow(item)) {
        for (const writer of writers) writer.addRow(item);
        if (done++ % ROWS_PER_REPORT === 0) pacer.report({ label, done, total });
      }
      if (pacer.due()) yield;
    }
    if (pacer.due()) yield;
  }
  const files: Components = new Map();
  for (const writer of writers) for (const [name, bytes] of yield* writer.finish(pacer)) files.set(name, bytes);
  yield* sumAhead(files, pacer);
  return files;
}
