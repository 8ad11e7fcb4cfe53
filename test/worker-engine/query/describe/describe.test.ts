/** The .txt fixtures are what Cassandra 5.0.9 answers for fixtures/schema.cql, with table ids left out. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { toText } from '../../../../src/cql/bytes';
import { ErrorCode } from '../../../../src/cql/errors';
import type { RowsResult } from '../../../../src/cql/requests';
import { openSession, type TestSession } from '../../../support/session';

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

async function opened() {
  const session = await openSession();
  await session.run(fixture('schema.cql'));
  return session;
}

async function described(session: TestSession, cql: string, request = {}) {
  const { rows } = (await session.execute(cql, request)).result as RowsResult;
  return rows.map((row) => row.map((cell) => toText(cell!)));
}

const asFixture = (rows: string[][]) =>
  rows
    .map((row) => `${row.slice(0, 3).join(' | ')}\n${row[3]}\n`)
    .join('\n')
    .replace(/ID = [-\w]+/g, 'ID = ?');

test('a keyspace and a table with its internals are described as Cassandra describes them', async () => {
  const session = await opened();
  expect(asFixture(await described(session, 'DESCRIBE KEYSPACE ks'))).toBe(fixture('keyspace.txt'));
  expect(asFixture(await described(session, 'DESCRIBE TABLE "T" WITH INTERNALS'))).toBe(fixture('internals.txt'));
});

test('the output makes the same schema again', async () => {
  const original = await described(await opened(), 'DESCRIBE SCHEMA WITH INTERNALS');
  const copy = await openSession({ strict: true, seed: 2 });
  await copy.run(`DROP KEYSPACE ks; ${original.map((row) => row[3]).join('\n')}`);
  expect(await described(copy, 'DESCRIBE SCHEMA WITH INTERNALS')).toEqual(original);
});

test.each([
  ['DESCRIBE TABLES', 'table b, table "T"'],
  ['DESCRIBE TYPES', 'type "A", type z'],
  ['DESCRIBE FUNCTIONS', ''],
  ['DESCRIBE ONLY KEYSPACE', 'keyspace ks'],
  ['DESCRIBE b', 'table b, materialized_view v'],
  ['DESCRIBE ks."I"', 'index "I"'],
  ['DESCRIBE INDEX a', 'index a'],
  ['DESCRIBE v', 'materialized_view v'],
  ['DESCRIBE MATERIALIZED VIEW v', 'materialized_view v'],
  ['DESCRIBE TYPE z', 'type z'],
  ['DESCRIBE system_virtual_schema', 'keyspace system_virtual_schema, table columns, table keyspaces, table tables'],
])('%s', async (cql, expected) => {
  const rows = await described(await opened(), cql);
  expect(rows.map(([, type, name]) => `${type} ${name}`).join(', ')).toBe(expected);
});

test.each(['TABLE v', 'MATERIALIZED VIEW b', 'z', 'FUNCTION now', 'KEYSPACE nowhere'])(
  'DESCRIBE %s finds nothing',
  async (what) => {
    await expect((await opened()).execute(`DESCRIBE ${what}`)).rejects.toMatchObject({ code: ErrorCode.invalid });
  },
);

test('the cluster has owners only when a keyspace is in use', async () => {
  const session = await opened();
  expect(await described(session, 'DESCRIBE CLUSTER', { keyspace: undefined })).toEqual([
    ['Test Cluster', 'Murmur3Partitioner', 'DynamicEndpointSnitch'],
  ]);
  expect((await session.rows('DESCRIBE CLUSTER'))[0][3]).toContain("['/127.0.0.1:7000']");
});

test('pages add up to the whole, and a cursor is good for one schema only', async () => {
  const session = await opened();
  const pages = await session.pages('DESCRIBE KEYSPACE', { pageSize: 4 });
  expect(pages.map((page) => page.length)).toEqual([4, 4, 0]);
  expect(pages.flat()).toEqual(await session.rows('DESCRIBE KEYSPACE'));

  const { pagingState } = (await session.execute('DESCRIBE KEYSPACE', { pageSize: 4 })).result as RowsResult;
  await session.run('ALTER TABLE b ADD w int');
  await expect(session.execute('DESCRIBE KEYSPACE', { pagingState: pagingState! })).rejects.toThrow(
    'schema has changed',
  );
  await expect(session.execute('DESCRIBE KEYSPACE', { pagingState: 'xx' })).rejects.toMatchObject({
    code: ErrorCode.protocol,
  });
});
