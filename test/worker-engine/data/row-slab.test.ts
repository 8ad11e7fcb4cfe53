import { expect, test } from 'vitest';
import { RowSlab } from '../../../src/worker-engine/data/row-slab';
import { makeCell, makeLiveness, makeRow, NEVER, type Row, type Timestamp } from '../../../src/worker-engine/data/rows';

const cell = (value: string | null, timestamp: Timestamp = 5) => makeCell(value, timestamp, 0, NEVER, null);
const row = (cells: Row['cells'], timestamp: Timestamp = 5) => makeRow(['c'], makeLiveness(timestamp), null, cells);

test('rows come back as they went in, across pages', () => {
  const slab = new RowSlab(1);
  const rows = Array.from({ length: 3000 }, (_, n) => {
    const timestamp = 1_700_000_000_000_000 + (n % 2 ? n : -n) * 2 ** 30;
    return row([cell(`${n}`, timestamp), undefined, cell('', timestamp)].slice(0, n % 4), timestamp);
  });
  const addresses = rows.map((one) => slab.addRow(one)!);
  expect(addresses.map((address) => slab.rowAt(address))).toEqual(rows);
});

test.each([
  ['no liveness', makeRow(['c'], null, null, [cell('a')])],
  ['a deletion', makeRow(['c'], makeLiveness(5), { timestamp: 1, localDeletionTime: 1 }, [])],
  ['a TTL', makeRow(['c'], makeLiveness(5, 10, 100), null, [])],
  ['a cell with a TTL', row([makeCell('a', 5, 10, 100, null)])],
  ['a tombstone', row([cell(null)])],
  ['a cell of another time', row([cell('a', 6)])],
  ['a collection', row([{ deletion: null, cells: [cell('a')] }])],
  ['a timestamp beyond 2^53', row([], 2n ** 60n)],
  ['a timestamp whose difference from the first is beyond 2^53', row([], Number.MAX_SAFE_INTEGER)],
  ['more cells than a page', row(Array.from({ length: 1100 }, () => cell('a')))],
])('a row with %s is not taken', (_, unusual) => {
  const slab = new RowSlab(1);
  expect(slab.addRow(row([], -2))).toBe(0);
  expect(slab.addRow(unusual)).toBeNull();
});
