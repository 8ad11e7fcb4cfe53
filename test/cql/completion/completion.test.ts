import { expect, test } from 'vitest';
import { complete } from '../../../src/cql/completion/complete';
import { hover } from '../../../src/cql/completion/hover';
import { tableFromCql } from '../../../src/worker-engine/schema/define-table';
import { STATEMENTS } from '../syntax/support';

const keyspace = (name, ...tables) => ({
  name,
  types: [],
  tables: tables.map((cql) => tableFromCql(`CREATE TABLE ${name}.${cql}`)),
});
const CONTEXT = {
  keyspace: 'shop',
  keyspaces: [
    keyspace(
      'shop',
      'orders (who text, at int, "Total" int, PRIMARY KEY (who, at)) WITH CLUSTERING ORDER BY (at DESC)',
      'items (sku int PRIMARY KEY)',
    ),
    keyspace('logs', 'lines (id int PRIMARY KEY)'),
  ],
};

/** `|` marks the cursor. */
const at = (ask, marked) => ask(marked.replace('|', ''), marked.indexOf('|'), CONTEXT);
const offered = (marked) =>
  at(complete, marked)
    .items.filter(({ kind }) => kind !== 'function')
    .map(({ text }) => text);

test.each([
  ['SELECT * FROM |', ['orders', 'items', 'shop', 'logs']],
  ['SELECT * FROM logs.|', ['lines']],
  ['USE logs; SELECT * FROM l|', ['lines', 'shop', 'logs']],
  ['SELECT who, | FROM orders', ['who', 'at', '"Total"']],
  ['SELECT * FROM orders |', ['WHERE', 'GROUP BY', 'ORDER BY', 'PER PARTITION LIMIT', 'LIMIT', 'ALLOW FILTERING']],
  ['SELECT * FROM orders WHERE\n w|;', ['who', 'at', '"Total"', 'TOKEN']],
  ['BEGIN BATCH DELETE FROM orders WHERE who = 1; INSERT INTO items (|', ['sku']],
  ['CREATE KEYSPACE k WITH |', ['replication', 'durable_writes']],
  ['COPY items (|', ['sku']],
  ['TRACING |', ['ON', 'OFF']],
  ['GENERATE 5 ROWS INTO items |', ['PARTITIONS', 'SEED']],
  ["SELECT * FROM orders WHERE who = 'a|'", []],
  ['SELECT * FROM orders -- a |', []],
  ['SELECT FROM FROM |', []],
])('completes %s', (marked, items) => {
  expect(offered(marked)).toEqual(items);
});

test('offers first words after a statement or a command has ended', () => {
  for (const marked of ['|', 'USE shop; |', 'PAGING 5\nsel|']) {
    expect(offered(marked)).toEqual(expect.arrayContaining(['SELECT', 'GENERATE', 'nodetool']));
  }
});

test('replaces the whole word at the cursor', () => {
  expect(at(complete, 'SELECT * FROM or|d WHERE').span).toEqual({ start: 14, end: 17 });
});

test('answers at every place of every statement', () => {
  for (const text of STATEMENTS) {
    for (let offset = 0; offset <= text.length; offset++) {
      const { span } = complete(text, offset, CONTEXT);
      expect(span.start <= offset && offset <= span.end).toBe(true);
    }
  }
});

test('hover explains columns, tables and functions', () => {
  expect(at(hover, 'SELECT w|ho FROM orders')).toMatchObject({
    code: 'who text',
    text: expect.stringMatching(/^A partition key/),
  });
  expect(at(hover, 'SELECT * FROM shop.ord|ers').text).toBe(
    'Each who is a partition with its rows ordered by at descending.',
  );
  expect(at(hover, 'SELECT t|tl(at) FROM orders').code).toBe('ttl()');
  expect(at(hover, 'SELECT n|ope FROM orders')).toBeUndefined();
});
