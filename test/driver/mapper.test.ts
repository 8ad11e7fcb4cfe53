import { expect, test } from 'vitest';
import { codecs, computed, createMapper, entity, named, registered, userType } from '../../src/driver';
import { namerFor } from '../../src/driver/mapper/naming';
import { opened } from './support';

const { int, text } = codecs;
const url = text.convert({
  name: 'URL',
  accepts: (it) => it instanceof URL,
  encode: String,
  decode: (it) => new URL(it),
});
const Place = userType('Place', { zipCode: int, site: url });
const Book = entity('Book', {
  fields: {
    shelfCode: text,
    id: int,
    title: named('Name', text),
    soldAt: codecs.list(Place),
    link: registered('URL'),
    secondsLeft: computed('ttl("Name")', int),
  },
  partitionKey: ['shelfCode'],
  clusteringKey: ['id'],
});
const key = { shelfCode: 'a', id: 1 };

async function shop(options = {}) {
  const session = await opened();
  session.codecs.register(url);
  await session.executeScript(`CREATE TYPE place (site text, added int, zip_code int);
    CREATE TABLE book (shelf_code text, id int, "Name" text, sold_at list<frozen<place>>, link text, PRIMARY KEY (shelf_code, id));
    CREATE TABLE stats (id int PRIMARY KEY, views counter, likes counter);`);
  const mapper = createMapper(session, options);
  return { session, mapper, books: await mapper.dao(Book) };
}

test('an entity comes back whole, and its user types then work outside the mapper', async () => {
  const { session, books } = await shop();
  const soldAt = [{ zipCode: 7, site: new URL('https://a.example/') }];
  const book = { ...key, title: 'T', soldAt, link: new URL('https://b.example/') };
  await books.insert(book, { ttl: 1000 });
  expect(await books.get(key)).toEqual({ ...book, secondsLeft: expect.closeTo(1000, -1) });
  await session.execute("UPDATE book SET sold_at = sold_at + ? WHERE shelf_code = 'a' AND id = 1", [soldAt]);
  const { rows } = await session.execute('SELECT sold_at FROM book', [], { codecs: { sold_at: 'Place' } });
  expect(rows).toEqual([{ sold_at: [...soldAt, ...soldAt] }]);
});

test('null is left unset unless the call, or else the DAO, says otherwise', async () => {
  const { mapper, books } = await shop();
  const erasing = await mapper.dao(Book, { nulls: 'null' });
  const after = async (dao, options?) => {
    await books.insert({ ...key, title: 'T' });
    await dao.update({ ...key, title: null }, options);
    return (await books.get(key)).title;
  };
  expect([await after(books), await after(books, { nulls: 'null' })]).toEqual(['T', null]);
  expect([await after(erasing), await after(erasing, { nulls: 'unset' })]).toEqual([null, 'T']);
});

test('select, conditions, delete and custom queries', async () => {
  const { books } = await shop();
  for (const id of [1, 2, 3]) await books.insert({ shelfCode: 'a', id, title: `t${id}` });
  const ids = async (...args) => (await books.select(...args)).rows.map(({ id }) => id);
  expect(await ids({ shelfCode: 'a' }, { orderBy: { id: 'DESC' }, limit: 2 })).toEqual([3, 2]);
  expect(await ids(null, { where: '"Name" = :t', values: { t: 't2' }, allowFiltering: true })).toEqual([2]);
  expect(await ids(null, { pageSize: 1 })).toEqual([1]);
  expect(await books.insert(key, { ifNotExists: true })).toMatchObject({ applied: false, current: { title: 't1' } });
  const guarded = { if: '"Name" = :old', values: { old: 'x' } };
  expect(await books.update({ ...key, title: 'u' }, guarded)).toEqual({ applied: false, current: { title: 't1' } });
  expect(await books.delete({ ...key, id: 9 }, { ifExists: true })).toEqual({ applied: false, current: null });
  const custom = await books.query(
    `SELECT id, "Name" FROM {qualifiedTable} WHERE shelf_code IN (:s, '{table}') LIMIT 1`,
    { s: 'a' },
  );
  expect(custom.rows).toEqual([{ id: 1, title: 't1' }]);
  await expect(books.delete({ id: 1 })).rejects.toThrow('no value for shelfCode');
  await expect(books.delete(key, { where: 'id = 1' })).rejects.toThrow('place of the key');
  await books.delete(key);
  expect(await ids()).toEqual([2, 3]);
  await books.delete({ shelfCode: 'a' });
  expect(await books.get({ ...key, id: 2 })).toBeNull();
});

