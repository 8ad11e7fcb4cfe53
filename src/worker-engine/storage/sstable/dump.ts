/** A partition as the JSON of Cassandra's `sstabledump`, down to its spacing, so that the two can be compared. */
import { fromInt64, type Bytes } from '../../../cql/bytes';
import { quoteName } from '../../../cql/syntax/quoting';
import { quoteJson, toJson } from '../../../cql/types/json';
import { formatTimestamp } from '../../../cql/types/timestamp';
import { padded } from '../../../cql/types/calendar';
import { NATIVE } from '../../../cql/types/type';
import { type PartitionKey, splitKey } from '../../data/keys';
import { AT, BEFORE, type Cell, type Clustering, type Deletion, isMultiCellData, type Liveness } from '../../data/rows';
import type { Marker, Row, Timestamp } from '../../data/rows';
import type { Pacer, Task } from '../../host/task';
import type { Column, Table } from '../../schema/model';
import { tableFromHeaders } from './header-table';
import { Input } from './input';
import type { IndexEntry } from './partition-index';
import { RowReader } from './row-reader';
import type { SSTable } from './sstable';
import { cellType, pathText, toolText } from './stored-cells';

export interface DumpOptions {
  readonly nowSeconds: number;
  /** Times as numbers, not as dates. */
  readonly rawTimes: boolean;
}

const LARGEST_LONG = 2n ** 63n - 1n;
const NANOS_PER_SECOND = 1_000_000_000n;

/** As Java prints an instant: the fraction in threes of digits, and only as many as it needs. */
export function instantText(seconds: bigint, nanos = 0n): string {
  const fraction = padded(nanos, 9).replace(/(000)+$/, '');
  return `${formatTimestamp(seconds * 1000n, 'T').slice(0, -4)}${fraction && '.'}${fraction}Z`;
}

/** Cassandra takes the fraction from a count of nanoseconds that stops at 64 bits, and so do we. */
function timestampText(timestamp: Timestamp): string {
  const exact = BigInt(timestamp) * 1000n;
  const nanos = exact > LARGEST_LONG ? LARGEST_LONG : exact < -LARGEST_LONG ? -LARGEST_LONG - 1n : exact;
  return instantText(exact / NANOS_PER_SECOND, ((nanos % NANOS_PER_SECOND) + NANOS_PER_SECOND) % NANOS_PER_SECOND);
}

const member = (name: string, value: string | number | boolean): string => `"${name}" : ${value}`;
const inlineObject = (members: readonly string[]): string => `{ ${members.join(', ')} }`;
const inlineArray = (items: readonly string[]): string => `[ ${items.join(', ')} ]`;

/** One item a line. `depth` is that of the brackets. */
function block(brackets: '{}' | '[]', items: readonly string[], depth: number): string {
  if (items.length === 0) return `${brackets[0]} ${brackets[1]}`;
  const indent = `\n${'  '.repeat(depth)}`;
  return `${brackets[0]}${indent}  ${items.join(`,${indent}  `)}${indent}${brackets[1]}`;
}

export const dumpOf = (partitions: readonly string[]): string => block('[]', partitions, 0);

/** Like Cassandra's tool, it goes by the file's header alone, and so shows the cells of dropped columns too. */
export class Dumper {
  readonly table: Table;
  private readonly sstable: SSTable;
  private readonly options: DumpOptions;

  constructor(sstable: SSTable, options: DumpOptions) {
    this.table = tableFromHeaders([sstable.statistics.header], '', sstable.name);
    this.sstable = sstable;
    this.options = options;
  }

  key(key: PartitionKey): string {
    const { table } = this;
    return inlineArray(splitKey(table, key).map((part, at) => quoteJson(toolText(table.partitionKey[at].type, part))));
  }

  /** It stops after `maxItems` rows and markers. */
  *partition(entry: IndexEntry, pacer: Pacer, maxItems = Infinity): Task<string> {
    const input = new Input(this.sstable.data, entry.dataOffset);
    const reader = new RowReader(input, this.sstable.layoutFor(this.table));
    const deletion = reader.readHead(entry.key);
    const staticRow = reader.readStaticRow();
    const head = [member('key', this.key(entry.key)), member('position', input.offset), ...this.deletion(deletion)];
    const rows = staticRow ? [this.row(staticRow, input.offset, true)] : [];
    while (rows.length < maxItems) {
      if (pacer.due()) yield;
      const { offset } = input;
      const item = reader.next();
      if (item === null) break;
      rows.push(item.side === AT ? this.row(item, offset, false) : this.marker(item));
    }
    const parts = [member('partition', block('{}', head, 2)), member('rows', block('[]', rows, 2))];
    return block('{}', [member('table kind', '"REGULAR"'), ...parts], 1);
  }

