import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromInt32 } from '../../../src/cql/bytes';
import { PartitionBuffer } from '../../../src/worker-engine/data/partition-buffer';
import { RowSlab } from '../../../src/worker-engine/data/row-slab';
import { itemsOf, makeRow, NEVER } from '../../../src/worker-engine/data/rows';
import { shapeOf } from '../../../src/worker-engine/data/shape';
import { WHOLE_PARTITION } from '../../../src/worker-engine/data/slices';
import { tableFromCql } from '../../../src/worker-engine/schema/define-table';

const shape = shapeOf(tableFromCql('CREATE TABLE ks.t (k int, c int, PRIMARY KEY (k, c))'));
const rowAt = (c: number, timestamp: number) =>
  makeRow([fromInt32(c)], { timestamp, ttl: 0, localDeletionTime: NEVER }, null, []);

test('rows written twice over in a scattered order are read in order, each at its latest', () => {
  const count = 10_000;
  const buffer = new PartitionBuffer('');
  for (let n = 0; n < 2 * count; n++) {
    const rows = [rowAt((n * 7919) % count, n < count ? 1 : 2)];
    buffer.apply(shape, { deletion: null, staticRow: null, rows, ranges: [] });
  }
  const { rows } = buffer.read(shape, { slices: WHOLE_PARTITION, reversed: false });
  expect([...itemsOf(rows)]).toEqual(Array.from({ length: count }, (_, c) => rowAt(c, 2)));
});

test('rows and slab addresses may come in any order, with reads between', () => {
  const write = fc.record({ c: fc.nat(40), timestamp: fc.nat(5), inSlab: fc.boolean() });
  const property = fc.property(fc.array(fc.array(write, { maxLength: 60, size: 'max' })), (batches) => {
    const slab = new RowSlab(1);
    const buffer = new PartitionBuffer('', slab);
    const latest: number[] = [];
    for (const batch of batches) {
      for (const { c, timestamp, inSlab } of batch) {
        buffer.addRow(shape, inSlab ? slab.addRow(rowAt(c, timestamp)) : rowAt(c, timestamp));
        latest[c] = Math.max(latest[c] ?? 0, timestamp);
      }
      const { rows } = buffer.read(shape, { slices: WHOLE_PARTITION, reversed: false });
      expect([...itemsOf(rows)]).toEqual(latest.flatMap((timestamp, c) => rowAt(c, timestamp)));
    }
  });
  fc.assert(property, { seed: 1 });
});
