import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromInt32, toInt32 } from '../../../src/cql/bytes';
import { counterTotal, incrementedShard, mergeCounters } from '../../../src/worker-engine/data/counters';
import { liveRow } from '../../../src/worker-engine/data/live';
import { mergePartitions } from '../../../src/worker-engine/data/merge';
import { winningCell } from '../../../src/worker-engine/data/merge-rows';
import { PartitionBuffer } from '../../../src/worker-engine/data/partition-buffer';
import { type Cell, isRow, itemsOf, makeCell, makeRow, type Marker, NEVER } from '../../../src/worker-engine/data/rows';
import { shapeOf } from '../../../src/worker-engine/data/shape';
import { after, before, normalizeSlices } from '../../../src/worker-engine/data/slices';
import { tableFromCql } from '../../../src/worker-engine/schema/define-table';

const shape = shapeOf(tableFromCql('CREATE TABLE ks.t (k int, c int, v int, PRIMARY KEY (k, c))'));
const NOTHING_ELSE = { deletion: null, staticRow: null, rows: [], ranges: [] };

// Gap n is just before row n, so a stretch [from, to) holds the rows from `from` up to `to`.
const gap = (n: number) => (n % 2 ? after([fromInt32(n - 1)]) : before([fromInt32(n)]));
const stretch = fc.record({ from: fc.nat(12), to: fc.nat(12) });
const write = fc.record({
  kind: fc.constantFrom('row', 'row', 'row', 'row', 'range', 'range', 'partition'),
  where: stretch,
  timestamp: fc.nat(20),
  source: fc.nat(2),
});

test('merged sources give the rows that no tombstone covers, in any slices and either direction', () => {
  const property = fc.property(
    fc.array(write, { maxLength: 80, size: 'max' }),
    fc.array(stretch, { maxLength: 3 }),
    fc.boolean(),
    (writes, wanted, reversed) => {
      const sources = [0, 1, 2].map(() => new PartitionBuffer('key'));
      for (const { kind, where, timestamp, source } of writes) {
        const deletion = { timestamp, localDeletionTime: 1 };
        const row = makeRow([fromInt32(where.from)], null, null, [
          makeCell(fromInt32(timestamp), timestamp, 0, NEVER, null),
        ]);
        const change = {
          row: { rows: [row] },
          range: { ranges: [{ start: gap(where.from), end: gap(where.to), deletion }] },
          partition: { deletion: { ...deletion, timestamp: timestamp / 2 } },
        };
        sources[source].apply(shape, { ...NOTHING_ELSE, ...change[kind] });
      }
      const holds = ({ from, to }: { from: number; to: number }, c: number) => from <= c && c < to;
      const expected = [...Array(13).keys()].flatMap((c) => {
        const written = Math.max(
          ...writes.filter((w) => w.kind === 'row' && w.where.from === c).map((w) => w.timestamp),
        );
        const deleted = writes.some((w) =>
          w.kind === 'partition'
            ? w.timestamp / 2 >= written
            : w.kind === 'range' && holds(w.where, c) && w.timestamp >= written,
        );
        return written >= 0 && !deleted && wanted.some((slice) => holds(slice, c)) ? [[c, written]] : [];
      });

      const slices = normalizeSlices(
        shape,
        wanted.map(({ from, to }) => ({ start: gap(from), end: gap(to) })),
      );
      const items = [
        ...itemsOf(
          mergePartitions(
            shape,
            sources.map((source) => source.read(shape, { slices, reversed })),
            reversed,
          ).rows,
        ),
      ];
      if (reversed) items.reverse();
      const rows = items.filter(isRow).filter((row) => liveRow(row, 0));
      expect(rows.map((row) => [toInt32(row.clustering[0]), toInt32((row.cells[0] as Cell).value!)])).toEqual(expected);
      const markers = items.filter((item): item is Marker => !isRow(item));
      expect([null, ...markers.map((marker) => marker.after)]).toEqual([
        ...markers.map((marker) => marker.before),
        null,
      ]);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 400 });
});

test('a tie of timestamps goes to a tombstone, then to what expires, then to the greater bytes', () => {
  const weakestFirst = [
    makeCell('a', 5, 0, NEVER, null),
    makeCell('b', 5, 0, NEVER, null),
    makeCell('a', 5, 10, 100, null),
    makeCell('a', 5, 20, 110, null),
    makeCell(null, 5, 0, 90, null),
    makeCell('a', 2n ** 60n, 0, NEVER, null),
  ];
  for (const [n, stronger] of weakestFirst.entries()) {
    for (const weaker of weakestFirst.slice(0, n)) {
      expect(winningCell(weaker, stronger)).toBe(stronger);
      expect(winningCell(stronger, weaker)).toBe(stronger);
    }
  }
});

test('a counter adds the shards of different nodes, and takes the latest of one', () => {
  const [one, other] = ['a'.repeat(16), 'b'.repeat(16)];
  const first = incrementedShard('', one, 5, 100);
  const second = incrementedShard(first, one, 2, 100);
  const all = [first, second, incrementedShard('', other, -10, 50), first].reduce(mergeCounters);
  expect(counterTotal(all)).toBe(-3);
});
