/**
 * A memtable holds a table's recent writes, merged by partition, until a flush writes them out as one SSTable.
 *
 * Cassandra keeps the partitions in a sorted tree. Here they are in a hash map, which is faster to write, and the
 * keys are put in order only when a scan asks, or many are waiting: the new ones are sorted and merged into the rest.
 */
import { type Bytes, compareBytes } from '../../cql/bytes';
import { decorate, keyBytes, type KeyRange, type PartitionKey, type RingPosition, TOKEN_BYTES } from '../data/keys';
import { PartitionBuffer } from '../data/partition-buffer';
import { type CellValues, RowSlab } from '../data/row-slab';
import type { Clustering, Cursor, Mutation, Partition, Timestamp } from '../data/rows';
import { shapeOf, type TableShape } from '../data/shape';
import { firstIndex, mergeSorted } from '../data/sorted';
import type { PartitionSource, RowSelection } from '../data/source';
import type { Table } from '../schema/model';
import { insertWeight, mutationWeight, oldestWrite, PARTITION_BYTES } from './weight';
import { WriteList } from './write-list';

/** A sort cannot pause, so it is never left more keys than this. */
const MOST_UNSORTED = 8192;

const firstAtOrAfter = (keys: readonly PartitionKey[], position: RingPosition): number =>
  firstIndex(keys.length, (at) => keys[at] >= position);

export class Memtable implements PartitionSource {
  /** No two memtables of a database share one. The commit log files each write under it. */
  readonly id: number;
  /** In the order in which they came: the commit log's contents, before any encoding. */
  readonly writes: WriteList;
  /** An estimate of its memory. Overwritten values count until the flush, as they do in Cassandra. */
  bytes = 0;
  private shape: TableShape;
  private readonly slab: RowSlab;
  /** By the key without its token, which an insert then has to work out only for a new partition. */
  private readonly partitions = new Map<Bytes, PartitionBuffer>();
  private sorted: readonly PartitionKey[] = [];
  private unsorted: PartitionKey[] = [];
  private oldest: Timestamp = Infinity;
  private writesSeenForOldest = 0;

  constructor(id: number, table: Table) {
    this.id = id;
    this.slab = new RowSlab(table.clustering.length);
    this.writes = new WriteList(table.id, this.slab);
    this.shape = shapeOf(table);
  }

  get partitionCount(): number {
    return this.partitions.size;
  }

  /** A tombstone at or after this may hide something here. Infinity when there is nothing to hide. */
  get minTimestamp(): Timestamp {
    for (const mutation of this.writes.slice(this.writesSeenForOldest)) {
      const timestamp = oldestWrite(mutation);
      if (timestamp < this.oldest) this.oldest = timestamp;
    }
    this.writesSeenForOldest = this.writes.length;
    return this.oldest;
  }

  alter(table: Table): void {
    this.shape = shapeOf(table);
  }

  has(key: PartitionKey): boolean {
    return this.partitionOf(key) !== undefined;
  }

  apply(mutation: Mutation): void {
    const { key, deletion, staticRow, rows, ranges } = mutation;
    const partition = this.partitionOf(key) ?? this.addPartition(key);
    if (rows.length === 1 && ranges.length === 0 && !deletion && !staticRow) {
      const kept = this.slab.addRow(rows[0]) ?? rows[0];
      partition.addRow(this.shape, kept);
      this.writes.push(partition.key, kept);
    } else {
      partition.apply(this.shape, mutation);
      this.writes.push(partition.key, mutation);
    }
    this.bytes += mutationWeight(mutation);
  }

  /**
   * As `apply`, for a row that is only its values. False, with nothing changed, if it would add more than `room` bytes
   * or the slab cannot hold it.
   */
  insert(key: Bytes, clustering: Clustering, cells: CellValues, timestamp: number, room: number): boolean {
    const weight = insertWeight(clustering, cells);
    if (weight + PARTITION_BYTES + TOKEN_BYTES + key.length > room) return false;
    const address = this.slab.add(clustering, cells, timestamp);
    if (address === null) return false;
    const partition = this.partitions.get(key) ?? this.addPartition(decorate(this.shape.table, key));
    partition.addRow(this.shape, address);
    this.writes.push(partition.key, address);
    this.bytes += weight;
    return true;
  }

  read(key: PartitionKey, selection: RowSelection): Partition | null {
    return this.partitionOf(key)?.read(this.shape, selection) ?? null;
  }

  scan(range: KeyRange, selectionFor: (key: PartitionKey) => RowSelection): Cursor<Partition> {
    const keys = this.sortedKeys();
    let at = firstAtOrAfter(keys, range.from);
    return {
      next: (): Partition | null => {
        if (at === keys.length || keys[at] >= range.to) return null;
        const key = keys[at++];
        return this.read(key, selectionFor(key));
      },
    };
  }

  private partitionOf(key: PartitionKey): PartitionBuffer | undefined {
    return this.partitions.size === 0 ? undefined : this.partitions.get(keyBytes(key));
  }

  private addPartition(key: PartitionKey): PartitionBuffer {
    const partition = new PartitionBuffer(key, this.slab);
    this.partitions.set(keyBytes(key), partition);
    if (this.unsorted.push(key) === MOST_UNSORTED) this.sortedKeys();
    this.bytes += PARTITION_BYTES + key.length;
    return partition;
  }

  /** Makes a new array, so that a scan under way keeps its own. */
  private sortedKeys(): readonly PartitionKey[] {
    if (this.unsorted.length === 0) return this.sorted;
    this.sorted = mergeSorted(this.sorted, this.unsorted.sort(), compareBytes, (key) => key);
    this.unsorted = [];
    return this.sorted;
  }
}
