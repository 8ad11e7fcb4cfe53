import { afterEach, expect, test, vi } from 'vitest';
import { TimeoutError } from '../../src/driver';
import { Session } from '../../src/driver/session';
import { openSession } from '../support/session';
import { all, INSERT, opened } from './support';

const SCAN = 'SELECT c FROM t';
const eventOf = (page, type) => page.trace.events.find((event) => event.type === type);

async function pagesOf(first) {
  const pages = [];
  for (let page = first; page; page = await page.nextPage()) pages.push(page);
  return pages;
}

/** With its lazily loaded code in place, so that only timers make it wait. */
async function onFakeTime(rows) {
  const session = await opened({ rows });
  await all(await session.executeContinuously(SCAN));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  return session;
}

afterEach(() => void vi.useRealTimers());

test('it gives the rows that plain paging does, once', async () => {
  const session = await opened({ rows: 25 });
  const result = await session.executeContinuously(SCAN, null, { pageSize: 3, maxEnqueuedPages: 1 });
  expect(await all(result)).toEqual((await session.execute(SCAN)).rows);
  await expect(all(result)).rejects.toThrow('only once');
  await expect(session.executeContinuously(INSERT, [1, 1, 'a'])).rejects.toThrow('Only a SELECT');
});

test('it runs ahead by a full queue and no further, and gives up on a reader that stalls', async () => {
  const session = await onFakeTime(30);
  const first = await session.executeContinuously(SCAN, null, { pageSize: 1, stallTimeout: 100 });
  await vi.waitFor(() => expect(vi.getTimerCount()).toBe(1), { interval: 1 });
  await vi.advanceTimersByTimeAsync(100);
  const seen = [];
  const reading = (async () => {
    for await (const { c } of first) seen.push(c);
  })();
  await expect(reading).rejects.toThrow('no page was taken for 100 ms');
  expect(seen).toEqual([0, 1, 2, 3]);
});

test('pages keep to the rate, and the trace shows the queue', async () => {
  const session = await onFakeTime(9);
  const first = await session.executeContinuously(SCAN, null, {
    pageSize: 1,
    pagesPerSecond: 10,
    maxPages: 3,
    trace: true,
  });
  const reading = pagesOf(first);
  await vi.waitFor(() => reading, { interval: 5 });
  const { pages, isLast } = eventOf((await reading)[2], 'page-streamed');
  expect([isLast, ...pages.map(({ waitedFor }) => waitedFor)]).toEqual([true, null, 'rate', 'rate']);
  expect(pages[2].readAt).toBeGreaterThanOrEqual(200);
});

test('a page in bytes is never over its size, unless it is one row', async () => {
  const session = await opened();
  for (let c = 0; c < 120; c++) await session.execute(INSERT, [1, c, 'x'.repeat(c === 50 ? 900 : c % 40)]);
  const pages = await pagesOf(
    await session.executeContinuously('SELECT v FROM t', null, { pageSize: 400, pageUnit: 'bytes' }),
  );
  const sizes = pages.map(({ rows }) => rows.reduce((total, { v }) => total + 4 + v.length, 0));
  expect(sizes.filter((size) => size > 400)).toEqual([904]);
  expect(pages.length).toBeLessThan(16);
  expect(pages.flatMap(({ rows }) => rows)).toEqual((await session.execute('SELECT v FROM t')).rows);
});

test('cancel, then resume', async () => {
  const session = await onFakeTime(20);
  const first = await session.executeContinuously(SCAN, null, { pageSize: 2 });
  first.cancel();
  first.cancel();
  await expect(first.nextPage()).rejects.toThrow('cancelled');
  for await (const row of await session.executeContinuously(SCAN, null, {
    pageSize: 2,
    pagingState: first.pagingState,
  })) {
    expect(row).toEqual({ c: 2 });
    break;
  }
  await vi.advanceTimersByTimeAsync(0);
  expect(vi.getTimerCount()).toBe(0);
});

test('it reads locally only at ONE on a replica, and the trace says which', async () => {
  const session = await opened({ nodes: 3, rows: 2 });
  const way = async (cql, values, options = {}) => {
    const page = await session.executeContinuously(cql, values, { trace: true, ...options });
    return [page.rows.length, eventOf(page, 'continuous-read').degradedBy, eventOf(page, 'message') !== undefined];
  };
  expect(await way(`${SCAN} WHERE k = ?`, [1])).toEqual([2, null, false]);
  expect(await way(`${SCAN} WHERE k = ?`, [1], { consistency: 'ALL' })).toEqual([2, 'consistency', true]);
  expect(await way(SCAN, null)).toEqual([2, 'not-a-replica', true]);
});

test('a page that does not come in time ends the stream', async () => {
  const { engine } = await openSession();
  const execute = (request) =>
    request.continuous && request.pagingState ? new Promise(() => {}) : engine.execute(request);
  const session = new Session({ execute });
  const first = await session.executeContinuously('SELECT * FROM system_schema.keyspaces', null, { pageSize: 1 });
  first.cancel();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const timed = await session.executeContinuously('SELECT * FROM system_schema.keyspaces', null, {
    pageSize: 1,
    timeout: 50,
  });
  const failure = timed.nextPage().catch((error) => error);
  await vi.advanceTimersByTimeAsync(50);
  expect(await failure).toBeInstanceOf(TimeoutError);
});
