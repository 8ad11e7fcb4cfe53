import { expect, onTestFinished, test, vi } from 'vitest';
import {
  codecs,
  constantSpeculation,
  ErrorCode,
  neverRetry,
  NoNodeAvailableError,
  statement,
  TimeoutError,
} from '../../src/driver';
import { Session } from '../../src/driver/session';
import { openSession } from '../support/session';
import { INSERT, opened } from './support';

const READ = 'SELECT v FROM t WHERE k = ?';
const inOrder = ({ nodes }) => nodes;

function watch(session) {
  const tried = [];
  session.onRequest(({ node, consistency }) => tried.push(`${node.id} ${consistency}`));
  return tried;
}

test("by default a statement goes to each of its key's replicas in turn, as the ring places them", async () => {
  const session = await opened({ nodes: 5, factor: 2 });
  for (const k of [1, 2, 3, 4]) {
    const endpoints = (await session.execute(`nodetool getendpoints ks t ${k}`)).text.trim().split('\n');
    const results = [await session.execute(READ, [k], { trace: true }), await session.execute(READ, [k])];
    expect(results.map(({ node }) => node.address).sort()).toEqual(endpoints.toSorted());
    expect(results[0].trace.events[0].node).toBe(results[0].node.id);
    expect((await session.replicas('ks', codecs.int.serialize(k))).map(({ address }) => address)).toEqual(endpoints);
  }
  const ids = new Set();
  for (let n = 0; n < 5; n++) ids.add((await session.execute('SELECT * FROM t')).node.id);
  expect(ids.size).toBe(5);
});

test('a composite key routes the same whether it is bound or given', async () => {
  const session = await opened({ nodes: 6 });
  await session.execute('CREATE TABLE two (a text, b int, PRIMARY KEY ((a, b)))');
  for (const b of [1, 2, 3]) {
    const bound = await session.execute('SELECT * FROM two WHERE b = ? AND a = ?', [b, 'ab']);
    const routingKey = [codecs.text.serialize('ab'), codecs.int.serialize(b)];
    const given = await session.execute('SELECT * FROM two', null, { routingKey });
    const { text } = await session.execute(`nodetool getendpoints ks two ab:${b}`);
    expect([bound.node.address, given.node.address]).toEqual([text.trim(), text.trim()]);
  }
});

test('a node that is down is known, and passed over even for a write that is not idempotent', async () => {
  const session = await opened({ nodes: 3, factor: 3 });
  await session.execute('RING STOP 2');
  expect((await session.nodes()).map(({ up }) => up)).toEqual([true, false, true]);
  const loadBalancing = ({ nodes }) => nodes.slice(1);
  expect((await session.execute(INSERT, [1, 1, 'a'], { loadBalancing, retry: neverRetry })).node.id).toBe(3);
  await expect(session.execute(READ, [1], { loadBalancing: () => [] })).rejects.toThrow(NoNodeAvailableError);
});

test('unavailable is tried once more, and only a policy of your own lowers the level', async () => {
  const session = await opened({ nodes: 3, factor: 3 });
  await session.execute('RING STOP 3');
  const tried = watch(session);
  const read = statement(READ, [1], { consistency: 'ALL', loadBalancing: inOrder, tag: 'lenient' });
  await expect(session.execute(read)).rejects.toMatchObject({ code: ErrorCode.unavailable });
  const retry = ({ statement }) => statement.options.tag === 'lenient' && { action: 'retry', consistency: 'TWO' };
  await session.execute(read.with({ retry }));
  expect((await session.execute(read.with({ retry: () => ({ action: 'ignore' }) }))).rows).toEqual([]);
  expect(tried).toEqual(['1 ALL', '2 ALL', '1 ALL', '1 TWO', '1 ALL']);
  expect(session.metrics.retries).toBe(2);
});

test('the policy hears of a write timeout only if the write is idempotent', async () => {
  const session = await opened({ nodes: 3, factor: 3 });
  await session.execute('RING DROP WRITES 3');
  const retry = vi.fn(() => ({ action: 'next' }));
  const write = statement(INSERT, [1, 1, 'a'], { consistency: 'ALL', retry });
  await expect(session.execute(write)).rejects.toMatchObject({ code: ErrorCode.writeTimeout });
  expect(retry).not.toHaveBeenCalled();
  const { errors } = await session.execute(write.with({ idempotent: true })).catch((error) => error);
  expect([errors.size, retry.mock.calls[0][0].kind]).toEqual([3, 'writeTimeout']);
});

test('a slow node of the ring is outrun or timed out, but only by an idempotent statement', async () => {
  const session = await opened({ nodes: 3, factor: 3 });
  await session.executeScript('RING SLOW 1 BY 1s; RING SLOW 2 BY 900ms');
  const read = statement(READ, [1], { loadBalancing: inOrder, idempotent: true });
  const winner = async (options) => (await session.execute(read.with(options))).node.id;
  expect(await winner({ speculative: constantSpeculation(200, 2) })).toBe(3);
  expect(await winner({ speculative: constantSpeculation(200, 1) })).toBe(1);
  expect(await winner({ speculative: constantSpeculation(50, 1) })).toBe(2);
  expect(await winner({ speculative: constantSpeculation(50, 2), idempotent: false })).toBe(1);
  expect(await winner({ timeout: 950 })).toBe(2);
  await expect(winner({ timeout: 950, idempotent: false })).rejects.toThrow(TimeoutError);
  expect(session.metrics).toMatchObject({ speculativeExecutions: 4, timeouts: 2 });
});

test('over a connection that really waits, executions start on time and the first answer wins', async () => {
  const { engine, run } = await openSession();
  await run('RING NODES 3');
  const sent = [];
  const session = new Session({
    readMetadata: (request) => engine.execute(request),
    execute: (request) => (sent.push(request.coordinator) < 3 ? new Promise(() => {}) : engine.execute(request)),
  });
  await session.nodes();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const options = { loadBalancing: inOrder, idempotent: true, speculative: constantSpeculation(200, 5) };
  const pending = session.execute('SELECT key FROM system.local', null, options);
  await vi.advanceTimersByTimeAsync(399);
  expect(sent).toEqual([1, 2]);
  await vi.advanceTimersByTimeAsync(1);
  expect([(await pending).node.id, vi.getTimerCount()]).toEqual([3, 0]);
});
