import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openSession, type TestSession } from '../../../support/session';

const BASE = 'CREATE TABLE t (k int, c int, a int, b int, s set<int>, PRIMARY KEY (k, c));';
const view = (name: string, columns: string, where: string, key: string) =>
  `CREATE MATERIALIZED VIEW ${name} AS SELECT ${columns} FROM t WHERE k IS NOT NULL AND ${where} PRIMARY KEY (${key});`;

type Row = Record<string, string>;
const isSet = (value: string) => !/^null$/i.test(value);
const VIEWS = [
  {
    name: 'by_a',
    columns: 'k, c, a, b, s',
    where: 'c IS NOT NULL AND a IS NOT NULL',
    key: 'a, k, c',
    holds: (row: Row) => isSet(row.a),
  },
  {
    name: 'by_b',
    columns: 'k, c, b',
    where: 'c > 0 AND b IS NOT NULL',
    key: '(c, k), b',
    holds: (row: Row) => isSet(row.b) && row.c !== '0',
  },
  { name: 'by_c', columns: 'k, c, a, b, s', where: 'c IS NOT NULL', key: 'c, k', holds: () => true },
];
const CREATE_VIEWS = VIEWS.map(({ name, columns, where, key }) => view(name, columns, where, key)).join('');

const small = fc.nat(2);
const value = fc.option(small).map(String);
/** `$` stands for a timestamp. */
const write = fc
  .tuple(fc.nat(1), small, value, value, small, fc.constantFrom('', '', ' AND TTL 5'))
  .chain(([k, c, a, b, n, ttl]) => {
    const row = `WHERE k = ${k} AND c = ${c}`;
    return fc.constantFrom(
      `INSERT INTO t (k, c, a, b) VALUES (${k}, ${c}, ${a}, ${b}) USING TIMESTAMP $${ttl};`,
      `INSERT INTO t (k, c) VALUES (${k}, ${c}) USING TIMESTAMP $${ttl};`,
      `UPDATE t USING TIMESTAMP $${ttl} SET a = ${a} ${row};`,
      `UPDATE t USING TIMESTAMP $${ttl} SET b = ${b} ${row};`,
      `UPDATE t USING TIMESTAMP $${ttl} SET s = s + {${n}} ${row};`,
      `UPDATE t USING TIMESTAMP $${ttl} SET s = {${n}} ${row};`,
      `DELETE s[${n}] FROM t USING TIMESTAMP $ ${row};`,
      `DELETE FROM t USING TIMESTAMP $ ${row};`,
      `DELETE FROM t USING TIMESTAMP $ WHERE k = ${k} AND c >= ${c};`,
      `DELETE FROM t USING TIMESTAMP $ WHERE k = ${k};`,
    );
  });
const step = fc.oneof(
  { weight: 8, arbitrary: write },
  fc.array(write, { minLength: 2, maxLength: 3 }).map((writes) => `BEGIN BATCH ${writes.join(' ')} APPLY BATCH;`),
  fc.constantFrom('nodetool flush', 'nodetool compact', 'CLOCK ADVANCE 3s;'),
);

async function expectViewsToEqualBase(session: TestSession) {
  const rows = (await session.rows('SELECT k, c, a, b, s FROM t')).map(([k, c, a, b, s]): Row => ({ k, c, a, b, s }));
  for (const { name, columns, holds } of VIEWS) {
    const expected = rows.filter(holds).map((row) => columns.split(', ').map((column) => row[column]));
    expect((await session.rows(`SELECT ${columns} FROM ${name}`)).sort(), name).toEqual(expected.sort());
  }
}

test(
  'a view equals its base, whenever it is made and in whatever order timestamps arrive',
  { timeout: 60_000 },
  async () => {
    const steps = fc.array(fc.tuple(step, fc.nat(8)), { minLength: 10, maxLength: 30 });
    await fc.assert(
      fc.asyncProperty(steps, fc.nat(9), async (script, madeAt) => {
        const session = await openSession();
        await session.run(BASE);
        let serial = 0;
        for (const [n, [text, lag]] of script.entries()) {
          if (n === madeAt) await session.run(CREATE_VIEWS);
          // No two are equal: after a tie, Cassandra's views differ from their base too.
          await session.run(text.replaceAll('$', () => String((n + 10 - lag) * 1000 + 2 * ++serial)));
          if (n >= madeAt) await expectViewsToEqualBase(session);
        }
      }),
      { seed: 5, numRuns: 30 },
    );
  },
);

