/** A counter update is the one write that reads first: the leading replica adds the increment to its own shard. */
import type { Bytes } from '../../cql/bytes';
import { longAt } from '../../cql/long';
import { incrementedShard } from '../data/counters';
import { mergePartitions } from '../data/merge';
import { PartitionBuffer } from '../data/partition-buffer';
import { type Cell, isEmptyRow, isRow, itemsOf, makeCell, makeRow, type Mutation, NEVER, type Row } from '../data/rows';
import { shapeOf } from '../data/shape';
import { sliceAround } from '../data/slices';
import type { NodeStore } from '../storage/contracts';

/** Turns increments into shards, which any replica may apply any number of times. */
export function leadCounterWrite(
  node: NodeStore,
  counterId: Bytes,
  mutations: readonly Mutation[],
  micros: number,
): Mutation[] {
  // A batch may add to one counter twice, and the second must see the first.
  const pending = new Map<string, PartitionBuffer>();
  return mutations.map((mutation) => {
    const { tableId, key } = mutation;
    const store = node.table(tableId);
    const shape = shapeOf(store.table);
    const earlier = pending.get(tableId + key) ?? new PartitionBuffer(key);
    pending.set(tableId + key, earlier);

    function currentRow(row: Row, isStatic: boolean): Row | null | undefined {
      const selection = { slices: isStatic ? [] : [sliceAround(row.clustering)], reversed: false };
      const stored = store.read(key, selection, null);
      const merged = mergePartitions(shape, [earlier.read(shape, selection), ...(stored ? [stored] : [])], false);
      return isStatic ? merged.staticRow : [...itemsOf(merged.rows)].filter(isRow).find((found) => !isEmptyRow(found));
    }

    function withShards(row: Row, isStatic: boolean): Row {
      const current = currentRow(row, isStatic);
      const cells = (row.cells as readonly (Cell | undefined)[]).map((cell, slot) => {
        if (!cell || cell.value === null) return cell;
        const shards = (current?.cells[slot] as Cell | undefined)?.value ?? '';
        return makeCell(
          incrementedShard(shards, counterId, longAt(cell.value), micros),
          cell.timestamp,
          0,
          NEVER,
          null,
        );
      });
      const led = makeRow(row.clustering, row.liveness, row.deletion, cells);
      earlier.apply(shape, {
        deletion: null,
        staticRow: isStatic ? led : null,
        rows: isStatic ? [] : [led],
        ranges: [],
      });
      return led;
    }

    const staticRow = mutation.staticRow && withShards(mutation.staticRow, true);
    return { ...mutation, staticRow, rows: mutation.rows.map((row) => withShards(row, false)) };
  });
}
