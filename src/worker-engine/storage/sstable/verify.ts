/** Reads all of an SSTable, and checks each part against its checksum, its type and the other parts. */
import { type Bytes, fromArray, toUint16 } from '../../../cql/bytes';
import { CqlError } from '../../../cql/errors';
import { type CqlType, cellPathType } from '../../../cql/types/type';
import { validateValue } from '../../../cql/types/validate';
import { joinKey, keyBytes, splitKey } from '../../data/keys';
import { AT, type Deletion, isMultiCellData, type Position, type Row, type Unfiltered } from '../../data/rows';
import { sliceContains } from '../../data/slices';
import type { Pacer, Task } from '../../host/task';
import type { Column, Table } from '../../schema/model';
import type { ComponentFiles } from './component-files';
import { Contents } from './contents';
import { crc32 } from './crc32';
import { DamagedFile } from './damage';
import { Component } from './descriptor';
import { Input } from './input';
import { cellColumns, type Layout } from './layout';
import type { IndexEntry } from './partition-index';
import { buildSummary } from './resample';
import { RowIndex } from './row-index';
import { RowReader } from './row-reader';
import type { SSTable } from './sstable';
import { cellType } from './stored-cells';

const DIGEST_STEP_BYTES = 1 << 20;

export function* verifyDigest(files: ComponentFiles, pacer: Pacer): Task<void> {
  if (!files.has(Component.digest)) return;
  const data = files.bytes(Component.data);
  let checksum = 0;
  for (let at = 0; at < data.length; at += DIGEST_STEP_BYTES) {
    if (pacer.overdue()) yield;
    checksum = crc32(data.subarray(at, at + DIGEST_STEP_BYTES), checksum);
  }
  if (fromArray(files.bytes(Component.digest)).trim() !== String(checksum)) {
    throw files.damaged(Component.data, `it does not match the checksum in ${files.name(Component.digest)}`);
  }
}

const sameDeletion = (a: Deletion | null, b: Deletion | null): boolean =>
  a?.timestamp === b?.timestamp && a?.localDeletionTime === b?.localDeletionTime;

class Verifier {
  private readonly sstable: SSTable;
  private readonly layout: Layout;
  private readonly reader: RowReader;
  private readonly columns: Column[] = [];
  private readonly seen = new Contents();

  constructor(sstable: SSTable, table: Table) {
    this.sstable = sstable;
    this.layout = sstable.layoutFor(table);
    this.reader = new RowReader(new Input(sstable.data, 0), this.layout);
    for (const column of cellColumns(table).values()) this.columns[column.position] = column;
  }

  private expect(holds: boolean, component: string, problem: string): void {
    if (!holds) throw this.sstable.files.damaged(component, problem);
  }

  *checkSummary(pacer: Pacer): Task<void> {
    const { summary, file } = this.sstable.index;
    const rebuilt = yield* buildSummary(file, summary.sampling, pacer);
    const agrees = (key: string, entry: number): boolean =>
      key === summary.keys[entry] && rebuilt.offsets[entry] === summary.offsets[entry];
    const sameEnds = rebuilt.first === summary.first && rebuilt.last === summary.last;
    const same = sameEnds && rebuilt.keys.length === summary.keys.length && rebuilt.keys.every(agrees);
    this.expect(same, Component.summary, `it is not a sample of ${file.name}`);
  }

  *checkPartitions(pacer: Pacer): Task<void> {
    const { sstable, reader } = this;
    const { statistics } = sstable;
    const entries = sstable.index.at(0);
    let previous = '';
    for (let entry = entries.next(); entry !== null; entry = entries.next()) {
      this.expect(entry.key > previous, Component.index, 'its keys are out of order');
      this.expect(entry.dataOffset === reader.input.offset, Component.index, 'an entry points at no partition');
      previous = entry.key;
      yield* this.checkPartition(entry, pacer);
      this.expect(sstable.mayContain(entry.key), Component.filter, 'it turns away a key that the file holds');
      pacer.report({ label: `Checking ${sstable.name}`, done: reader.input.offset, total: sstable.dataLength });
    }
    this.expect(reader.input.remaining === 0, Component.index, 'it ends before Data.db does');
    this.expect(entries.scanned === statistics.partitionCount, Component.statistics, 'it miscounts the partitions');
    const inBounds = this.seen.minTimestamp >= statistics.minTimestamp;
    this.expect(inBounds, Component.statistics, 'its timestamps leave out some of the data');
  }

