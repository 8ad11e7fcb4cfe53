/** An indexed query must equal a filter, written here, over all that a plain scan of the same table returns. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MemoryDisk } from '../../../src/worker-engine/host/memory-disk';
import { openSession } from '../../support/session';
import { NON_TOKENIZING, STANDARD, legacy, sai, sasi } from './support';

const TABLE = `CREATE TABLE t (p int, q int, c int, d int, s int STATIC, name text, note text, n int, at int, tags set<text>,
  m map<text, int>, PRIMARY KEY ((p, q), c, d)) WITH CLUSTERING ORDER BY (c DESC, d ASC) AND gc_grace_seconds = 20`;

interface Row {
  p: number;
  q: number;
  c: number | null;
  d: number | null;
  s: number | null;
  name: string | null;
  note: string | null;
  n: number | null;
  at: number | null;
  tags: string[] | null;
  m: Record<string, number> | null;
}
type Restriction = readonly [column: string, cql: string, holds: (row: Row) => boolean | undefined];

const small = fc.integer({ min: 0, max: 3 });
const name = fc.constantFrom('Ann', 'ann', 'Anna', 'Hannah', 'Émile', 'nan');
const word = fc.constantFrom('red', 'reed', 'green', 'tree');
const piece = fc.constantFrom('a', 'an', 'nn', 'Ann', 'ah', 'é', 'mile');

const partition = fc.tuple(small, fc.integer({ min: 0, max: 1 })).map(([p, q]) => `p = ${p} AND q = ${q}`);
const row = fc.tuple(partition, small, small).map(([key, c, d]) => `${key} AND c = ${c} AND d = ${d}`);
const assignments = fc
  .record(
    {
      name: name.map((text) => `'${text}'`),
      note: fc.array(word, { maxLength: 3 }).map((words) => `'${words.join(' ')}'`),
      at: small,
      s: small,
      tags: fc.tuple(fc.constantFrom('', 'tags + ', 'tags - '), word).map(([how, tag]) => `${how}{'${tag}'}`),
      m: fc.tuple(fc.constantFrom('', 'm + '), word, small).map(([how, key, value]) => `${how}{'${key}': ${value}}`),
      n: fc.option(small),
    },
    { requiredKeys: ['n'] },
  )
  .map((values) => Object.entries(values).map(([column, value]) => `${column} = ${value}`));

const change = fc.oneof(
  {
    weight: 14,
    arbitrary: fc
      .tuple(fc.constantFrom(0, 0, 0, 15), assignments, row)
      .map(([ttl, set, where]) => `UPDATE t USING TTL ${ttl} SET ${set.join(', ')} WHERE ${where}`),
  },
  fc.tuple(small, partition).map(([s, where]) => `UPDATE t SET s = ${s} WHERE ${where}`),
  fc.oneof(row, partition).map((where) => `DELETE FROM t WHERE ${where}`),
  fc.tuple(partition, small).map(([where, c]) => `DELETE FROM t WHERE ${where} AND c > ${c}`),
  { weight: 2, arbitrary: fc.constant('nodetool flush ks t') },
  { weight: 2, arbitrary: fc.constantFrom('nodetool compact ks t', 'CLOCK ADVANCE 10s', 'reopen') },
);

const COMPARISONS = {
  '=': (a: number, b: number) => a === b,
  '<': (a: number, b: number) => a < b,
  '>=': (a: number, b: number) => a >= b,
};
const compared = (column: 'q' | 'd' | 's' | 'n' | 'at', ...operators: (keyof typeof COMPARISONS)[]) =>
  fc
    .tuple(fc.constantFrom(...operators), small)
    .map(([op, value]): Restriction => [
      column,
      `${column} ${op} ${value}`,
      (r) => r[column] !== null && COMPARISONS[op](r[column], value),
    ]);

const inCollections = [
  word.map((tag): Restriction => ['tags', `tags CONTAINS '${tag}'`, (r) => r.tags?.includes(tag)]),
  word.map((key): Restriction => ['m', `m CONTAINS KEY '${key}'`, (r) => key in (r.m ?? {})]),
  small.map((value): Restriction => ['m', `m CONTAINS ${value}`, (r) => Object.values(r.m ?? {}).includes(value)]),
  fc
    .tuple(word, small)
    .map(([key, value]): Restriction => ['m', `m['${key}'] = ${value}`, (r) => r.m?.[key] === value]),
];
const COLLECTIONS = ['tags', 'KEYS(m)', 'VALUES(m)', 'ENTRIES(m)'];
const lower = (text: string | null) => text?.toLowerCase();

const KINDS = {
  SASI: {
    indexes: [
      sasi('name', `'mode': 'CONTAINS', ${NON_TOKENIZING}, 'case_sensitive': 'false'`),
      sasi('note', STANDARD),
      sasi('at', `'mode': 'SPARSE'`),
      ...['n', 's', 'd'].map((column) => sasi(column)),
    ],
    restrictions: [
      piece.map((text): Restriction => [
        'name',
        `name LIKE '%${text}%'`,
        (r) => lower(r.name)?.includes(text.toLowerCase()),
      ]),
      piece.map((text): Restriction => [
        'name',
        `name LIKE '%${text}'`,
        (r) => lower(r.name)?.endsWith(text.toLowerCase()),
      ]),
      piece.map((text): Restriction => [
        'name',
        `name LIKE '${text}%'`,
        (r) => lower(r.name)?.startsWith(text.toLowerCase()),
      ]),
      fc
        .tuple(word, word)
        .map((words): Restriction => [
          'note',
          `note LIKE '${words.join(' ')}'`,
          (r) => words.every((w) => r.note?.split(' ').includes(w)),
        ]),
      ...(['n', 'at', 's', 'd'] as const).map((column) => compared(column, '=', '<', '>=')),
    ],
  },
  SAI: {
    indexes: [
      sai('name', `'case_sensitive': 'false'`),
      ...['n', 'at', 's', 'd', 'q', ...COLLECTIONS].map((target) => sai(target)),
    ],
    restrictions: [
      name.map((text): Restriction => ['name', `name = '${text}'`, (r) => lower(r.name) === lower(text)]),
      ...(['n', 'at', 's', 'd', 'q'] as const).map((column) => compared(column, '=', '<', '>=')),
      ...inCollections,
    ],
  },
  legacy: {
    indexes: ['name', 'n', 's', 'd', 'q', ...COLLECTIONS].map(legacy),
    restrictions: [
      name.map((text): Restriction => ['name', `name = '${text}'`, (r) => r.name === text]),
      ...(['n', 's', 'd', 'q'] as const).map((column) => compared(column, '=')),
      ...inCollections,
    ],
  },
};

const onKey = fc.oneof(
  fc.constant<Restriction[]>([]),
  small.map((p): Restriction[] => [['q', `p = ${p} AND q = 0`, (r) => r.p === p && r.q === 0]]),
  small.map((c): Restriction[] => [['d', `c <= ${c}`, (r) => r.c !== null && r.c <= c]]),
);

describe.each(Object.entries(KINDS))('%s', (_kind, { indexes, restrictions }) => {
  const query = fc.record({
    served: fc.uniqueArray(fc.oneof(...restrictions), { minLength: 1, maxLength: 2, selector: ([column]) => column }),
    onKey,
    pageSize: fc.constantFrom(1, 3, 100),
  });
  const round = fc.record({
    changes: fc.array(change, { minLength: 8, maxLength: 24 }),
    queries: fc.array(query, { minLength: 5, maxLength: 5 }),
  });

  it('answers as a filter over the whole table does', { timeout: 120_000 }, async () => {
    let rowsFound = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.array(change, { maxLength: 20 }),
        fc.array(round, { minLength: 3, maxLength: 3 }),
        async (before, rounds) => {
          const disk = new MemoryDisk();
          let s = await openSession({ disk });
          const apply = async (statement: string) => {
            if (statement !== 'reopen') return s.run(statement);
            await s.engine.close();
            s = await openSession({ disk });
          };
          const select = async (rest: string, pageSize: number) => {
            const rows = await s.rows(`SELECT JSON * FROM t ${rest}`, { pageSize });
            return rows.map(([json]): Row => JSON.parse(json.slice(1, -1)));
          };
          for (const statement of [TABLE, ...before, ...indexes]) await apply(statement);
          for (const { changes, queries } of rounds) {
            for (const statement of changes) await apply(statement);
            const everything = await select('', 0);
            for (const { served, onKey, pageSize } of queries) {
              const all = [...served, ...onKey.filter(([column]) => !served.some(([other]) => other === column))];
              const where = `WHERE ${all.map(([, cql]) => cql).join(' AND ')} ALLOW FILTERING`;
              const expected = everything.filter((r) => all.every(([, , holds]) => holds(r)));
              expect(await select(where, pageSize), where).toEqual(expected);
              rowsFound += expected.length;
            }
          }
        },
      ),
      { seed: 6, numRuns: 15 },
    );
    expect(rowsFound).toBeGreaterThan(300);
  });
});
