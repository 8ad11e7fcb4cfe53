import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { toHex } from '../../../src/cql/bytes';
import { type CqlError, ErrorCode } from '../../../src/cql/errors';
import { openSession } from '../../support/session';

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
const session = await openSession();
await session.run(fixture('every-type.cql'));

const select = async (selectors: string) => (await session.rows(`SELECT ${selectors} FROM t WHERE k = 1`))[0];

// Each line is a list of selectors and what Cassandra 5.0.9 answered: an error code, or each column's name and bytes.
const RECORDED = fixture('selectors.jsonl')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

test.each(RECORDED)('SELECT %s answers as Cassandra does', async (selectors, expected) => {
  const answer = await session.execute(`SELECT ${selectors} FROM t WHERE k = 1`).then(
    ({ result }) =>
      result.kind === 'rows' && result.rows[0].map((cell, n) => [result.columns[n].name, cell && toHex(cell)]),
    (error: CqlError) => error.code,
  );
  expect(answer).toEqual(expected);
});

describe('aggregates', () => {
  test('give one row for no rows, and none under GROUP BY', async () => {
    const from = 'SELECT count(*), sum(i), avg(d), max(i), i FROM t WHERE k = 9';
    expect(await session.rows(from)).toEqual([['0', '0', '0.0', 'null', 'null']]);
    expect(await session.rows(`${from} GROUP BY k`)).toEqual([]);
  });

  test('start afresh with each group, and take plain columns from its first row', async () => {
    await session.run(`
      CREATE TABLE g (k int, at timestamp, v int, PRIMARY KEY (k, at));
      INSERT INTO g (k, at, v) VALUES (1, '2024-01-01 10:05', 2147483647);
      INSERT INTO g (k, at, v) VALUES (1, '2024-01-01 10:55', 1);
      INSERT INTO g (k, at) VALUES (1, '2024-01-01 11:00');`);
    expect(await session.rows('SELECT v, count(*), count(v), sum(v), avg(v) FROM g GROUP BY k, floor(at, 1h)')).toEqual(
      [
        ['2147483647', '2', '2', '-2147483648', '1073741824'],
        ['null', '1', '0', '0', '0'],
      ],
    );
  });
});

test('the clock and chance come from the database', async () => {
  const [date, time, first, second] = await select('current_date(), current_time(), now(), now()');
  expect([date, time]).toEqual(["'2023-11-14'", "'22:13:20.000000000'"]);
  expect(first).not.toBe(second);
  expect(await select(`to_unix_timestamp(now()), (timestamp) 'now'`)).toEqual([
    '1700000000000',
    "'2023-11-14T22:13:20.000Z'",
  ]);
});

test('a function that 5.0 dropped works with a warning, unless strict', async () => {
  const { warnings } = await session.execute('SELECT dateOf(tu) FROM t');
  expect(warnings).toEqual([expect.stringContaining('to_timestamp')]);
  expect(await select('dateOf(tu), unixTimestampOf(tu)')).toEqual(
    await select('to_timestamp(tu), to_unix_timestamp(tu)'),
  );
  const strict = await openSession({ strict: true });
  await strict.run(fixture('every-type.cql'));
  await expect(strict.execute('SELECT dateOf(tu) FROM t')).rejects.toMatchObject({ fix: { text: 'to_timestamp' } });
});

test('JSON within JSON is refused before it fills the memory', async () => {
  await expect(select(`${'to_json('.repeat(60)}a${')'.repeat(60)}`)).rejects.toThrow('at most 32 MB');
});

describe('huge numbers', () => {
  const HUGE = '(decimal) 1e999999999';

  test('are compared, added and cast without being written out', async () => {
    expect(await select(`collection_max([${HUGE}, m]), cast(${HUGE} as int), cast(${HUGE} + m as double)`)).toEqual([
      '1E+999999999',
      '0',
      'Infinity',
    ]);
  });

  test.each([
    `${HUGE} / m`,
    `${HUGE} % m`,
    `round(${HUGE})`,
    `exp(${HUGE})`,
    `sum(${HUGE})`,
    'exp((varint) 999999999)',
  ])('are refused by %s', (selector) =>
    expect(select(selector)).rejects.toMatchObject({ code: ErrorCode.functionFailure }),
  );
});