  private row(row: Row, position: number, isStatic: boolean): string {
    const { liveness } = row;
    const members = [member('type', isStatic ? '"static_block"' : '"row"'), member('position', position)];
    members.push(...this.clustering(row.clustering));
    if (liveness) {
      members.push(member('liveness_info', inlineObject([this.timestamp(liveness), ...this.expiry(liveness)])));
    }
    const layout = this.sstable.layoutFor(this.table);
    const cells = (isStatic ? layout.statics : layout.regulars).all.flatMap(({ slot }) => {
      const { column } = layout.shape.slots[slot];
      const data = row.cells[slot];
      if (data === undefined) return [];
      if (!isMultiCellData(data)) return [this.cell(column, data, liveness)];
      const deleted = this.deletion(data.deletion).map((info) => inlineObject([this.name(column), info]));
      return [...deleted, ...data.cells.map((cell) => this.cell(column, cell, liveness))];
    });
    return block('{}', [...members, ...this.deletion(row.deletion), member('cells', block('[]', cells, 4))], 3);
  }

  private cell(column: Column, cell: Cell, row: Liveness | null): string {
    const head = [this.name(column)];
    if (cell.path !== null) head.push(member('path', inlineArray([quoteJson(pathText(column.type, cell.path))])));
    const times = cell.timestamp === row?.timestamp ? [] : [this.timestamp(cell)];
    if (cell.value === null) {
      head.push(member('deletion_info', inlineObject([this.second('local_delete_time', cell.localDeletionTime)])));
      const indent = '\n          ';
      return `{ ${[head.join(', '), ...times].join(`,${indent}  `)}${indent}}`;
    }
    const expiry = cell.ttl === row?.ttl ? [] : this.expiry(cell);
    return inlineObject([...head, member('value', this.value(column, cell.path, cell.value)), ...times, ...expiry]);
  }

  private value({ type }: Column, path: Bytes | null, value: Bytes): string {
    // Cassandra's tool takes the first eight bytes of a counter's shards for its value.
    if (type.kind === 'counter') return toJson(NATIVE.bigint, (value + fromInt64(0)).slice(0, 8));
    return toJson(cellType(type, path), value);
  }

  private marker({ clustering, side, before, after }: Marker): string {
    const bound = (name: string, isInclusive: boolean, deletion: Deletion | null): string[] => {
      const type = member('type', isInclusive ? '"inclusive"' : '"exclusive"');
      return this.deletion(deletion).map((info) =>
        member(name, block('{}', [type, ...this.clustering(clustering), info], 4)),
      );
    };
    const type = member('type', before && after ? '"range_tombstone_boundary"' : '"range_tombstone_bound"');
    return block('{}', [type, ...bound('start', side === BEFORE, after), ...bound('end', side !== BEFORE, before)], 3);
  }

  private clustering(values: Clustering): string[] {
    if (values.length === 0) return [];
    const items = this.table.clustering.map(({ type }, at) => (at < values.length ? toJson(type, values[at]) : '"*"'));
    return [member('clustering', inlineArray(items))];
  }

  private deletion(deletion: Deletion | null): string[] {
    if (deletion === null) return [];
    const times = [
      this.timestamp(deletion, 'marked_deleted'),
      this.second('local_delete_time', deletion.localDeletionTime),
    ];
    return [member('deletion_info', inlineObject(times))];
  }

  private expiry({ ttl, localDeletionTime }: Liveness): string[] {
    if (ttl === 0) return [];
    const expired = localDeletionTime <= this.options.nowSeconds;
    return [member('ttl', ttl), this.second('expires_at', localDeletionTime), member('expired', expired)];
  }

  private name(column: Column): string {
    return member('name', quoteJson(quoteName(column.name)));
  }

  private timestamp({ timestamp }: Deletion, name = 'tstamp'): string {
    return member(name, `"${this.options.rawTimes ? timestamp : timestampText(timestamp)}"`);
  }

  private second(name: string, second: number): string {
    return member(name, `"${this.options.rawTimes ? second : instantText(BigInt(second))}"`);
  }
}
