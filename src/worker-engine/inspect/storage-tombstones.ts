/** Some tombstones and expiring rows of a table, each with what a compaction would do to it now. */
import { describeKey, describePosition } from '../data/describe';
import { type PartitionKey, WHOLE_RING } from '../data/keys';
import {
  type Cell,
  type Deletion,
  isMultiCellData,
  isRow,
  itemsOf,
  type Liveness,
  NEVER,
  type Partition,
  type Row,
  type Unfiltered,
} from '../data/rows';
import { shapeOf } from '../data/shape';
import { EVERY_ROW } from '../data/source';
import type { Task } from '../host/task';
import type { Database } from '../query/statement';
import type { Table } from '../schema/model';
import { asTombstone, fateOf } from '../storage/compaction/purge';
import { gcBeforeOf, oldestOutside } from '../storage/compaction/snapshot';
import type { TableStore, Work } from '../storage/contracts';
import { sum } from '../storage/sizes';
import type { SSTable } from '../storage/sstable/sstable';
import { MEMTABLE } from '../storage/table-read';
import type { PurgeCounts } from '../trace/storage-events';
import type { KeyView } from '../trace/views';
import { type StoreAddress, storeAt } from './support/store-at';

/** Rows looked at in each source. A tombstone beyond them is still counted in its file's statistics. */
const ROWS_SEARCHED = 10_000;
const FILES_SEARCHED = 8;

export interface TombstoneView {
  readonly source: string;
  readonly key: KeyView;
  readonly clustering: readonly string[];
  readonly kind: 'partition' | 'range' | 'row' | 'cell' | 'collection' | 'ttl';
  readonly column?: string;
  readonly timestamp: string;
  /** The second of the delete, or of the write that had a TTL. */
  readonly since: number;
  /** For a TTL. */
  readonly expiresAt?: number;
  /** The first second at which it may be purged; null if never. */
  readonly purgeableAt: number | null;
  /** If only its own file were compacted. */
  readonly fate: keyof PurgeCounts | 'alive';
}

export interface Tombstones {
  readonly nowSeconds: number;
  readonly graceSeconds: number;
  readonly items: readonly TombstoneView[];
  /** Whether there may be others. */
  readonly isPartial: boolean;
}

interface Found {
  readonly kind: TombstoneView['kind'];
  readonly fact: Deletion | Liveness;
  readonly column?: string;
}

function* inRow(table: Table, row: Row): Generator<Found, void> {
  const { liveness, deletion } = row;
  if (deletion) yield { kind: 'row', fact: deletion };
  if (liveness && liveness.ttl > 0) yield { kind: 'ttl', fact: liveness };
  for (const [slot, data] of row.cells.entries()) {
    if (!data) continue;
    const column = shapeOf(table).slots[slot].column.name;
    if (isMultiCellData(data) && data.deletion) yield { kind: 'collection', fact: data.deletion, column };
    for (const cell of isMultiCellData(data) ? data.cells : [data]) {
      if (cell.value === null) yield { kind: 'cell', fact: cell, column };
      // Cells that expire with their row are shown as that row.
      else if (cell.ttl > 0 && cell.localDeletionTime !== liveness?.localDeletionTime)
        yield { kind: 'ttl', fact: cell, column };
    }
  }
}

/** Gives every item, with or without findings, so that the caller can count and pause. */
function* inPartition(table: Table, partition: Partition): Generator<[Unfiltered | null, Found[]], void> {
  const { deletion, staticRow } = partition;
  yield [
    null,
    [
      ...(deletion ? [{ kind: 'partition', fact: deletion } as const] : []),
      ...(staticRow ? inRow(table, staticRow) : []),
    ],
  ];
  for (const item of itemsOf(partition.rows)) {
    yield [item, isRow(item) ? [...inRow(table, item)] : item.after ? [{ kind: 'range', fact: item.after }] : []];
  }
}

/** Up to `limit` from one SSTable, or with null from the memtable. `isCut` says that the search stopped early. */
function* findIn(
  store: TableStore,
  sstable: SSTable | null,
  limit: number,
  { moment, pacer }: Work,
): Task<{ items: TombstoneView[]; isCut: boolean }> {
  const { table, memtable } = store;
  const now = moment.seconds;
  const gcBefore = gcBeforeOf(store, now);
  const oldestElsewhere = oldestOutside(store, sstable ? [sstable] : []);

  function viewOf(key: PartitionKey, item: Unfiltered | null, { kind, fact, column }: Found): TombstoneView {
    const tombstone = 'value' in fact ? asTombstone(fact as Cell) : fact;
    const expiresAt = kind === 'ttl' ? fact.localDeletionTime : undefined;
    const afterGrace = tombstone.localDeletionTime + now - gcBefore + 1;
    return {
      source: sstable?.name ?? MEMTABLE,
      key: describeKey(table, key),
      clustering: item ? describePosition(table, item).values : [],
      kind,
      column,
      timestamp: String(fact.timestamp),
      since: Math.min(now, fact.localDeletionTime - ('ttl' in fact ? fact.ttl : 0)),
      expiresAt,
      purgeableAt: Number.isFinite(afterGrace) ? Math.max(afterGrace, expiresAt ?? 0) : null,
      fate: now < (expiresAt ?? 0) ? 'alive' : fateOf(tombstone, gcBefore, () => oldestElsewhere(key)),
    };
  }

  const items: TombstoneView[] = [];
  const scan = sstable?.scan(table, WHOLE_RING, () => EVERY_ROW, null) ?? memtable.scan(WHOLE_RING, () => EVERY_ROW);
  let searched = 0;
  for (const partition of itemsOf(scan)) {
    for (const [item, findings] of inPartition(table, partition)) {
      if (pacer.due()) yield;
      for (const found of findings.slice(0, limit + 1)) items.push(viewOf(partition.key, item, found));
      if (items.length > limit || ++searched > ROWS_SEARCHED) return { items: items.slice(0, limit), isCut: true };
    }
  }
  return { items, isCut: false };
}

export default function* storageTombstones(
  { storage }: Database,
  args: StoreAddress & { readonly limit: number },
  work: Work,
): Task<Tombstones> {
  const store = storeAt(storage, args);
  const files = store.sstables.filter(({ statistics }) => statistics.minLocalDeletionTime !== NEVER);
  const lists: TombstoneView[][] = [];
  let isPartial = files.length > FILES_SEARCHED;
  for (const sstable of [...files.slice(-FILES_SEARCHED), null]) {
    const { items, isCut } = yield* findIn(store, sstable, args.limit, work);
    lists.push(items);
    isPartial ||= isCut;
  }
  // The longest list gives way first, so that a file of a million TTLs does not hide the one delete just made.
  while (sum(lists, (list) => list.length) > args.limit) {
    lists.reduce((longest, list) => (list.length > longest.length ? list : longest)).pop();
    isPartial = true;
  }
  return {
    nowSeconds: work.moment.seconds,
    graceSeconds: store.table.options.gc_grace_seconds,
    items: lists.flat(),
    isPartial,
  };
}

declare module './inspectors' {
  interface Inspectors {
    'storage-tombstones': typeof storageTombstones;
  }
}
