/** Tables that between them use every part of the SSTable format. The statements run alike on both databases. */

export interface Workload {
  readonly table: string;
  /** Types and the table. */
  readonly schema: readonly string[];
  readonly writes: readonly string[];
  /** Run after the flush, and on the database that imports the files. */
  readonly alterations?: readonly string[];
  /** Asked besides `SELECT *`; each follows the table's name. */
  readonly queries?: readonly string[];
}

const times = <T>(count: number, make: (n: number) => T): T[] => Array.from({ length: count }, (_, n) => make(n));

// prettier-ignore
const VALUES: Record<string, string> = {
  ascii: `'plain "text"'`, bigint: '-9223372036854775808', blob: '0x00ff10', boolean: 'true', date: `'2024-02-29'`,
  decimal: '-12.3400', double: '1.5e300', duration: '1mo2d3h4ns', float: '0.1', inet: `'2001:db8::1'`, int: '-7',
  smallint: '300', text: `'naïve ☃\n'`, time: `'13:30:54.234'`, timestamp: `'2024-05-01 12:00:00.123Z'`,
  timeuuid: '50554d6e-29bb-11e5-b345-feff819cdc9f', tinyint: '-1', uuid: '123e4567-e89b-42d3-a456-426614174000',
  varint: '123456789012345678901234567890',
};
const NATIVES = Object.keys(VALUES);
const KEYABLE = NATIVES.filter((type) => type !== 'duration');
const declare = (prefix: string, types: string[]): string => types.map((type) => `${prefix}${type} ${type}`).join(', ');
const names = (prefix: string, types: string[]): string => types.map((type) => prefix + type).join(', ');
const values = (types: string[]): string => types.map((type) => VALUES[type]).join(', ');

const scalars: Workload = {
  table: 'scalars',
  schema: [`CREATE TABLE scalars (k int PRIMARY KEY, ${declare('v_', NATIVES)}, "Größe" vector<float, 2>, "été" text)`],
  writes: [
    `INSERT INTO scalars (k, ${names('v_', NATIVES)}, "Größe", "été") VALUES (1, ${values(NATIVES)}, [1.5, -2], 'first') USING TIMESTAMP 1000`,
    `INSERT INTO scalars (k, v_int, v_text, v_blob) VALUES (2, blobAsInt(0x), '', 0x) USING TIMESTAMP -5`,
    `INSERT INTO scalars (k, v_double, v_float, v_uuid) VALUES (3, NaN, -Infinity, null) USING TIMESTAMP 9223372036854775807`,
    `INSERT INTO scalars (k) VALUES (4) USING TIMESTAMP 1700000000123456`,
  ],
};

const keys: Workload = {
  table: 'keys',
  schema: [
    `CREATE TABLE keys (a text, b int, ${declare('c_', KEYABLE)}, l frozen<list<int>>, t tuple<int, text>,
       PRIMARY KEY ((a, b), ${names('c_', KEYABLE)}, l, t)) WITH CLUSTERING ORDER BY (c_ascii DESC)`,
  ],
  writes: [`'a:b', 1`, `'', 2`].flatMap((key) =>
    [VALUES.ascii, `''`].map(
      (first) => `INSERT INTO keys (a, b, ${names('c_', KEYABLE)}, l, t)
        VALUES (${key}, ${first}, ${values(KEYABLE.slice(1))}, [1, 2], (1, 'x')) USING TIMESTAMP 10`,
    ),
  ),
};

const collections: Workload = {
  table: 'collections',
  schema: [
    'CREATE TYPE point (x int, label text, tags frozen<set<text>>)',
    `CREATE TABLE collections (k text, c int, l list<text>, s set<int>, m map<text, frozen<point>>, u point,
       f frozen<map<int, text>>, fu frozen<point>, t tuple<int, frozen<list<text>>>, v vector<text, 2>, z int,
       shared set<text> static, PRIMARY KEY (k, c)) WITH compression = {'class': 'SnappyCompressor'}`,
  ],
  writes: [
    `INSERT INTO collections (k, c, l, s, m, u, f, fu, t, v, z, shared) VALUES ('a', 1, ['x', 'y'], {3, -1},
       {'p': {x: 1, tags: {'t'}}}, {x: 2, label: 'two'}, {1: 'one'}, {label: 'q'}, (1, ['e']), ['v', 'w'], 9, {'s'}) USING TIMESTAMP 100`,
    `UPDATE collections USING TIMESTAMP 200 AND TTL 8640000 SET l = l + ['z'], s = s - {3}, u.x = 5 WHERE k = 'a' AND c = 1`,
    `UPDATE collections USING TIMESTAMP 300 SET s = {1}, m['q'] = {x: 0} WHERE k = 'a' AND c = 2`,
    `DELETE l, u.label FROM collections USING TIMESTAMP 400 WHERE k = 'b' AND c = 1`,
  ],
};

