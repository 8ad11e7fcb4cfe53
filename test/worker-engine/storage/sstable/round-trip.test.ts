import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromInt32 } from '../../../../src/cql/bytes';
import { toLong } from '../../../../src/cql/long';
import { afterKey, WHOLE_RING } from '../../../../src/worker-engine/data/keys';
import { PartitionBuffer } from '../../../../src/worker-engine/data/partition-buffer';
import { emptyPartition, itemsOf, makeCell, makeRow, NEVER } from '../../../../src/worker-engine/data/rows';
import { shapeOf } from '../../../../src/worker-engine/data/shape';
import { after, before, normalizeSlices, sliceAround } from '../../../../src/worker-engine/data/slices';
import { tableFromCql } from '../../../../src/worker-engine/schema/define-table';
import { ReadCaches } from '../../../../src/worker-engine/storage/sstable/caches';
import { verifySSTable } from '../../../../src/worker-engine/storage/sstable/verify';
import { Trace } from '../../../../src/worker-engine/trace/trace';
import { EVERY_ROW, everything, flatten, intKey, numbered, pacer, run, write } from './support';

describe('any partition', () => {
  const table = tableFromCql(`CREATE TABLE t (k int, a int, b text, v text, w int, x set<text>, PRIMARY KEY (k, a, b))
    WITH CLUSTERING ORDER BY (a DESC, b ASC) AND compression = {'class': 'LZ4Compressor', 'chunk_length_in_kb': 1}`);
  const shape = shapeOf(table);
  const key = intKey(table, 1);

  const timestamp = fc.oneof(fc.integer({ min: -5, max: 20 }), fc.bigInt(1n - 2n ** 63n, 2n ** 63n - 1n).map(toLong));
  const second = fc.integer({ min: 1_700_000_000, max: 2_100_000_000 });
  const deletion = fc.record(
    { timestamp: fc.integer({ min: 0, max: 20 }), localDeletionTime: second },
    { noNullPrototype: true },
  );
  const cell = (value: fc.Arbitrary<string>, path: string | null = null) =>
    fc
      .tuple(fc.option(value), timestamp, fc.constantFrom(0, 60, 99), second)
      .map(([bytes, written, ttl, time]) =>
        bytes === null
          ? makeCell(null, written, 0, time, path)
          : makeCell(bytes, written, ttl, ttl ? time : NEVER, path),
      );
  const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined });
  const clustering = fc.tuple(fc.nat(12).map(fromInt32), fc.constantFrom('', 'a', 'b'));
  const set = fc
    .tuple(fc.option(deletion), cell(fc.constant(''), 'p'))
    .map(([gone, one]) => ({ deletion: gone, cells: [one] }));
  const text = fc.nat(3).map((size) => 'x'.repeat(size ** 7));
  const row = fc
    .tuple(
      clustering,
      fc.option(timestamp),
      fc.option(deletion),
      maybe(cell(text)),
      maybe(cell(fc.nat().map(fromInt32))),
      maybe(set),
    )
    .map(([values, written, gone, ...cells]) =>
      makeRow(values, written === null ? null : { timestamp: written, ttl: 0, localDeletionTime: NEVER }, gone, cells),
    );
  const bound = fc
    .tuple(clustering, fc.nat(2), fc.boolean())
    .map(([values, size, side]) => (side ? before : after)(values.slice(0, size)));
  const slice = fc
    .tuple(bound, bound)
    .map((ends) => ends.sort(shape.compare))
    .map(([start, end]) => ({ start, end }));
  const range = fc
    .tuple(slice, deletion)
    .map(([ends, gone]) => ({ ...ends, deletion: gone }))
    .filter(({ start, end }) => shape.compare(start, end) < 0);
  const selection = fc.record({
    slices: fc.array(slice, { maxLength: 4 }).map((slices) => normalizeSlices(shape, slices)),
    reversed: fc.boolean(),
  });

  it('reads back the same through any slices, in both directions, whatever the size of a block', async () => {
    const inputs = [
      fc.array(row, { minLength: 1, maxLength: 40, size: 'max' }),
      fc.array(range, { maxLength: 5 }),
      fc.array(selection, { minLength: 6 }),
    ] as const;
    const property = fc.asyncProperty(
      ...inputs,
      fc.constantFrom(1, 100, 4096, 65536),
      async (rows, ranges, selections, blockBytes) => {
        const buffer = new PartitionBuffer(key);
        const oldest = { timestamp: -9, localDeletionTime: 1_700_000_000 };
        buffer.apply(shape, { tableId: table.id, key, deletion: oldest, staticRow: null, rows, ranges });
        const sstable = await write(table, () => [buffer.read(shape, EVERY_ROW)], { blockBytes });
        await run(verifySSTable(sstable, table, pacer));
        for (const wanted of [EVERY_ROW, ...selections]) {
          const expected = flatten(buffer.read(shape, wanted));
          expect(flatten(sstable.read(table, key, wanted, null))).toEqual(expected);
          expect(flatten(sstable.read(table, key, wanted, new Trace(1)))).toEqual(expected);
        }
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 30 });
  });
});