test('a column that a view leaves out lends it its time to live', async () => {
  const session = await openSession();
  await session.run(`${BASE} ${view('v', 'k, c', 'c IS NOT NULL', 'c, k')}
    UPDATE t USING TTL 10 SET a = 1 WHERE k = 1 AND c = 2;
    UPDATE t USING TTL 20 SET b = 1 WHERE k = 1 AND c = 2;
    CLOCK ADVANCE 15s;`);
  expect(await session.rows('SELECT * FROM v')).toEqual([['2', '1']]);
  await session.run('CLOCK ADVANCE 5s;');
  expect(await session.rows('SELECT * FROM v')).toEqual([]);
});

test('an ended entry stays dead after its liveness has been purged', async () => {
  const session = await openSession();
  await session.run(`${BASE} ${CREATE_VIEWS}
    INSERT INTO t (k, c, a, b) VALUES (1, 1, 1, 1);
    UPDATE t SET a = 2 WHERE k = 1 AND c = 1;
    nodetool flush
    CLOCK ADVANCE 11d;
    nodetool compact
  `);
  expect(await session.rows('SELECT a, b FROM by_a')).toEqual([['2', '1']]);
});

test('a row too long for a view fails its write, or the build, and leaves nothing behind', async () => {
  const session = await openSession();
  const create = view('v', '*', 'a IS NOT NULL', 'a, k');
  const insert = `INSERT INTO t (k, a) VALUES (1, '${'x'.repeat(70_000)}');`;
  await session.run(`CREATE TABLE t (k int PRIMARY KEY, a text); ${insert}`);
  await expect(session.run(create)).rejects.toThrow('longer than 65535 bytes');
  await expect(session.rows('SELECT * FROM v')).rejects.toThrow('does not exist');

  await session.run(`TRUNCATE t; ${create}`);
  await expect(session.run(insert)).rejects.toThrow('longer than 65535 bytes');
  expect(await session.rows('SELECT k FROM t')).toEqual([]);
});

test('a field that a view filters by cannot be renamed from under it', async () => {
  const session = await openSession();
  await session.run(`CREATE TYPE p (x int, y int); CREATE TABLE t (k int, c frozen<p>, PRIMARY KEY (k, c));
    ${view('v', '*', 'c = {x: 1}', 'c, k')} ALTER TYPE p RENAME y TO z;`);
  await expect(session.run('ALTER TYPE p RENAME x TO w')).rejects.toThrow('view ks.v');
  await session.run('INSERT INTO t (k, c) VALUES (1, {x: 1}); INSERT INTO t (k, c) VALUES (2, {x: 2});');
  expect(await session.rows('SELECT k FROM v')).toEqual([['1']]);
});

test('a large table is built into its view in full', async () => {
  const session = await openSession();
  const numbers = Array.from({ length: 35 }, (_, n) => n).join();
  await session.run(`${BASE} UPDATE t SET a = 1 WHERE k IN (${numbers}) AND c IN (${numbers}); ${CREATE_VIEWS}`);
  expect(await session.rows('SELECT count(*) FROM by_a WHERE a = 1')).toEqual([['1225']]);
});

test.each([
  'k = null AND c IS NOT NULL',
  'k IN (1, null) AND c IS NOT NULL',
  'k = 1 AND c = null',
  'k = 1 AND c > null',
])('a view WHERE %s is refused, and its base stays writable', async (where) => {
  const session = await openSession();
  await session.run(BASE);
  const create = `CREATE MATERIALIZED VIEW v AS SELECT * FROM t WHERE ${where} PRIMARY KEY (c, k)`;
  await expect(session.execute(create)).rejects.toThrow('cannot be null');
  expect(await session.rows('SELECT view_name FROM system_schema.views')).toEqual([]);
  await session.run('INSERT INTO t (k, c) VALUES (1, 1);');
});
