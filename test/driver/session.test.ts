import 'fake-indexeddb/auto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as inNode from '../../src/cli/library';
import * as inBrowser from '../../src/driver';
import { KEYSPACE } from '../support/session';

const { ErrorCode, open } = inBrowser;
const TABLE = `${KEYSPACE}; USE ks; CREATE TABLE t (k int, c int, v text, PRIMARY KEY (k, c));`;
const INSERT = 'INSERT INTO t (k, c, v) VALUES (?, ?, ?)';

async function filled(count: number) {
  const session = await open();
  await session.executeScript(TABLE);
  for (let c = 0; c < count; c++) await session.execute(INSERT, [1, c, `v${c}`]);
  return session;
}

describe('paging', () => {
  test('rows are the first page, and iteration walks them all, as often as asked', async () => {
    const result = await (await filled(6)).execute('SELECT c FROM t WHERE k = ?', [1], { pageSize: 2 });
    expect(result.rows).toEqual([{ c: 0 }, { c: 1 }]);
    for (const _ of [1, 2]) {
      const seen = [];
      for await (const { c } of result) seen.push(c);
      expect(seen).toEqual([0, 1, 2, 3, 4, 5]);
    }
  });

  test('a saved state resumes', async () => {
    const session = await filled(3);
    const { pagingState } = await session.execute('SELECT c FROM t', [], { pageSize: 2 });
    const rest = await session.execute('SELECT c FROM t', [], { pageSize: 2, pagingState });
    expect(rest).toMatchObject({ rows: [{ c: 2 }], pagingState: null });
  });
});

test('statements run in the order of their calls, against the schema and keyspace of their turn', async () => {
  const session = await filled(1);
  const values = [1, 2, 3.5];
  const pending = [
    session.execute('DROP TABLE t'),
    session.execute('CREATE TABLE t (k bigint, c float, v double, PRIMARY KEY (k, c))'),
    session.execute(INSERT, values),
    session.execute('SELECT * FROM t'),
  ];
  values.fill(0);
  expect((await Promise.all(pending))[3].rows).toEqual([{ k: 1n, c: 2, v: 3.5 }]);
  await session.executeScript(
    `${KEYSPACE.replace('ks', 'other')}; CREATE TABLE other.t (k text PRIMARY KEY, c text, v text)`,
  );
  await session.execute(INSERT, [1, 2, 3]);
  await session.execute('USE other');
  await session.execute(INSERT, ['a', 'b', 'c']);
  expect((await session.execute('SELECT * FROM t')).rows).toEqual([{ k: 'a', c: 'b', v: 'c' }]);
});

test('any column name is a plain key', async () => {
  const [row] = (await (await filled(1)).execute('SELECT v AS "__proto__", c AS constructor FROM t')).rows;
  expect(Object.entries(row)).toEqual([
    ['__proto__', 'v0'],
    ['constructor', 0],
  ]);
  expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
});

test('a selected list may hold null', async () => {
  expect((await (await filled(1)).execute('SELECT [c, ttl(v)] AS l FROM t')).rows).toEqual([{ l: [0, null] }]);
});

test.each([
  [[1, 1.5, 'a'], undefined, 'Value 2, for c, is wrong'],
  [[1, 2 ** 31, 'a'], undefined, 'bigint would hold'],
  [[1, 1, 5], undefined, 'takes a string, not 5'],
  [[1, 1], undefined, '3, not 2'],
  [{ k: 1, c: 1 }, undefined, 'v has no value'],
  [{ k: 1, c: 1, v: 'a', w: 1 }, undefined, 'named w'],
  ['abc', undefined, 'as an array'],
  [[1, 1, 'a'], { pageSize: -1 }, 'pageSize'],
  [[1, 1, 'a'], { pagingState: 'xyz' }, 'pagingState'],
  [[1, 1, 'a'], { consistency: 'MOST' }, 'MOST'],
  [[1, 1, 'a'], { timestamp: 0.5 }, 'timestamp'],
])('%j with %j is refused, and writes nothing', async (values, options, message) => {
  const session = await filled(0);
  await expect(session.execute(INSERT, values, options)).rejects.toThrow(message);
  expect((await session.execute('SELECT * FROM t')).rows).toEqual([]);
});

test('a script stops at its first error, which points into the script', async () => {
  const session = await filled(0);
  const script = `INSERT INTO t (k, c) VALUES (1, 1);\nINSERT INTO t (k, c) VALUES (1, '2');\nINSERT INTO t (k, c) VALUES (1, 3);`;
  const { code, span, fix } = await session.executeScript(script).catch((error) => error);
  expect([code, script.slice(span.start, span.end), fix.span]).toEqual([ErrorCode.invalid, "'2'", span]);
  expect((await session.execute('SELECT c FROM t')).rows).toEqual([{ c: 1 }]);
});

describe('keeping data', () => {
  async function expectKept(library: typeof inBrowser, data: string) {
    const first = await library.open({ data });
    await first.executeScript(TABLE);
    await first.execute(INSERT, [1, 1, 'kept']);
    await expect(library.open({ data })).rejects.toThrow();
    await first.close();
    await expect(first.execute('SELECT * FROM t')).rejects.toThrow('closed');
    const second = await library.open({ data });
    expect((await second.execute('SELECT v FROM ks.t')).rows).toEqual([{ v: 'kept' }]);
    await second.close();
  }

  test('in a folder', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'cassette-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    await expectKept(inNode, folder);
  });

  test('in IndexedDB, under a lock', async () => {
    const held = new Set<string>();
    async function request(name: string, _options: unknown, work: (lock: object | null) => unknown) {
      if (held.has(name)) return work(null);
      held.add(name);
      await work({});
      held.delete(name);
    }
    vi.stubGlobal('navigator', { locks: { request } });
    onTestFinished(() => void vi.unstubAllGlobals());
    await expectKept(inBrowser, 'notes');
  });

  test('a misspelt option is refused, where it would have meant memory', async () => {
    await expect(open({ dat: 'notes' })).rejects.toThrow('no option dat');
    await expect(open('notes')).rejects.toThrow('takes an object');
  });
});

test('Node and browsers get the same names', () => {
  expect(Object.keys(inNode).sort()).toEqual(Object.keys(inBrowser).sort());
  expect(Object.keys(inNode)).toEqual(expect.arrayContaining(['CqlError', 'Decimal', 'ErrorCode', 'open']));
});
