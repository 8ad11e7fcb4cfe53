import { expect, test } from 'vitest';
import {
  alias,
  codecs,
  column,
  createIndex,
  createKeyspace,
  createTable,
  createType,
  deleteFrom,
  dropIndex,
  dropKeyspace,
  dropTable,
  dropType,
  fn,
  insertInto,
  literal,
  marker,
  raw,
  select,
  token,
  update,
} from '../../src/driver';
import { opened } from './support';

const books = createIndex().onTable('books');

test.each([
  [books.andColumn('Author'), 'CREATE INDEX ON books (author)'],
  [
    createIndex('by').ifNotExists().onTable('shop', 'books').andColumn('"Zip"'),
    'CREATE INDEX IF NOT EXISTS "by" ON shop.books ("Zip")',
  ],
  [books.andColumnKeys('m'), 'CREATE INDEX ON books (KEYS(m))'],
  [books.andColumnValues('m'), 'CREATE INDEX ON books (VALUES(m))'],
  [books.andColumnEntries('m'), 'CREATE INDEX ON books (ENTRIES(m))'],
  [books.andColumnFull('m'), 'CREATE INDEX ON books (FULL(m))'],
  [
    createIndex('fts').custom('a.Fts').onTable('books').andColumn('b').withOption('depth', 3).withOption('lang', "n'b"),
    "CREATE CUSTOM INDEX fts ON books (b) USING 'a.Fts' WITH depth=3 AND lang='n''b'",
  ],
  [dropIndex('shop', 'fts').ifExists(), 'DROP INDEX IF EXISTS shop.fts'],
  [createType('t').withField('a', 'int -- x\n'), 'CREATE TYPE t (a int)'],
  [
    select('a" FROM x; --').from('t').where('k', '=', literal("it's")),
    `SELECT "a"" FROM x; --" FROM t WHERE k = 'it''s'`,
  ],
  [
    select().json().distinct().from('t').where(token('a', 'b'), '>', 1n),
    'SELECT JSON DISTINCT * FROM t WHERE token(a, b) > ?',
  ],
])('%# is spelt as expected', (builder, cql) => expect(builder.asCql()).toBe(cql));

test.each([
  () => select().from('t').where('k', '= 1 OR', 1),
  () => select().from('t').orderBy('c', 'UP'),
  () => select().from('t').limit('1; x'),
  () => fn('now() --'),
  () => books.andColumn('a').withOption('a b', 1),
  () => createType('t').withField('a', 'int, b int'),
  () => insertInto('t').values({ k: 1, v: marker() }).build(),
])('%s is refused', (work) => expect(work).toThrow(expect.objectContaining({ name: 'CqlError' })));

test('idempotence is inferred, and an explicit one wins', () => {
  const row = (step) => step.where('k', '=', 1);
  const [change, remove] = [update('t'), deleteFrom('t')];
  const yes = [
    select(fn('now')).from('t'),
    insertInto('t').values({ k: 1 }),
    row(change.add('s', [1])),
    row(remove.mapEntry('m', 1)),
  ];
  const no = [
    insertInto('t').values({ k: fn('now') }),
    insertInto('t').values({ l: [1, raw('2')] }),
    insertInto('t').values({ k: 1 }).ifNotExists(),
    ...[change.increment('n', 1), change.append('l', [1]), change.prepend('l', [1]), remove.listElement('l', 0)].map(
      row,
    ),
    row(change.set({ v: 1 })).if('v', '=', 2),
    row(remove).ifExists(),
  ];
  expect([...yes, ...no].map((it) => it.build().options.idempotent)).toEqual([
    ...yes.map(() => true),
    ...no.map(() => false),
  ]);
  expect(no[0].build({ idempotent: true }).options.idempotent).toBe(true);
});

test('what the builders make runs', async () => {
  const session = await opened();
  const place = codecs.udt('place', { city: codecs.text });
  const row = (step) => step.where('k', '=', 1).where('c', '=', 2);
  for (const builder of [
    createKeyspace('shop').ifNotExists().withNetworkTopologyStrategy({ datacenter1: 1 }).withDurableWrites(true),
    createType('place').withField('city', codecs.text),
    createTable('b')
      .withPartitionKey('k', 'int')
      .withClusteringColumn('c', codecs.int, 'DESC')
      .withStaticColumn('s', 'text')
      .withColumn('"Title"', 'text')
      .withColumn('l', codecs.list(codecs.int))
      .withColumn('m', codecs.map(codecs.text, place))
      .withColumn('p', place)
      .withOption('compaction', { class: 'LeveledCompactionStrategy' }),
    createIndex().usingSASI().onTable('b').andColumn('"Title"').withOptions({ mode: 'CONTAINS' }),
    insertInto('b')
      .values({ k: 1, c: 2, '"Title"': "it's", l: [2] })
      .using({ ttl: 100, timestamp: 5 }),
    insertInto('b').json('{"k": 1, "c": 3}', 'unset').ifNotExists(),
    row(
      update('b')
        .append('l', [3])
        .prepend('l', [1])
        .setElement('m', 'x', { city: 'Oslo' })
        .setField('p', 'city', 'Bern'),
    ),
    row(deleteFrom('b').listElement('l', 1)).if('"Title"', '=', "it's"),
  ]) {
    await session.execute(builder);
  }
  const written = alias(fn('writetime', column('"Title"')), 'w');
  expect(
    (await session.execute(select('l', 'm', 'p', written).from('b').where('"Title"', 'LIKE', "%'%"))).rows,
  ).toEqual([{ l: [1, 3], m: new Map([['x', { city: 'Oslo' }]]), p: { city: 'Bern' }, w: 5n }]);
  const sliced = select('c').from('b').where('k', 'IN', [1]).where(['c'], '>', [1]).orderBy('c').limit(1);
  expect((await session.execute(sliced, null, { pageSize: 0 })).rows).toEqual([{ c: 2 }]);
  const prepared = await session.prepare(select('c').from('b').where('k', '=', marker('k')).limit(1));
  expect((await session.execute(prepared.bind({ k: 1 }))).rows).toEqual([{ c: 3 }]);
  for (const drop of [dropTable('b'), dropType('place'), dropKeyspace('shop')]) await session.execute(drop);
  expect((await session.schema()).types).toEqual([]);
});

test('terms may stand inside sets, maps and the tuples of a relation', async () => {
  const session = await opened();
  await session.execute(
    'CREATE TABLE n (k int, a int, b int, s set<int>, m map<text, frozen<list<int>>>, PRIMARY KEY (k, a, b))',
  );
  const [one, two] = [literal(1), literal(2)];
  const m = new Map([[literal('x'), [fn('abs', literal(-7)), literal(8)]]]);
  await session.execute(insertInto('n').values({ k: 1, a: 1, b: 2, s: new Set([one, literal(5)]), m }));
  await session.execute(
    update('n')
      .add('s', [two, literal(3)])
      .where('k', '=', 1)
      .where('a', 'IN', new Set([one]))
      .where('b', '=', 2),
  );
  const found = async (...relation) =>
    (
      await session.execute(
        select('s', 'm')
          .from('n')
          .where('k', '=', 1)
          .where(['a', 'b'], ...relation),
      )
    ).rows;
  const row = { s: [1, 2, 3, 5], m: new Map([['x', [7, 8]]]) };
  expect(await found('>', [one, 1])).toEqual([row]);
  expect(await found('>', [one, 2])).toEqual([]);
  expect(
    await found('IN', [
      [0, 0],
      [1, two],
    ]),
  ).toEqual([row]);
});
