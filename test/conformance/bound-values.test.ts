/** What scripts cannot hold: null, unset and empty bound values. The expected answers are Cassandra 5.0.9's. */
import { expect, test } from 'vitest';
import { fromInt32 } from '../../src/cql/bytes';
import { ErrorCode } from '../../src/cql/errors';
import { packFields } from '../../src/cql/types/composite';
import { openSession } from '../support/session';

const session = await openSession();
await session.run(`
  CREATE TABLE t (k int, c int, v int, w int, PRIMARY KEY (k, c));
  INSERT INTO t (k, c, v) VALUES (0, 0, 1);`);

const ONE = fromInt32(1);
const list = (...items) => fromInt32(items.length) + packFields(items);
const INVALID = { code: ErrorCode.invalid };

test('a list bound to IF ... IN may hold null, and an empty number counts as null', async () => {
  const applies = async (column, value) =>
    (await session.rows(`UPDATE t SET v = 1 WHERE k = 0 AND c = 0 IF ${column} IN ?`, { values: [value] }))[0][0];
  expect(await applies('w', list(null))).toBe('true');
  expect(await applies('w', list(''))).toBe('true');
  expect(await applies('v', list(null, ''))).toBe('false');
  await expect(applies('v', list('\x01'))).rejects.toMatchObject(INVALID);
});

test('a key cannot be IN a list that holds either', async () => {
  for (const value of [list(ONE, null), list(ONE, '')]) {
    await expect(session.rows('SELECT v FROM t WHERE k IN ?', { values: [value] })).rejects.toMatchObject(INVALID);
  }
});

test('an unset marker is selected as the empty value, and no aggregate takes it', async () => {
  const values = [undefined];
  const selected = async (selector) => (await session.execute(`SELECT ${selector} FROM t`, { values })).result;
  expect(await selected('(int) ?')).toMatchObject({ rows: [['']] });
  expect(await selected('[v, ?]')).toMatchObject({ rows: [[list(ONE, '')]] });
  expect(await selected('(v, (int) ?)')).toMatchObject({ rows: [[packFields([ONE, ''])]] });
  await expect(selected('max((int) ?)')).rejects.toMatchObject(INVALID);
});