test.each([
  [{ shelfCode: 'a', ID: 1 }, 'has ID, but no id'],
  [{ shelfCode: 'a', idd: 1 }, 'has idd, but no id'],
  [{ shelfCode: 'a', id: null }, 'no value for id'],
])('a delete of %o does not take the whole partition', async (slip, message) => {
  const { books } = await shop();
  for (const id of [1, 2]) await books.insert({ ...key, id });
  await expect(books.delete(slip)).rejects.toThrow(message);
  await books.delete({ ...(await books.get(key)), isSelected: true });
  expect((await books.select()).rows).toMatchObject([{ id: 2 }]);
});

test.each([{ id: undefined }, { isSelected: true }])('a partition key with %o deletes the partition', async (rest) => {
  const { books } = await shop();
  for (const id of [1, 2]) await books.insert({ ...key, id });
  await books.delete({ shelfCode: 'a', ...rest }, { if: '' });
  expect((await books.select()).rows).toEqual([]);
});

test('a comment at the end of where leaves the condition in force', async () => {
  const { books } = await shop();
  await books.insert({ ...key, title: 'T' });
  for (const comment of ['--', '//']) {
    const options = { where: `shelf_code = 'a' AND id = 1 ${comment} the first`, if: `"Name" = 'other'` };
    expect((await books.delete(null, options)).applied).toBe(false);
  }
  expect((await books.get(key)).title).toBe('T');
});

test('get with no key is refused, and does not give the first row of the table', async () => {
  const { books } = await shop();
  await books.insert(key);
  for (const none of [undefined, null]) await expect(books.get(none)).rejects.toThrow('no value for shelfCode');
});

test('counters, a table for the DAO, and the log', async () => {
  const lines = [];
  const { mapper } = await shop({ log: (line) => lines.push(line) });
  const Tally = entity('Tally', {
    fields: { id: int, views: codecs.counter, likes: codecs.counter },
    partitionKey: ['id'],
  });
  const stats = await mapper.dao(Tally, { table: 'stats' });
  expect(await mapper.dao(Tally, { table: 'stats', keyspace: 'ks' })).toBe(stats);
  await stats.increment({ id: 1 }, { views: 5, likes: null });
  await stats.increment({ id: 1 }, { views: -2n, likes: null });
  expect(await stats.get({ id: 1 })).toEqual({ id: 1, views: 3n, likes: null });
  expect(lines.slice(1)).toEqual([
    'Tally is mapped to ks.stats',
    'Tally.increment: UPDATE ks.stats SET views=views+:views,likes=likes+:likes WHERE id=:id',
    'Tally.get: SELECT id,views,likes FROM ks.stats WHERE id=:id',
  ]);
});

test('an entity that does not fit its table is refused, with every reason', async () => {
  const { mapper } = await shop();
  const Wrong = entity('T', { fields: { k: text, c: int, w: int }, partitionKey: ['k', 'c'] });
  await expect(mapper.dao(Wrong)).rejects.toThrow(
    /k is text, but its column is int; w needs a column w; the partitionKey is/,
  );
  await expect(mapper.dao(Wrong, { table: 'none' })).rejects.toThrow('needs a table ks.none');
  await expect(mapper.dao(Wrong, { checkSchema: false })).resolves.toHaveProperty('get');
});

test.each([
  ['snake_case', 'shelf_code'],
  ['lowercase', 'shelfcode'],
  ['exact', 'shelfCode'],
  ['camelCase', 'shelfCode'],
  ['PascalCase', 'ShelfCode'],
  ['UPPER_SNAKE_CASE', 'SHELF_CODE'],
  ['UPPERCASE', 'SHELFCODE'],
])('%s gives %s', (naming, name) => expect(namerFor(naming)('shelfCode')).toBe(name));

test('a misspelt nulls is refused, and erases nothing', async () => {
  const { books } = await shop();
  await books.insert({ ...key, title: 'T' });
  const [row, options] = [{ ...key, title: null }, { nulls: 'UNSET' }];
  await expect(books.insert(row, options)).rejects.toThrow('one of unset, null');
  await expect(books.update(row, options)).rejects.toThrow('one of unset, null');
  await expect(books.query('SELECT id FROM {table}', [], options)).rejects.toThrow('one of unset, null');
  expect((await books.get(key)).title).toBe('T');
});

test.each([`id -- it's\n`, `id /* it's */`, `id, id AS "it's"`, `id, (text)$$it's$$`])(
  'the apostrophe in %j does not hide a placeholder',
  async (selectors) => {
    const { books } = await shop();
    await books.insert(key);
    expect((await books.query(`SELECT ${selectors} FROM {table} WHERE shelf_code = 'a'`)).rows).toEqual([{ id: 1 }]);
  },
);
