/** Never run. Each line that ends in `// refused` must fail to type-check, and no other may. */
import {
  codecs,
  computed,
  createIndex,
  createKeyspace,
  createMapper,
  createTable,
  createType,
  deleteFrom,
  entity,
  insertInto,
  named,
  registered,
  type RowOf,
  select,
  type Session,
  update,
  userType,
} from '../../../src/driver/client';

declare const session: Session;
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

session.execute(select('a').from('t'));
session.execute(select('a')); // refused
session.execute(insertInto('t').values({ a: 1 }));
session.execute(insertInto('t')); // refused
insertInto('t').values({}); // refused
session.execute(update('t').set({ a: 1 }).where('k', '=', 1));
session.execute(update('t').set({ a: 1 })); // refused
update('t').where('k', '=', 1); // refused
session.execute(deleteFrom('t')); // refused
deleteFrom('t').where('k', '==', 1); // refused
deleteFrom('t').using({ ttl: 1 }); // refused
deleteFrom('t').where('k', '=', 1).ifExists().if('a', '=', 1); // refused
session.execute(createIndex().onTable('t').andColumn('a'));
session.execute(createIndex().onTable('t')); // refused
createIndex().andColumn('a'); // refused
createIndex().onTable('t').andColumn('a').andColumn('b'); // refused
session.execute(createKeyspace('ks')); // refused
session.execute(createType('u')); // refused
createTable('t').withColumn('a', 'int'); // refused
session.execute('x', [], { serialConsistency: 'ONE' }); // refused

codecs.tuple(codecs.int, codecs.text).serialize([1, 'a']);
codecs.tuple(codecs.int, codecs.text).serialize(['a', 1]); // refused
codecs.list(codecs.bigint).serialize([1]); // refused

const { int, text } = codecs;
const Place = userType('Place', { zip: named('Zip', int) });
const fields = { k: text, c: int, d: int, at: Place, url: registered<URL>('URL'), left: computed('ttl(url)', int) };
const Book = entity('Book', { fields, partitionKey: ['k'], clusteringKey: ['c', 'd'] });
entity('Book', { fields, partitionKey: ['nothing'] }); // refused
entity('Book', { fields, partitionKey: [] }); // refused

type Expected = {
  k: string;
  c: number;
  d: number;
  at: { zip: number | null } | null;
  url: URL | null;
  left: number | null;
};
export const inferred: Same<RowOf<typeof Book>, Expected> = true;

const books = await createMapper(session).dao(Book);
books.get({ k: 'a', c: 1, d: 1 });
books.get({ k: 'a', c: 1 }); // refused
books.select({ k: 'a' });
books.select({ k: 'a', c: 1 }, { orderBy: { c: 'DESC' } });
books.select({ k: 'a', d: 1 }); // refused
books.select({ c: 1 }); // refused
books.select(null, { groupBy: ['nothing'] }); // refused
books.insert({ k: 'a', c: 1, d: 1, at: { zip: 1 } });
books.insert({ k: 'a', c: 1, d: 1, url: 'text' }); // refused
books.update({ k: 'a', c: 1, d: 1 }, { ifExists: true, if: 'x = 1' }); // refused

const Stats = entity('Stats', { fields: { id: int, views: codecs.counter }, partitionKey: ['id'] });
const stats = await createMapper(session).dao(Stats);
stats.increment({ id: 1 }, { views: 1 });
stats.increment({ id: 1 }, { id: 1 }); // refused
