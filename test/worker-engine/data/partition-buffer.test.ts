import { expect, test } from 'vitest';
import { fromInt32 } from '../../../src/cql/bytes';
import { PartitionBuffer } from '../../../src/worker-engine/data/partition-buffer';
import { itemsOf, makeRow, NEVER } from '../../../src/worker-engine/data/rows';
import { shapeOf } from '../../../src/worker-engine/data/shape';
import { WHOLE_PARTITION } from '../../../src/worker-engine/data/slices';
import { tableFromCql } from '../../../src/worker-engine/schema/define-table';

test('rows written twice over in a scattered order are read in order, each at its latest', () => {
  const shape = shapeOf(tableFromCql('CREATE TABLE ks.t (k int, c int, PRIMARY KEY (k, c))'));
  const rowAt = (c: number, timestamp: number) =>
    makeRow([fromInt32(c)], { timestamp, ttl: 0, localDeletionTime: NEVER }, null, []);
  const count = 10_000;
  const buffer = new PartitionBuffer('');
  for (let n = 0; n < 2 * count; n++) {
    const rows = [rowAt((n * 7919) % count, n < count ? 1 : 2)];
    buffer.apply(shape, { deletion: null, staticRow: null, rows, ranges: [] });
  }
  const { rows } = buffer.read(shape, { slices: WHOLE_PARTITION, reversed: false });
  expect([...itemsOf(rows)]).toEqual(Array.from({ length: count }, (_, c) => rowAt(c, 2)));
});
