/** The bytes of a partition beside what they mean. It watches the real reader at work, so it cannot drift from it. */
import { type Bytes, toHex } from '../../../cql/bytes';
import { formatLiteral } from '../../../cql/types/format';
import { counterTotal } from '../../data/counters';
import { asTuple, describeKey, literalsOf } from '../../data/describe';
import { keyBytes, type PartitionKey } from '../../data/keys';
import { BEFORE, type Bound, type Cell, type Clustering, type Deletion, type Liveness } from '../../data/rows';
import type { MultiCell } from '../../data/rows';
import type { Table } from '../../schema/model';
import type { StoredColumn } from './column-set';
import { instantText } from './dump';
import { Input } from './input';
import { cellColumns } from './layout';
import * as Format from './row-format';
import { RowReader } from './row-reader';
import type { SSTable } from './sstable';
import { cellType, pathText } from './stored-cells';

export type FieldTone = 'partition' | 'clustering' | 'static' | 'live' | 'tombstone' | 'expired' | 'plain';

export interface ByteField {
  /** In the uncompressed Data.db. */
  readonly offset: number;
  readonly length: number;
  /** The first bytes only, if there are many. */
  readonly hex: string;
  readonly meaning: string;
  readonly tone: FieldTone;
  /** Whether a partition, a row or a marker begins here. */
  readonly startsItem: boolean;
}

export interface AnnotatedPartition {
  readonly fields: readonly ByteField[];
  /** Whether the partition goes on after these. */
  readonly hasMore: boolean;
}

const SHOWN_BYTES = 24;
const SHOWN_CHARACTERS = 160;
const MAX_FIELDS = 2000;

const ROW_FLAGS: readonly (readonly [number, string])[] = [
  [Format.HAS_TIMESTAMP, 'a timestamp'],
  [Format.HAS_TTL, 'a TTL'],
  [Format.HAS_DELETION, 'a deletion'],
  [Format.HAS_ALL_COLUMNS, 'every column'],
  [Format.HAS_COLLECTION_DELETION, 'a collection deletion'],
];

const dateOf = (second: number): string => instantText(BigInt(second));
const deletionText = ({ timestamp, localDeletionTime }: Deletion): string =>
  `all written up to timestamp ${timestamp} was deleted at ${dateOf(localDeletionTime)}`;
const livenessText = ({ timestamp, ttl, localDeletionTime }: Liveness): string =>
  `timestamp ${timestamp}${ttl === 0 ? '' : `, TTL ${ttl}, until ${dateOf(localDeletionTime)}`}`;

class AnnotatingReader extends RowReader {
  readonly fields: ByteField[] = [];
  /** Trails the reader, and takes the bytes that it has just made sense of. */
  private readonly trailing: Input;
  private readonly nowSeconds: number;

  constructor(sstable: SSTable, table: Table, offset: number, nowSeconds: number) {
    super(new Input(sstable.data, offset), sstable.layoutFor(table));
    this.trailing = new Input(sstable.data, offset);
    this.nowSeconds = nowSeconds;
  }

  /** Gives a meaning to what was read since the last note, as far as `end`. */
  private note(meaning: string, tone: FieldTone = 'plain', end = this.input.offset, startsItem = false): void {
    const { offset } = this.trailing;
    const length = end - offset;
    if (length <= 0 || this.fields.length >= MAX_FIELDS) return;
    const hex = toHex(this.trailing.bytes(Math.min(length, SHOWN_BYTES)));
    this.trailing.seek(end);
    const clipped = meaning.length > SHOWN_CHARACTERS ? `${meaning.slice(0, SHOWN_CHARACTERS)}…` : meaning;
    this.fields.push({ offset, length, hex, meaning: clipped, tone, startsItem });
  }

  override readHead(key: PartitionKey): Deletion | null {
    const keyStart = this.input.offset + 2;
    const { length } = keyBytes(key);
    const deletion = super.readHead(key);
    this.note(`a partition, with a key of ${length} bytes`, 'plain', keyStart, true);
    this.note(`key ${describeKey(this.layout.table, key).text}`, 'partition', keyStart + length);
    this.note(deletion ? deletionText(deletion) : 'the partition is not deleted', deletion ? 'tombstone' : 'plain');
    return deletion;
  }

