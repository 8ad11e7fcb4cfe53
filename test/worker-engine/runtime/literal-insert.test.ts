import { expect, test, vi } from 'vitest';
import { toErrorData } from '../../../src/cql/errors';
import { ConstantsReader, headOfInsert } from '../../../src/worker-engine/runtime/literal-insert';
import { NATIVE } from '../../../src/cql/types/type';
import { openSession } from '../../support/session';

// prettier-ignore
const TYPES = [
  'ascii', 'text', 'blob', 'boolean', 'tinyint', 'int', 'bigint', 'varint', 'float', 'double', 'decimal', 'date', 'time',
  'timestamp', 'duration', 'inet', 'uuid', 'timeuuid', 'tuple<int, text>', 'list<int>',
];
// prettier-ignore
const CONSTANTS = [
  "''", "'é''s'", "'now'", "'2024-05-01'", "'10:00:00'", "'::1'", "'1:a'", '0', '-300', '99999999999999999999', '1.50', 'NaN', '-0', '-0.0', '1.', '2.5E+10', '1.0e99', '1.0e999', '007',
  "'NOW'", "'a'''", "''''", "'a, b)'", 'FALSE', '0X7F', '0x7', 'true', '1h', '0x', '0x7f', '13814000-1dd2-11b2-8080-808080808080', '00000000-0000-4000-8000-000000000000',
];

test('an INSERT that runs as its pattern writes, or refuses, just as one that is planned for itself', async () => {
  const table = `CREATE TABLE t (k text PRIMARY KEY, ${TYPES.map((type, n) => `c${n} ${type}`).join(', ')})`;
  const inserts = [
    ...TYPES.flatMap((_, n) => CONSTANTS.map((value, k) => `INSERT INTO t (k, c${n}) VALUES ('${k}', ${value})`)),
    "INSERT INTO t (k, c1) VALUES ('', 'an empty key');",
    "INSERT INTO t (k, c1) VALUES ('too few')",
    "INSERT INTO t (k, nope) VALUES ('a', 1)",
    "INSERT INTO nope (k) VALUES ('a')",
  ];
  // A tab means the same as a space, but is not the plain spelling.
  const tabbed = inserts.map((cql) => cql.replace(' ', '\t'));
  expect(inserts.every(headOfInsert)).toBe(true);
  expect(tabbed.some(headOfInsert)).toBe(false);

  async function outcomes(statements: string[]) {
    const s = await openSession();
    await s.run(table);
    const errors = [];
    for (const cql of statements) errors.push(await s.engine.execute({ cql, keyspace: 'ks' }).catch(toErrorData));
    return { errors, rows: await s.rows('SELECT * FROM t') };
  }
  const planned = await outcomes(tabbed);
  // Only 1.0e999 suits no type.
  expect(planned.rows).toHaveLength(CONSTANTS.length - 1);
  const read = vi.spyOn(ConstantsReader.prototype, 'read');
  expect(await outcomes(inserts)).toEqual(planned);
  expect(read.mock.results.filter(({ value }) => value).length).toBeGreaterThan(60);
  read.mockRestore();
});

test.each(['(1) USING TTL 5', '(1) IF NOT EXISTS', '(1 + 2)', '(null)', '(?)', '(1) -- open', '(1'])(
  'VALUES %s has no pattern',
  (rest) => {
    const head = 'INSERT INTO t (k) VALUES (';
    const reader = new ConstantsReader(head, [{ keyspace: 'ks', table: 't', name: 'k', type: NATIVE.int }]);
    expect(reader.read(`${head}1);`)).toEqual(['\0\0\0\x01']);
    expect(reader.read(head + rest.slice(1))).toBeUndefined();
  },
);
