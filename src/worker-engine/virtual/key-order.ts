/**
 * A virtual table's partitions are sorted by the values of their keys, just as rows are sorted by their clustering.
 * So the partitions that a request wants are a slice too, on an axis made of the partition key's columns.
 */
import { type KeyRange, MIN_TOKEN, TOKEN_BYTES, splitKey } from '../data/keys';
import { type TableShape, shapeOf } from '../data/shape';
import { type Slice, WHOLE_PARTITION, after, before, slicesBeyond } from '../data/slices';
import type { ReadCommand } from '../read/query';
import type { Table } from '../schema/model';

const axes = new WeakMap<Table, TableShape>();

export function keyAxis(table: Table): TableShape {
  let axis = axes.get(table);
  if (!axis) axes.set(table, (axis = shapeOf({ ...table, clustering: table.partitionKey })));
  return axis;
}

/** Where the last page ended, and what WHERE says of the key's first column. Undefined when that leaves nothing. */
export function wantedKeys({ table, predicates, resume }: ReadCommand, { from, to }: KeyRange): Slice | undefined {
  const axis = keyAxis(table);
  // All the keys have the lowest token, so a range of tokens holds all of them or none.
  const startsAtKey = from.length > TOKEN_BYTES && from.startsWith(MIN_TOKEN) && from.charCodeAt(TOKEN_BYTES) <= 0xff;
  if ((from > MIN_TOKEN && !startsAtKey) || to <= MIN_TOKEN) return undefined;

  let slices = WHOLE_PARTITION;
  if (startsAtKey) {
    const bound = from === resume?.key ? before(splitKey(table, from)) : after(splitKey(table, from.slice(0, -1)));
    slices = slicesBeyond(axis, slices, bound, false);
  }
  for (const { column, operator, values } of predicates) {
    if (column !== table.partitionKey[0]) continue;
    if (operator === '=' || operator[0] === '>') {
      slices = slicesBeyond(axis, slices, operator === '>' ? after(values) : before(values), false);
    }
    if (operator === '=' || operator[0] === '<') {
      slices = slicesBeyond(axis, slices, operator === '<' ? before(values) : after(values), true);
    }
  }
  return slices[0];
}
