import { expect, test } from 'vitest';
import { Random } from '../../../src/worker-engine/host/random';
import { Pacer, runTask } from '../../../src/worker-engine/host/task';
import { firstInOrder } from '../../../src/worker-engine/query/select/sorting';

const random = new Random(1);
const items = Array.from({ length: 5000 }, (_, place) => ({ rank: random.below(50), place }));
const byRank = (a, b) => a.rank - b.rank;

test.each([1, 700, 3000, 10_000])('the first %i are those of a stable sort', async (limit) => {
  const pacer = new Pacer();
  expect(await runTask(firstInOrder(items, byRank, limit, pacer), pacer)).toEqual(
    items.toSorted(byRank).slice(0, limit),
  );
});

test('a long sort can be cancelled', async () => {
  const pacer = Object.assign(new Pacer(), { isCancelled: true, overdue: () => true });
  await expect(runTask(firstInOrder(items, byRank, 10, pacer), pacer)).rejects.toThrow('cancelled');
});
