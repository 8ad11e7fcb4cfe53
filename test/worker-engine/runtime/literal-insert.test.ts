import { expect, test } from 'vitest';
import { toErrorData } from '../../../src/cql/errors';
import { asLiteralInsert } from '../../../src/worker-engine/runtime/literal-insert';
import { openSession } from '../../support/session';

// prettier-ignore
const TYPES = [
  'ascii', 'text', 'blob', 'boolean', 'tinyint', 'int', 'bigint', 'varint', 'float', 'double', 'decimal', 'date', 'time',
  'timestamp', 'duration', 'inet', 'uuid', 'timeuuid', 'tuple<int, text>', 'list<int>',
];
// prettier-ignore
const CONSTANTS = [
  "''", "'é''s'", "'now'", "'2024-05-01'", "'10:00:00'", "'::1'", "'1:a'", '0', '-300', '99999999999999999999', '1.50', 'NaN',
  'true', '1h', '0x', '0x7f', '13814000-1dd2-11b2-8080-808080808080', '00000000-0000-4000-8000-000000000000',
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
  expect(inserts.every(asLiteralInsert)).toBe(true);
  expect(tabbed.some(asLiteralInsert)).toBe(false);

  async function outcomes(statements: string[]) {
    const s = await openSession();
    await s.run(table);
    const errors = [];
    for (const cql of statements) errors.push(await s.engine.execute({ cql, keyspace: 'ks' }).catch(toErrorData));
    return { errors, rows: await s.rows('SELECT * FROM t') };
  }
  const planned = await outcomes(tabbed);
  expect(planned.rows).toHaveLength(CONSTANTS.length);
  expect(await outcomes(inserts)).toEqual(planned);
});

test.each(['(1) USING TTL 5', '(1) IF NOT EXISTS', '(1 + 2)', '(null)', '(?)', '(1) -- open', '(1'])(
  'VALUES %s has no pattern',
  (rest) => expect(asLiteralInsert(`INSERT INTO t (k) VALUES ${rest}`)).toBeUndefined(),
);
