import { beforeAll, expect, test } from 'vitest';
import { ErrorCode } from '../../../src/cql/errors';
import { openSession } from '../../support/session';

let session;
const run = (cql) => session.engine.execute({ cql, keyspace: 'shop' });
const refusal = (cql) =>
  run(cql).then(
    () => expect.unreachable(`${cql} was accepted`),
    (error) => error,
  );
const mended = (cql, { span, text }) => cql.slice(0, span.start) + text + cql.slice(span.end);

beforeAll(async () => {
  session = await openSession();
  await session.run(`
    CREATE KEYSPACE shop WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};
    CREATE TABLE shop.t (city text, store int, day int, hour int, price int, note text, tags set<text>,
      sizes map<text, int>, fixed frozen<list<int>>, owner text STATIC, PRIMARY KEY ((city, store), day, hour));
    CREATE TABLE shop.hits (page text PRIMARY KEY, n counter);`);
});

const KEY = "city = 'Oslo' AND store = 1";
const ROW = `${KEY} AND day = 1 AND hour = 1`;

// The statement, the text that is marked, the rule, and from the hint the reason and the way out.
test.each([
  [
    'SELECT * FROM t WHERE price = 5',
    'price = 5',
    /price is not in the primary key/,
    /every row of the table.*CREATE INDEX ON t \(price\)/,
  ],
  [`SELECT * FROM t WHERE ${KEY} AND price = 5`, 'price = 5', /ALLOW FILTERING/, /every row of the partition/],
  ["SELECT * FROM t WHERE city = 'Oslo'", "city = 'Oslo'", /store is missing/, /hash of its whole key.*Add store = /],
  ["SELECT * FROM t WHERE city = 'Oslo' AND store > 1", 'store > 1', /only with = or IN/, /hash.*token\(city, store\)/],
  ['SELECT * FROM t WHERE day = 1', 'day = 1', /partition key is not given/, /only within a partition.*Add city = /],
  [
    `SELECT * FROM t WHERE ${KEY} AND hour = 9`,
    'hour = 9',
    /day, which comes before it, is not restricted/,
    /sorted by \(day, hour\).*Give day = /,
  ],
  [`SELECT * FROM t WHERE ${KEY} AND day > 1 AND hour = 9`, 'hour = 9', /restricted by a range/, /not side by side/],
  [
    'SELECT * FROM t ORDER BY day',
    'day',
    /ORDER BY needs the partition key/,
    /order of their hashes.*Add WHERE city = /,
  ],
  [
    `SELECT * FROM t WHERE ${KEY} ORDER BY price`,
    'price',
    /only on clustering columns/,
    /day ASC, hour ASC.*clustered by price/,
  ],
  [`SELECT * FROM t WHERE ${KEY} ORDER BY hour`, 'hour', /must follow the order/, /only where = fixes it/],
  ["SELECT * FROM t WHERE city = 'Oslo' AND store IN (1, 2) ORDER BY day", 'day', /cannot be paged/, /PAGING OFF/],
  ['SELECT count(*) FROM t GROUP BY price', 'price', /only on primary key columns/, /side by side.*first columns/],
  ['SELECT DISTINCT price FROM t', 'price', /only partition key and static/, /head of each partition.*GROUP BY/],
  ['SELECT * FROM t WHERE price != 5', 'price != 5', /cannot use !=/, /one sorted range.*IN/],
  ['SELECT * FROM t WHERE price = null ALLOW FILTERING', 'price = null', /cannot be null/, /absence of a cell/],
  [
    "SELECT * FROM t WHERE note LIKE 'a%'",
    "note LIKE 'a%'",
    /needs an index on note/,
    /CREATE CUSTOM INDEX ON t \(note\)/,
  ],
  ["SELECT * FROM t WHERE tags = {'a'}", "tags = {'a'}", /not frozen/, /cell of its own.*CONTAINS/],
  [`UPDATE t SET day = 2 WHERE ${ROW}`, 'day = 2', /part of the primary key/, /address.*INSERT it under the new key/],
  [
    `UPDATE t SET price = price + 1 WHERE ${ROW}`,
    'price = price + 1',
    /cannot depend on its old one/,
    /does not read.*IF/,
  ],
  [`UPDATE t SET price = 1 WHERE ${KEY}`, KEY, /day and hour are missing/, /does not search.*Add day = /],
  [
    `UPDATE t SET price = 1 WHERE ${KEY} AND day > 1`,
    'day > 1',
    /name its rows with = or IN/,
    /range tombstone.*SELECT the keys/,
  ],
  [`UPDATE t SET fixed[0] = 1 WHERE ${ROW}`, 'fixed[0]', /is frozen/, /one cell.*whole new value/],
  [`UPDATE t SET owner = 'a' WHERE ${ROW}`, 'day = 1', /only static columns/, /once for its partition/],
  ["INSERT INTO t (city, day, hour) VALUES ('Oslo', 1, 1)", 't', /store is missing/, /hash.*Give a value for store/],
  ['DELETE FROM t WHERE price = 5', 'price = 5', /only primary key columns/, /reads nothing.*SELECT the keys/],
  [`DELETE FROM t WHERE ${KEY} AND hour = 9`, 'hour = 9', /day, which comes before it/, /Give day = /],
  ["INSERT INTO hits (page, n) VALUES ('a', 1)", 'hits', /takes no INSERT/, /UPDATE/],
])('%s', async (cql, marked, rule, hint) => {
  const error = await refusal(cql);
  expect(error.code).toBe(ErrorCode.invalid);
  expect(cql.slice(error.span.start, error.span.end)).toBe(marked);
  expect(error.message).toMatch(rule);
  expect(error.hint).toMatch(hint);
});

test.each([
  'SELECT * FROM t WHERE price = 5 LIMIT 3;',
  'SELECT * FROM t WHERE day = 1 -- why not?\n',
  `SELECT * FROM t WHERE ${KEY} ORDER BY day DESC, hour ASC LIMIT 1`,
])('the quick fix mends %s', async (cql) => {
  const { fix } = await refusal(cql);
  expect((await run(mended(cql, fix))).result.kind).toBe('rows');
});

test.each([
  'price > 5',
  "tags CONTAINS 'a'",
  "sizes CONTAINS KEY 'a'",
  "sizes['a'] = 1",
  'fixed = [1]',
  "note LIKE '%a%'",
])('the index that is suggested for %s serves it', async (relation) => {
  const cql = `SELECT * FROM t WHERE ${relation}`;
  const [createIndex] = /CREATE .*;/.exec((await refusal(cql)).hint);
  await run(createIndex.replace('INDEX ON', 'INDEX suggested ON'));
  expect((await run(cql)).result.kind).toBe('rows');
  await run('DROP INDEX suggested');
});
