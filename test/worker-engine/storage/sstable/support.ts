import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { fromInt32 } from '../../../../src/cql/bytes';
import { makeKey, WHOLE_RING } from '../../../../src/worker-engine/data/keys';
import {
  cursorOver,
  itemsOf,
  isEmptyRow,
  isRow,
  makeCell,
  makeRow,
  NEVER,
  type Partition,
} from '../../../../src/worker-engine/data/rows';
import { WHOLE_PARTITION } from '../../../../src/worker-engine/data/slices';
import type { Files } from '../../../../src/worker-engine/host/files';
import { Pacer, runTask, type Task } from '../../../../src/worker-engine/host/task';
import type { Table } from '../../../../src/worker-engine/schema/model';
import { surveyPartitions } from '../../../../src/worker-engine/storage/sstable/contents';
import { groupFiles, openForeign } from '../../../../src/worker-engine/storage/sstable/foreign';
import type { SSTable } from '../../../../src/worker-engine/storage/sstable/sstable';
import { SSTableWriter, type WriterOptions } from '../../../../src/worker-engine/storage/sstable/writer';

export const EVERY_ROW = { slices: WHOLE_PARTITION, reversed: false };
export const pacer = new Pacer();
export const run = async <T>(task: Task<T>) => runTask(task, pacer);

/**
 * Files that Cassandra 5.0.9 wrote: a folder for each table of conformance/sstables-workload.ts, some with what its
 * sstabledump printed, and under oa/ three files in the newer format for (k int, c int, v text).
 */
const REAL_ZIP = new Uint8Array(readFileSync(new URL('fixtures/cassandra-5.0.9.zip', import.meta.url)));
export const REAL = unzipSync(REAL_ZIP);
/** When they were written. */
export const REAL_MILLIS = 1_797_837_948_000;

export const filesOf = (contents: Record<string, Uint8Array>): Files => ({
  async list(path) {
    const found = Object.keys(contents).filter((name) => name === path || name.startsWith(path.replace(/\/?$/, '/')));
    if (found.length === 0) throw new Error('no such folder');
    return found;
  },
  read: async (path) => contents[path],
});

export function openFolder(folder: string, contents = REAL) {
  const [{ descriptor, paths }] = groupFiles(Object.keys(contents).filter((name) => name.startsWith(`${folder}/`)));
  return run(openForeign(descriptor, new Map([...paths].map(([name, path]) => [name, contents[path]])), pacer));
}

export async function write(table: Table, partitions: () => Partition[], options: Partial<WriterOptions> = {}) {
  const sorted = () => cursorOver(partitions().sort((a, b) => (a.key < b.key ? -1 : 1)));
  const contents = await run(surveyPartitions(sorted(), pacer));
  const writer = new SSTableWriter(table, { generation: 1, contents, ...options });
  for (const partition of itemsOf(sorted())) await run(writer.append(partition, pacer));
  return (await run(writer.finish(pacer)))!;
}

export const intKey = (table: Table, key: number) => makeKey(table, [fromInt32(key)]);

/** Keys 0 to `count - 1`, each with `rows` rows of one cell. */
export const numbered =
  (table: Table, count: number, rows = 1) =>
  () =>
    Array.from({ length: count }, (_, key) => ({
      key: intKey(table, key),
      deletion: null,
      staticRow: null,
      rows: cursorOver(
        Array.from({ length: rows }, (_, c) =>
          makeRow(table.clustering.length > 0 ? [fromInt32(c)] : [], null, null, [
            makeCell(`value ${c}`, 1, 0, NEVER, null),
          ]),
        ),
      ),
    }));

/** Without empty rows or holes in `cells`, so that partitions from different sources can be compared. */
export function flatten(partition: Partition | null) {
  const plain = (item: object | null) =>
    item && 'cells' in item ? { ...item, cells: Object.entries(item.cells as []).filter(([, cell]) => cell) } : item;
  return (
    partition && {
      ...partition,
      staticRow: plain(partition.staticRow),
      rows: [...itemsOf(partition.rows)].filter((item) => !isRow(item) || !isEmptyRow(item)).map(plain),
    }
  );
}

export const everything = (sstable: SSTable, table: Table) =>
  [...itemsOf(sstable.scan(table, WHOLE_RING, () => EVERY_ROW, null))].map(flatten);
