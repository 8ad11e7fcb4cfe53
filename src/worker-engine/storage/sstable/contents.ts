/** Rows are encoded against the file's header, so what a file will hold must be known before its first row. */
import { toJavaKeyType, toJavaType } from '../../../cql/types/java-names';
import { isMultiCell } from '../../../cql/types/type';
import { AT, type Cursor, type Deletion, isMultiCellData, type Liveness, NEVER } from '../../data/rows';
import type { Partition, Row, Timestamp } from '../../data/rows';
import type { Pacer, Task } from '../../host/task';
import type { Column, Table } from '../../schema/model';
import { EPOCH_MICROS, EPOCH_SECONDS, type Header, type HeaderColumn } from './header';
import { cellColumns, inStoredOrder } from './layout';
import type { SSTable } from './sstable';

/** The columns that have cells, and the smallest timestamp, deletion time and TTL: Infinity where there is none. */
export class Contents {
  readonly slots: boolean[] = [];
  minTimestamp: Timestamp = Infinity;
  minLocalDeletionTime = NEVER;
  minTtl = Infinity;

  addDeletion(deletion: Deletion | null): void {
    if (deletion === null) return;
    if (deletion.timestamp < this.minTimestamp) this.minTimestamp = deletion.timestamp;
    if (deletion.localDeletionTime < this.minLocalDeletionTime) this.minLocalDeletionTime = deletion.localDeletionTime;
  }

  addLiveness(liveness: Liveness | null): void {
    this.addDeletion(liveness);
    if (liveness !== null && liveness.ttl !== 0 && liveness.ttl < this.minTtl) this.minTtl = liveness.ttl;
  }

  addRow({ liveness, deletion, cells }: Row): void {
    this.addLiveness(liveness);
    this.addDeletion(deletion);
    for (let slot = 0; slot < cells.length; slot++) {
      const data = cells[slot];
      if (data === undefined) continue;
      this.slots[slot] = true;
      if (isMultiCellData(data)) {
        this.addDeletion(data.deletion);
        for (const cell of data.cells) this.addLiveness(cell);
      } else {
        this.addLiveness(data);
      }
    }
  }
}

/** For a flush: one quick pass over what is about to be written. */
export function* surveyPartitions(partitions: Cursor<Partition>, pacer: Pacer): Task<Contents> {
  const contents = new Contents();
  for (let partition = partitions.next(); partition !== null; partition = partitions.next()) {
    if (pacer.due()) yield;
    contents.addDeletion(partition.deletion);
    if (partition.staticRow) contents.addRow(partition.staticRow);
    for (let item = partition.rows.next(); item !== null; item = partition.rows.next()) {
      if (pacer.due()) yield;
      if (item.side === AT) contents.addRow(item);
      else contents.addDeletion(item.after);
    }
  }
  return contents;
}

/** For a compaction: the statistics of its inputs say enough. */
export function surveySSTables(table: Table, sstables: readonly SSTable[]): Contents {
  const contents = new Contents();
  const columns = cellColumns(table);
  for (const { statistics } of sstables) {
    contents.addDeletion({ timestamp: statistics.minTimestamp, localDeletionTime: statistics.minLocalDeletionTime });
    contents.minTtl = Math.min(contents.minTtl, statistics.minTtl);
    for (const { name } of [...statistics.header.statics, ...statistics.header.regulars]) {
      const column = columns.get(name);
      if (column) contents.slots[column.position] = true;
    }
  }
  return contents;
}

export function headerFor(table: Table, { slots, minTimestamp, minLocalDeletionTime, minTtl }: Contents): Header {
  const used = [...cellColumns(table).values()].filter((column) => slots[column.position]);
  const ofKind = (kind: Column['kind']): HeaderColumn[] => {
    const columns = used.filter((column) => column.kind === kind);
    const stored = inStoredOrder(columns.map(({ name, type }) => ({ name, type, multiCell: isMultiCell(type) })));
    return stored.map(({ name, type }) => ({ name, type: toJavaType(type) }));
  };
  return {
    minTimestamp: minTimestamp === Infinity ? EPOCH_MICROS : minTimestamp,
    minLocalDeletionTime: minLocalDeletionTime === NEVER ? EPOCH_SECONDS : minLocalDeletionTime,
    minTtl: minTtl === Infinity ? 0 : minTtl,
    keyType: toJavaKeyType(table.partitionKey.map((column) => column.type)),
    clusteringTypes: table.clustering.map((column) => toJavaType(column.type, column.descending)),
    statics: ofKind('static'),
    regulars: ofKind('regular'),
  };
}
