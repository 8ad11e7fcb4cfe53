import { expect, test } from 'vitest';
import { NATIVE_KINDS } from '../../../src/cql/types/type';
import { validateValue } from '../../../src/cql/types/validate';
import { openSession } from '../../support/session';

const KEY_TYPES = [
  ...NATIVE_KINDS.filter((kind) => !['counter', 'duration', 'boolean'].includes(kind)),
  'frozen<set<text>>',
  'frozen<map<int, boolean>>',
  'tuple<boolean, int>',
  'frozen<address>',
  'vector<float, 3>',
];
const ADDRESS = 'CREATE TYPE address (city text, zip int);';

async function sizes(s, table = 't') {
  return [(await s.rows(`SELECT * FROM ${table}`)).length, (await s.rows(`SELECT DISTINCT p FROM ${table}`)).length];
}

test.each(KEY_TYPES)('keys of type %s never collide', async (type) => {
  const s = await openSession();
  await s.run(`${ADDRESS} CREATE TABLE t (p ${type}, c ${type}, PRIMARY KEY (p, c));
    GENERATE 401 ROWS INTO t PARTITIONS 200;`);
  expect(await sizes(s)).toEqual([401, 200]);
  await s.run('TRUNCATE t; GENERATE 250 ROWS INTO t PARTITIONS 1');
  expect(await sizes(s)).toEqual([250, 1]);
});

test.each(['status', 'email', 'name', 'city'])('a key named %s outlasts its vocabulary', async (name) => {
  const s = await openSession();
  await s.run(`CREATE TABLE t (${name} text PRIMARY KEY); GENERATE 2000 ROWS INTO t`);
  expect(await s.rows('SELECT count(*) FROM t')).toEqual([['2000']]);
});

test('every column gets a valid value', async () => {
  const types = [
    ...KEY_TYPES,
    'duration',
    'boolean',
    'list<int>',
    'set<timeuuid>',
    'map<text, frozen<list<address>>>',
    'address',
  ];
  const s = await openSession();
  const { result } = await s.run(`${ADDRESS}
    CREATE TABLE t (p int, c int, s text STATIC, ${types.map((type, n) => `v${n} ${type}`).join()}, PRIMARY KEY (p, c));
    GENERATE 50 ROWS INTO t; nodetool flush ks t
    SELECT * FROM t`);
  expect(result.rows).toHaveLength(50);
  expect(result.rows.flat()).not.toContain(null);
  for (const row of result.rows) row.forEach((value, n) => validateValue(result.columns[n].type, value));
});

test('values suit the names of their columns', async () => {
  const s = await openSession();
  await s.run(
    'CREATE TABLE t (id int, month int, age int, "eMail" text, PRIMARY KEY ((id, month))); GENERATE 5000 ROWS INTO t',
  );
  const [[count, month, youngest, oldest]] = await s.rows('SELECT count(*), max(month), min(age), max(age) FROM t');
  expect([count, month, youngest, oldest]).toEqual(['5000', '12', '18', '79']);
  expect((await s.rows('SELECT "eMail" FROM t LIMIT 1'))[0][0]).toMatch(/^'[a-z]+\.[a-z]+@example\.com'$/);
});

test('a seed gives the same rows in any database at any time', async () => {
  async function rowsOf(options, suffix) {
    const s = await openSession(options);
    await s.run(`CREATE TABLE t (p uuid, c timeuuid, v text, PRIMARY KEY (p, c)); GENERATE 9 ROWS INTO t ${suffix}`);
    return s.rows('SELECT * FROM t');
  }
  const elsewhere = { seed: 2, now: () => 1_800_000_000_000 };
  expect(await rowsOf({}, 'SEED 7')).toEqual(await rowsOf(elsewhere, 'SEED 7'));
  expect(await rowsOf({}, '')).toEqual(await rowsOf({}, ''));
  expect(await rowsOf({}, '')).not.toEqual(await rowsOf({ seed: 2 }, ''));
});

test('counters and views are filled too', async () => {
  const s = await openSession();
  await s.run(`CREATE TABLE n (p int PRIMARY KEY, hits counter); CREATE TABLE t (p int, c int, PRIMARY KEY (p, c));
    CREATE MATERIALIZED VIEW v AS SELECT * FROM t WHERE p IS NOT NULL AND c IS NOT NULL PRIMARY KEY (c, p);
    GENERATE 30 ROWS INTO n; GENERATE 100 ROWS INTO t`);
  expect(await s.rows('SELECT count(hits) FROM n')).toEqual([['30']]);
  expect(await sizes(s)).toEqual([100, 10]);
  expect(await s.rows('SELECT count(*) FROM v')).toEqual([['100']]);
});

test.each([
  ['p boolean, c boolean, PRIMARY KEY (p, c)', '5 ROWS INTO t', 'only 4 different values'],
  ['p int PRIMARY KEY', '5 ROWS INTO t PARTITIONS 2', 'at least 5 partitions'],
  ['p int PRIMARY KEY', '2000001 ROWS INTO t', 'from 1 to 2000000'],
  ['p int PRIMARY KEY, v vector<float, 1000>', '1000000 ROWS INTO t', '500 MB'],
])('with (%s), GENERATE %s is refused', async (columns, rest, message) => {
  const s = await openSession();
  await expect(s.run(`CREATE TABLE t (${columns}); GENERATE ${rest}`)).rejects.toThrow(message);
  expect(await s.rows('SELECT * FROM t')).toEqual([]);
});

test('cancelling keeps exactly the rows that progress had counted', async () => {
  const s = await openSession();
  await s.run('CREATE TABLE t (p int PRIMARY KEY, v text)');
  let done;
  const generating = s.engine.script(
    (executor) => executor.execute({ cql: 'GENERATE 2000000 ROWS INTO ks.t' }),
    (progress) => {
      done = progress.done;
      if (done > 0) s.engine.cancel();
    },
  );
  await expect(generating).rejects.toThrow('cancelled');
  expect(await s.rows('SELECT count(*), count(v) FROM t')).toEqual([[String(done), String(done)]]);
});
