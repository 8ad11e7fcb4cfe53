import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ErrorCode } from '../../../src/cql/errors';
import { typeName } from '../../../src/cql/types/names';
import { openSession } from '../../support/session';

const session = await openSession();
await session.run(readFileSync(new URL('fixtures/every-type.cql', import.meta.url), 'utf8'));

const update = (assignment: string) => `UPDATE t SET ${assignment} WHERE k = 2`;

test.each([
  ['i', '1 / 2', '0'],
  ['d', '1 / 2', '0.5'],
  ['i', '24 * 60 * 60', '86400'],
  ['b', '365 * 24 * 60 * 60 * 1000', '31536000000'],
  ['i', 'abs(-200) + 1', '201'],
  ['f', '1 / 2', '0.5'],
  ['ts', "'2024-01-31' + 1mo", "'2024-02-29T00:00:00.000Z'"],
  ['st', '{3, 1, 3}', '{1, 3}'],
  ['mp', "{'a': 1, 'a': 2}", "{'a': 2}"],
  ['fu', '{"B": \'x\'}', '{a: null, "B": \'x\'}'],
  ['i', '((1 + 2) * 3)', '9'],
  ['l', 'from_json(\'[1, "2"]\')', '[1, 2]'],
  ['i', 'blob_as_int(0x)', 'blob_as_int(0x)'],
  ['i', Array(150).fill('1').join(' + '), '150'],
])('%s = %s stores %s', async (column, term, stored) => {
  await session.run(update(`${column} = ${term}`));
  expect(await session.rows(`SELECT ${column} FROM t WHERE k = 2`)).toEqual([[stored]]);
});

test.each([
  [update('fu = {a: ?}'), ['fu.a int']],
  [update('tp = (?, :named)'), ['tp[0] int', 'named text']],
  [update('ve = [?, 1]'), ['value(ve) float']],
  [update('ts = toTimestamp((date) ?)'), ['arg0(system.totimestamp) date']],
  [update('i = 1 - (int) ?'), ['arg1(system._substract) int']],
  [update('s = from_json(?)'), ['arg0(system.from_json) text']],
  ['SELECT mp[?], st[?..], (int) ? FROM t', ['key(mp) text', 'value(st) int', '[selection] int']],
])('the markers of %s have their names and types from Cassandra', async (cql, expected) => {
  const { variables } = await session.engine.prepare(cql, 'ks');
  expect(variables.map(({ name, type }) => `${name} ${typeName(type)}`)).toEqual(expected);
});

describe('a wrong literal', () => {
  test.each([
    ["i = '42'", '42'],
    ['s = 42', "'42'"],
    ["id = '50554d6e-29bb-41e5-b345-feff819cdc9f'", '50554d6e-29bb-41e5-b345-feff819cdc9f'],
    ["du = '1h'", '1h'],
    ["bo = 'true'", 'true'],
  ])('%s comes with a fix that works', async (assignment, text) => {
    const cql = update(assignment);
    const { fix } = await session.execute(cql).catch((error) => error);
    expect(fix.text).toBe(text);
    await session.execute(cql.slice(0, fix.span.start) + fix.text + cql.slice(fix.span.end));
  });

  test.each([
    ['i = 3000000000', /^i is of type int.*bigint would hold/],
    ["dt = '2024-2-1'", /^dt is of type date.*like '2024-01-31'/],
    ['tu = 50554d6e-29bb-41e5-b345-feff819cdc9f', /this one is version 4/],
    ['st = [1]', /^st is of type set<int>, but \[1\] is a list/],
    ["l = [1, 'a']", /^value\(l\) is of type int, but 'a' is a string/],
    ['l = [null]', /cannot hold null/],
    ['l = [?]', /cannot hold bind markers/],
    ['ve = [1]', /is of length 1/],
    ['fu = {b: 1}', /has no field b/],
    ['b = (int) 1', /is of type int/],
    ['i = max(1)', /is an aggregate/],
  ])('%s names the rule', async (assignment, message) => {
    const error = await session.execute(update(assignment)).catch((caught) => caught);
    expect(error).toMatchObject({ code: ErrorCode.invalid, message: expect.stringMatching(message) });
    expect(error.span.start).toBeGreaterThan('UPDATE t SET'.length);
  });
});

test('bound bytes are validated, and unset stands only for a whole value', async () => {
  const bind = (assignment: string, value?: string) =>
    session.engine.execute({ cql: update(assignment), keyspace: 'ks', values: [value] });
  await expect(bind('i = ?', '\0')).rejects.toThrow('The value bound to i is not of type int');
  await expect(bind('tp = (?, null)')).rejects.toThrow('An unset value cannot be part of');
  await expect(bind('bl = int_as_blob(?)')).rejects.toThrow('An unset value cannot be part of');
});
