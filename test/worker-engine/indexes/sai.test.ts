import { describe, expect, it } from 'vitest';
import { ErrorCode } from '../../../src/cql/errors';
import { foldToAscii } from '../../../src/worker-engine/indexes/sai/ascii';
import { openSession } from '../../support/session';
import { FLUSH, ids, insertMany, sai } from './support';

const TABLE =
  'CREATE TABLE t (id int PRIMARY KEY, v text, n int, x blob, ip inet, tags set<text>, e vector<float, 2>);';

it('folds text to ASCII', () => {
  expect(foldToAscii('Straße Øæ ł “x” café ﬁ 日本 й')).toBe('Strasse Oae l "x" cafe fi 日本 й');
});

it('applies its text options to values and to elements', async () => {
  const s = await openSession();
  const options = "'case_sensitive': 'false', 'normalize': 'true', 'ascii': 'true'";
  await s.run(`${TABLE} ${sai('v', options)} ${sai('tags', options)}
    INSERT INTO t (id, v, tags) VALUES (1, 'Cafe\u0301', {'Été', 'x'}); INSERT INTO t (id, v) VALUES (2, 'cafe');`);
  expect(await ids(s, "v = 'CAFÉ'")).toEqual([1, 2]);
  expect(await ids(s, "v = 'CAFÉ' AND tags CONTAINS 'ete' AND tags CONTAINS 'X'")).toEqual([1]);
});

it('finds an address in a range only if it is there both as IPv6 and as plain bytes', async () => {
  const s = await openSession();
  await s.run(TABLE + sai('ip'));
  await insertMany(s, 3, 'id, ip', (n) => `${n}, '${['::1', '192.0.2.1', '2001:db8::1'][n]}'`);
  expect(await ids(s, "ip > '192.0.2.0'")).toEqual([1]);
  expect(await ids(s, "ip <= '2001:db8::1'")).toEqual([0, 2]);
});

it.each([
  [
    `CREATE TABLE u (p int, c text, PRIMARY KEY (p, c)); ${sai('c', "'ascii': 'true'").replace('ON t', 'ON u')}`,
    ErrorCode.invalid,
  ],
  [`ALTER TABLE t ADD "a b" int; ${sai('"a b"')}`, ErrorCode.invalid],
  [`ALTER TABLE t ADD m map<text, blob>; ${sai('ENTRIES(m)')}`, ErrorCode.invalid],
  [sai('x'), ErrorCode.invalid],
  [sai('v, n'), ErrorCode.invalid],
  [sai('n', "'ascii': 'true'"), ErrorCode.invalid],
  [sai('v', "'ascii': 'maybe'"), ErrorCode.invalid],
  [sai('v', "'colour': 'green'"), ErrorCode.configuration],
  [sai('e', "'similarity_function': 'manhattan'"), ErrorCode.invalid],
  [sai('v') + sai('v', "'ascii': 'true'"), ErrorCode.invalid],
])('refuses %s', async (statements, code) => {
  await expect((await openSession()).run(TABLE + statements)).rejects.toMatchObject({ code });
});

describe('nearest neighbours', () => {
  it.each([
    ['cosine', ['1', '0', '2']],
    ['euclidean', ['0', '2', '3']],
    ['dot_product', ['1', '2', '0']],
  ])('by %s', async (similarity, nearest) => {
    const s = await openSession();
    await s.run(TABLE + sai('e', `'similarity_function': '${similarity}'`));
    await insertMany(s, 5, 'id, e', (n) => `${n}, ${['[1, 0]', '[10, 1]', '[1, 2]', '[-1, -1]', '[1, 0.2]'][n]}`);
    await s.run(`${FLUSH} DELETE e FROM t WHERE id = 4;`);
    expect((await s.rows('SELECT id FROM t ORDER BY e ANN OF [1, 0.2] LIMIT 3')).flat()).toEqual(nearest);
  });

  it('pass over a vector with no direction that was there before the index, and refuse a new one', async () => {
    const s = await openSession();
    await s.run(`${TABLE} INSERT INTO t (id, e) VALUES (1, [0, 0]); ${sai('e')}`);
    expect(await s.rows('SELECT id FROM t ORDER BY e ANN OF [1, 1] LIMIT 3')).toEqual([]);
    await expect(s.run('INSERT INTO t (id, e) VALUES (2, [0, 0])')).rejects.toThrow('all zeros');
  });
});