  private *checkPartition(entry: IndexEntry, pacer: Pacer): Task<void> {
    const { reader, layout, sstable } = this;
    const { input } = reader;
    const { table, shape } = layout;
    const deletion = reader.readHead(entry.key);
    const parts = splitKey(table, entry.key);
    if (parts.length !== table.partitionKey.length || joinKey(parts) !== keyBytes(entry.key)) {
      throw input.damaged('a partition key has the wrong parts');
    }
    this.checkValues(table.partitionKey, parts);
    const staticRow = reader.readStaticRow();
    if (staticRow) this.checkCells(staticRow);

    const index = entry.rowIndexSize > 0 ? new RowIndex(sstable.index.file, entry, layout) : null;
    const expectIndex = (holds: boolean): void =>
      this.expect(holds, Component.index, 'a row index does not fit its rows');
    expectIndex(!index || (index.rowsStart === input.offset && sameDeletion(index.deletion, deletion)));
    let blocks = 0;
    let block = index?.block(0);
    let previous: Position | null = null;
    let open: Deletion | null = null;
    for (;;) {
      if (pacer.due()) yield;
      const start = input.offset;
      const item = reader.next();
      if (item === null) break;
      this.checkItem(item, previous, open);
      previous = item;
      if (item.side !== AT) open = item.after;
      if (!index) continue;
      if (!block) return expectIndex(false);
      expectIndex(start >= block.start && (start > block.start || shape.compare(block.first, item) === 0));
      // The last block may take in the byte that ends the partition.
      if (input.offset < block.end - 1) continue;
      expectIndex(shape.compare(block.last, item) === 0 && sameDeletion(block.openAtEnd, open));
      expectIndex(input.offset === block.end || (blocks === index.count - 1 && input.offset === block.end - 1));
      block = ++blocks < index.count ? index.block(blocks) : undefined;
      expectIndex(!block || block.start === input.offset);
    }
    expectIndex(block === undefined);
    if (open) throw input.damaged('a range tombstone never ends');
    input.skip(1);
  }

  private checkItem(item: Unfiltered, previous: Position | null, open: Deletion | null): void {
    const { input } = this.reader;
    const { table, shape } = this.layout;
    this.checkValues(table.clustering, item.clustering);
    // One range may end and the next begin at the same place, as two markers.
    const order = previous ? shape.compare(previous, item) : -1;
    if (order > 0 || (order === 0 && item.side === AT)) throw input.damaged('its rows are out of order');
    if (item.side === AT) {
      this.checkCells(item);
      const isCovered = sliceContains(shape, this.sstable.statistics.covered, item);
      this.expect(isCovered, Component.statistics, 'its clustering bounds leave out a row');
    } else if (!sameDeletion(item.before, open)) {
      throw input.damaged('a range tombstone ends that did not begin');
    }
  }

  private checkCells(row: Row): void {
    this.seen.addRow(row);
    row.cells.forEach((data, slot) => {
      const { type, name } = this.columns[slot];
      if (data === undefined || this.layout.shape.slots[slot].column?.name !== name) return;
      const cells = isMultiCellData(data) ? data.cells : [data];
      cells.forEach(({ path, value }, at) => {
        if (path !== null) this.checkValue(name, cellPathType(type), path);
        if (path !== null && type.kind === 'udt' && !(toUint16(path) < type.fields.length)) {
          throw this.reader.input.damaged(`a cell of ${name} is in no field`);
        }
        if (at > 0 && this.layout.shape.slots[slot].comparePaths!(cells[at - 1].path!, path!) >= 0) {
          throw this.reader.input.damaged(`the cells of ${name} are out of order`);
        }
        if (value && type.kind !== 'counter') this.checkValue(name, cellType(type, path), value);
      });
    });
  }

  private checkValues(columns: readonly Column[], values: readonly Bytes[]): void {
    values.forEach((value, at) => value !== '' && this.checkValue(columns[at].name, columns[at].type, value));
  }

  private checkValue(name: string, type: CqlType, value: Bytes): void {
    try {
      validateValue(type, value);
    } catch (error) {
      if (!(error instanceof CqlError)) throw error;
      throw this.reader.input.damaged(`a value of ${name} is not of its type`);
    }
  }
}

/** Throws DamagedFile at the first fault. */
export function* verifySSTable(sstable: SSTable, table: Table, pacer: Pacer): Task<void> {
  yield* verifyDigest(sstable.files, pacer);
  const verifier = new Verifier(sstable, table);
  try {
    yield* verifier.checkPartitions(pacer);
  } catch (error) {
    // Bounds from the row index or the statistics are compared as they are, and may not be values at all.
    const isOurs = error instanceof DamagedFile || pacer.isCancelled || !(error instanceof CqlError);
    throw isOurs ? error : sstable.files.damaged(Component.index, 'a clustering bound is not of its type');
  }
  yield* verifier.checkSummary(pacer);
}