  protected override readFlags(): number {
    this.noteSubset();
    const start = this.input.offset;
    const flags = super.readFlags();
    const has = ROW_FLAGS.filter(([flag]) => flags & flag).map(([, name]) => name);
    const isStatic = this.input.offset === start + 2 && this.layout.statics.all.length > 0 && this.fields.length === 3;
    const row = `${isStatic ? 'the static row' : 'a row'}${has.length > 0 ? `, with ${has.join(', ')}` : ''}`;
    if (flags & Format.END_OF_PARTITION) this.note('the end of the partition', 'plain', start + 1, true);
    else if (flags & Format.IS_MARKER) this.note('a range tombstone marker', 'tombstone', start + 1, true);
    else this.note(row, isStatic ? 'static' : 'plain', this.input.offset, true);
    return flags;
  }

  private clusteringText(values: Clustering): string {
    return asTuple(literalsOf(this.layout.table.clustering, values));
  }

  protected override readRowClustering(): Clustering {
    const values = super.readRowClustering();
    this.note(`clustering ${this.clusteringText(values)}`, 'clustering');
    return values;
  }

  protected override readBound(): Bound {
    const bound = super.readBound();
    const place = bound.clustering.length === 0 ? 'all rows' : this.clusteringText(bound.clustering);
    this.note(`${bound.side === BEFORE ? 'before' : 'after'} ${place}`, 'clustering');
    return bound;
  }

  protected override readSizes(): number {
    const end = super.readSizes();
    this.note('its size, and the size of what came before it');
    return end;
  }

  protected override readLiveness(): Liveness {
    const liveness = super.readLiveness();
    this.note(`inserted with ${livenessText(liveness)}`, this.toneOf(liveness));
    return liveness;
  }

  protected override readDeletion(): Deletion | null {
    const deletion = super.readDeletion();
    this.note(deletion ? deletionText(deletion) : 'this collection is not deleted', deletion ? 'tombstone' : 'plain');
    return deletion;
  }

  protected override readMultiCell(column: StoredColumn, row: Liveness | null): MultiCell {
    this.noteSubset();
    const data = super.readMultiCell(column, row);
    this.note(`${column.name} has no cells`);
    return data;
  }

  protected override readCell(column: StoredColumn, row: Liveness | null): Cell {
    if (column.multiCell) this.note(`how many cells ${column.name} has`);
    else this.noteSubset();
    const cell = super.readCell(column, row);
    const { value, path } = cell;
    const known = cellColumns(this.layout.table).get(column.name);
    const name = path === null || !known ? column.name : `${column.name}[${pathText(known.type, path)}]`;
    if (value === null) {
      this.note(`${name} was deleted at ${dateOf(cell.localDeletionTime)}, timestamp ${cell.timestamp}`, 'tombstone');
      return cell;
    }
    const isAsRow = cell.timestamp === row?.timestamp && cell.ttl === row.ttl;
    const tone = known?.kind === 'static' && this.toneOf(cell) === 'live' ? 'static' : this.toneOf(cell);
    const head = `cell ${name}, with ${isAsRow ? 'the row’s timestamp' : livenessText(cell)}`;
    this.note(head, value === '' ? tone : 'plain', this.input.offset - value.length);
    this.note(`${name} = ${this.valueText(column, path, value)}`, tone);
    return cell;
  }

  private valueText({ name }: StoredColumn, path: Bytes | null, value: Bytes): string {
    const type = cellColumns(this.layout.table).get(name)?.type;
    if (type?.kind === 'counter') return `${counterTotal(value)}, the total of its shards`;
    return type ? formatLiteral(cellType(type, path), value) : `0x${toHex(value)}`;
  }

  /** The one part of a row that the reader takes without a method of its own. */
  private noteSubset(): void {
    this.note('which of the file’s columns the row has');
  }

  private toneOf({ localDeletionTime }: Liveness): FieldTone {
    return localDeletionTime <= this.nowSeconds ? 'expired' : 'live';
  }
}

/** The first `maxItems` rows and markers of a partition, which is given by its place in the file. */
export function annotatePartition(
  sstable: SSTable,
  table: Table,
  ordinal: number,
  nowSeconds: number,
  maxItems: number,
): AnnotatedPartition {
  const { key, dataOffset } = sstable.entryAt(ordinal);
  const reader = new AnnotatingReader(sstable, table, dataOffset, nowSeconds);
  reader.readHead(key);
  reader.readStaticRow();
  for (let items = 0; items < maxItems && reader.fields.length < MAX_FIELDS; items++) {
    if (reader.next() === null) return { fields: reader.fields, hasMore: false };
  }
  return { fields: reader.fields, hasMore: true };
}