describe('a file of many partitions', () => {
  const table = tableFromCql('CREATE TABLE t (k int PRIMARY KEY, v text) WITH min_index_interval = 16');
  const keys = numbered(table, 500)()
    .map((partition) => partition.key)
    .sort();

  it('goes from a place in the file to its key, and back', async () => {
    const sstable = await write(table, numbered(table, 500));
    expect(keys.map((_, ordinal) => sstable.keyAt(ordinal))).toEqual(keys);
    expect(keys.map((key) => sstable.ordinalOf(afterKey(key)))).toEqual(keys.map((_, ordinal) => ordinal + 1));
    expect([...itemsOf(sstable.keys(WHOLE_RING))]).toEqual(keys);
  });

  it('scans from any position', async () => {
    const sstable = await write(table, numbered(table, 500));
    for (const [from, to] of [
      [0, 1],
      [15, 17],
      [16, 32],
      [250, 499],
      [7, 7],
    ]) {
      const found = sstable.scan(table, { from: keys[from], to: keys[to] }, () => EVERY_ROW, null);
      expect([...itemsOf(found)].map((partition) => partition.key)).toEqual(keys.slice(from, to));
    }
  });

  it('keeps its caches within their bounds, and answers the same', async () => {
    const caches = new ReadCaches(20_000, 2000);
    const sstable = await write(table, numbered(table, 5000), { caches });
    expect(everything(sstable, table)).toHaveLength(5000);
    expect(keys.filter((key) => sstable.read(table, key, EVERY_ROW, null))).toHaveLength(500);
    expect(caches.chunks.size).toBeLessThanOrEqual(20_000);
    expect(caches.keys.size).toBeLessThanOrEqual(2000);
  });

  it('is not written at all if every partition is empty', async () => {
    expect(await write(table, () => [emptyPartition(keys[0])])).toBeNull();
  });
});

describe('the trace', () => {
  const table = tableFromCql('CREATE TABLE t (k int, c int, v text, PRIMARY KEY (k, c))');
  const eventsOf = (read: (trace: Trace) => unknown) => {
    const trace = new Trace(1);
    read(trace);
    return trace.finish().events;
  };

  it('shows the search of the summary, then the key cache', async () => {
    const sstable = await write(table, numbered(table, 1000));
    const read = (trace: Trace) => sstable.read(table, sstable.keyAt(300), EVERY_ROW, trace);
    const [lookup, rows] = eventsOf(read);
    const probes = [
      { entry: 3, wanted: 'before' },
      { entry: 1, wanted: 'after' },
      { entry: 2, wanted: 'after' },
    ];
    expect(lookup).toMatchObject({ outcome: 'found', search: { probes, ordinal: 256, entriesScanned: 45 } });
    expect(rows).toMatchObject({ chunksRead: 1, chunkCacheHits: 0 });
    expect(eventsOf(read)).toMatchObject([
      { outcome: 'key-cache', search: null },
      { chunksRead: 0, chunkCacheHits: 1 },
    ]);
  });

  it('shows that the filter lets through about one absent key in a hundred', async () => {
    const sstable = await write(table, numbered(table, 1000));
    for (let key = 1000; key < 11_000; key++)
      expect(sstable.read(table, intKey(table, key), EVERY_ROW, null)).toBeNull();
    expect(sstable.lookups.falsePositives).toBeGreaterThan(50);
    expect(sstable.lookups.falsePositives).toBeLessThan(150);
  });

  it.each([false, true])('shows that one row of a wide partition costs one block (reversed: %s)', async (reversed) => {
    const sstable = await write(table, numbered(table, 1, 10_000), { blockBytes: 4096 });
    const selection = { slices: [sliceAround([fromInt32(7777)])], reversed };
    const [, rows] = eventsOf((trace) => flatten(sstable.read(table, sstable.first, selection, trace)));
    expect(rows).toMatchObject({ blocks: 51, blocksRead: 1, rowsRead: 1, chunksRead: 1 });
  });
});