const tombstones: Workload = {
  table: 'tombstones',
  schema: [
    `CREATE TABLE tombstones (k int, a int, b text, s text static, v text, w int, PRIMARY KEY (k, a, b))
       WITH CLUSTERING ORDER BY (a ASC, b DESC) AND compression = {'enabled': false}`,
  ],
  writes: [
    ...times(
      8,
      (n) => `INSERT INTO tombstones (k, a, b, v, w) VALUES (1, ${n}, 'b', 'v${n}', ${n}) USING TIMESTAMP 50`,
    ),
    `INSERT INTO tombstones (k, a, b, s, v) VALUES (2, 1, 'x', 'shared', 'brief') USING TIMESTAMP 60 AND TTL 8640000`,
    `UPDATE tombstones USING TIMESTAMP 61 AND TTL 9000000 SET w = 1 WHERE k = 2 AND a = 1 AND b = 'x'`,
    'DELETE FROM tombstones USING TIMESTAMP 70 WHERE k = 1 AND a >= 1 AND a < 3',
    'DELETE FROM tombstones USING TIMESTAMP 71 WHERE k = 1 AND a >= 2 AND a <= 3',
    'DELETE FROM tombstones USING TIMESTAMP 40 WHERE k = 1 AND a > 3',
    `DELETE FROM tombstones USING TIMESTAMP 72 WHERE k = 1 AND a = 5 AND b > 'a'`,
    `DELETE FROM tombstones USING TIMESTAMP 73 WHERE k = 1 AND a = 6 AND b = 'b'`,
    `DELETE v FROM tombstones USING TIMESTAMP 74 WHERE k = 1 AND a = 7 AND b = 'b'`,
    'DELETE FROM tombstones USING TIMESTAMP 75 WHERE k = 3',
    `INSERT INTO tombstones (k, a, b) VALUES (3, 1, 'later') USING TIMESTAMP 76`,
    `INSERT INTO tombstones (k, s) VALUES (4, 'alone') USING TIMESTAMP 77`,
    'DELETE FROM tombstones USING TIMESTAMP 78 WHERE k = 5',
  ],
  queries: ['WHERE k = 1 ORDER BY a DESC', 'WHERE k = 1 AND a > 1 AND a <= 6'],
};

const counters: Workload = {
  table: 'counters',
  schema: [
    `CREATE TABLE counters (k int, c int, n counter, s counter static, PRIMARY KEY (k, c))
       WITH compression = {'class': 'DeflateCompressor'}`,
  ],
  writes: [
    ...times(4, (n) => `UPDATE counters SET n = n + ${10 ** (3 * n)}, s = s - 1 WHERE k = 1 AND c = ${n % 3}`),
    'DELETE n FROM counters WHERE k = 1 AND c = 2',
  ],
};

const dropped: Workload = {
  table: 'dropped',
  schema: [
    `CREATE TABLE dropped (k int PRIMARY KEY, kept text, gone int, tags set<text>)
       WITH compression = {'class': 'ZstdCompressor'} AND bloom_filter_fp_chance = 1`,
  ],
  writes: times(3, (n) => `INSERT INTO dropped (k, kept, gone, tags) VALUES (${n}, 'x', 1, {'t'}) USING TIMESTAMP 10`),
  alterations: ['ALTER TABLE dropped DROP (gone, tags)', 'ALTER TABLE dropped ADD (gone int, added text)'],
};

function manyColumns(table: string, count: number): Workload {
  const insert = (key: number, chosen: (n: number) => boolean): string => {
    const places = times(count, (n) => n).filter(chosen);
    return `INSERT INTO ${table} (k, ${places.map((n) => `c${n}`).join(', ')}) VALUES (${key}, ${places.join(', ')}) USING TIMESTAMP 10`;
  };
  const half = count >> 1;
  const subsets = [(): boolean => true, ...[1, half - 1, half, count - 1].map((size) => (n: number) => n < size)];
  return {
    table,
    schema: [`CREATE TABLE ${table} (k int PRIMARY KEY, ${times(count, (n) => `c${n} int`).join(', ')})`],
    writes: subsets.map((chosen, key) => insert(key, chosen)),
  };
}

/** Wide enough for a row index even with blocks of 64 KiB, with range tombstones that span blocks. */
const wide: Workload = {
  table: 'wide',
  schema: ['CREATE TABLE wide (k int, c int, v text, PRIMARY KEY (k, c))'],
  writes: [
    ...times(300, (n) => `INSERT INTO wide (k, c, v) VALUES (1, ${n}, '${`${n} `.repeat(300)}') USING TIMESTAMP 50`),
    'DELETE FROM wide USING TIMESTAMP 40 WHERE k = 1 AND c > 20 AND c < 280',
    'DELETE FROM wide USING TIMESTAMP 60 WHERE k = 1 AND c >= 100 AND c < 110',
    'DELETE FROM wide USING TIMESTAMP 30 WHERE k = 1',
  ],
  queries: [
    'WHERE k = 1 AND c >= 95 AND c < 220',
    'WHERE k = 1 AND c > 3 AND c <= 250 ORDER BY c DESC',
    'WHERE k = 1 AND c IN (0, 105, 150, 299)',
    'WHERE k = 1 AND c IN (0, 105, 150, 299) ORDER BY c DESC',
  ],
};

const manyKeys: Workload = {
  table: 'many_keys',
  schema: ['CREATE TABLE many_keys (k text PRIMARY KEY) WITH min_index_interval = 8 AND bloom_filter_fp_chance = 0.1'],
  writes: times(300, (n) => `INSERT INTO many_keys (k) VALUES ('clé ${n ** 3}') USING TIMESTAMP ${n}`),
  queries: times(30, (n) => `WHERE k = 'clé ${(7 * n) ** 3}'`),
};

// prettier-ignore
export const WORKLOADS: readonly Workload[] = [
  scalars, keys, collections, tombstones, counters, dropped,
  manyColumns('columns_63', 63), manyColumns('columns_71', 71), wide, manyKeys,
];
