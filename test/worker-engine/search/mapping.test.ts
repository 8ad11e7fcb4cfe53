import { expect, test } from 'vitest';
import { wide } from './container-logs';
import { mapping, one, openSearch } from './support';

test('a first document makes the keyspace, the table and a list for each field', async () => {
  const s = await openSearch();
  const document =
    '{"n": 1, "x": 1.0, "ok": true, "at": "2024-05-01", "on": "2024/05/01", "s": "2024", "none": null, "e": {}, "a.b": [null, 2]}';
  await s.ok('PUT /app-logs.1/my-line/1', document);
  expect(await s.columns('app_logs_1')).toEqual([
    '_id text partition_key',
    'a list<frozen<my_line_a>>',
    'at list<timestamp>',
    'n list<bigint>',
    'ok list<boolean>',
    'on list<timestamp>',
    's list<text>',
    'x list<float>',
  ]);
  const { properties } = (await s.ok('GET /app-logs.1/_mapping'))['app-logs.1'].mappings['my-line'];
  expect(properties.s).toEqual({ type: 'text', fields: { keyword: { type: 'keyword', ignore_above: 256 } } });
  await s.ok('PUT /app-logs.1/my-line/2', { e: { now: 'filled' }, a: { c: true } });
  expect(await s.rows('SELECT e, a FROM app_logs_1.my_line WHERE "_id" = \'2\'')).toEqual([
    ["[{now: ['filled']}]", '[{b: null, c: [true]}]'],
  ]);
});

test('keys, statics and cql_type shape the table, and the _id is its primary key', async () => {
  const s = await openSearch();
  await s.run(wide('w'));
  expect(await s.columns('w')).toEqual([
    'at timeuuid clustering',
    'box text partition_key',
    'level text',
    'msg text',
    'origin frozen<line_origin> static',
  ]);
  expect(String(await s.rows("SELECT compaction FROM system_schema.tables WHERE keyspace_name = 'w'"))).toContain(
    'TimeWindow',
  );

  const key = { cql_partition_key: true, cql_primary_key_order: 0 };
  const at = one('date', { cql_primary_key_order: 1, cql_clustering_key_desc: true });
  await s.ok('PUT /k', mapping({ box: one('keyword', key), at, v: one('long') }));
  await s.ok('PUT /k/_doc/["a",1714557600000]', { box: 'overridden', v: 1 });
  expect((await s.ok('POST /k/_doc?refresh', { box: 'a', at: '2024-05-02', v: 2 }))._id).toBe('["a",1714608000000]');
  expect(await s.rows('SELECT v FROM k."_doc" WHERE box = \'a\'')).toEqual([['2'], ['1']]);
  expect(await s.ids('k', { ids: { values: ['["a",1714557600000]', 'a', '["a",1,2]'] } })).toEqual([
    '["a",1714557600000]',
  ]);
  expect(await s.failure('PUT /k/_doc/["a",1,2]', {})).toContain('It has 3 values');
  expect(await s.failure('POST /k/_doc', { box: 'a' })).toContain('value for [at]');
});

test.each([
  ['PUT /Logs', {}, 'invalid_index_name_exception'],
  ['PUT /a%20b', {}, 'invalid_index_name_exception'],
  [`PUT /${'a'.repeat(49)}`, {}, 'index.keyspace'],
  [`PUT /a/${'t'.repeat(49)}/1`, {}, 'invalid_type_name_exception'],
  ['PUT /system', {}, "database's own"],
  ['PUT /ks', {}, 'NetworkTopologyStrategy'],
  ['PUT /a', { mappings: { x: {}, y: {} } }, 'only one'],
  ['PUT /a', { mappings: { properties: {} } }, 'named by its type'],
  ['PUT /a', mapping({ f: { type: 'geo_point' } }), 'not supported'],
  ['PUT /a', mapping({ f: { type: 'text', copy_to: 'g' } }), '[copy_to]'],
  ['PUT /a', mapping({ f: { type: 'object', cql_struct: 'opaque_map' } }), 'not supported'],
  ['PUT /a', mapping({ f: one('keyword', { cql_partition_key: true }) }), 'needs a cql_primary_key_order'],
  ['PUT /a', mapping({ f: { type: 'keyword', cql_partition_key: true, cql_primary_key_order: 0 } }), 'singleton'],
  ['PUT /a', mapping({ f: one('long', { cql_primary_key_order: 0, cql_static_column: true }) }), 'both static'],
  ['PUT /a', mapping({ f: one('long', { cql_type: 'text' }) }), '[text] as [cql_type]'],
  ['PUT /a', mapping({ o: { properties: { x: one('long') } } }, { table_options: 'nonsense = 1' }), 'nonsense'],
  ['PUT /a', mapping({}, { refresh_intervall: '1s' }), 'Did you mean [refresh_interval]'],
  ['POST /a/t', { ['k'.repeat(1025)]: 1 }, 'at most 1024'],
  ['PUT /a/t/1', { _id: 'x' }, 'cannot be part of it'],
  ['PUT /a/t/1', { n: [1, 'x'] }, 'mapper_parsing_exception'],
  ['PUT /a/t/1', '{"a": 1} x', 'parse_exception'],
])('%s %j is refused, and leaves nothing behind', async (line, body, reason) => {
  const s = await openSearch();
  const { schema } = s.engine.database.storage;
  expect(await s.failure(line, body)).toContain(reason);
  expect(s.engine.database.storage.schema).toEqual(schema);
  expect(await s.ok('GET /_mapping')).toEqual({});
});

test('a mapping only grows', async () => {
  const s = await openSearch();
  await s.ok('PUT /a', mapping({ f: one('long') }, { 'index.mapping.total_fields.limit': 2 }, { dynamic: 'strict' }));
  expect(await s.failure('PUT /a/_mapping/_doc', { properties: { f: one('text') } })).toContain('cannot change');
  expect(await s.failure('PUT /a/_doc/1', { g: 1 })).toContain('strict_dynamic_mapping_exception');
  expect(await s.failure('PUT /a/_doc/1', { f: [1, 2] })).toContain('singleton');
  expect(await s.failure('PUT /a/other/1', {})).toContain('only one');
  await s.ok('PUT /a/_mapping/_doc', { dynamic: false, properties: { g: one('ip') } });
  await s.ok('PUT /a/_doc/1', { g: '10.0.0.1', h: 1 });
  expect(await s.ok('GET /a/_doc/1/_source')).toEqual({ g: '10.0.0.1' });
  expect(await s.failure('PUT /a/_mapping/_doc', { properties: { h: one('long') } })).toContain('total_fields.limit');
});

test('discover maps a table that is there, and finds its old rows', async () => {
  const s = await openSearch();
  await s.run(`CREATE KEYSPACE shop WITH replication = {'class': 'NetworkTopologyStrategy', 'datacenter1': 1};
    CREATE TYPE shop.item (sku text, n int);
    CREATE TABLE shop.orders (who text, id uuid, note text, tags set<text>, items list<frozen<item>>, big varint, PRIMARY KEY (who, id));
    INSERT INTO shop.orders (who, id, note, tags, items) VALUES ('ada', 123e4567-e89b-42d3-a456-426614174000, 'Leave at Door', {'a', 'b'}, [{sku: 'x', n: 1}, {sku: 'y', n: 2}]);
    nodetool flush`);
  expect(await s.failure('PUT /shop', { mappings: { orders: { discover: '.*' } } })).toContain('varint');
  expect(await s.failure('PUT /shop', { mappings: { orders: { properties: { note: { type: 'text' } } } } })).toContain(
    'already stored as text',
  );
  await s.ok('PUT /shop', {
    mappings: { orders: { discover: '^(?!note$|big$).*', properties: { note: one('text') } } },
  });
  const [hit] = await s.hits('shop', { query: { match: { note: 'door' } } });
  expect(hit._id).toBe('["ada","123e4567-e89b-42d3-a456-426614174000"]');
  expect(hit._source).toMatchObject({
    tags: ['a', 'b'],
    items: [
      { sku: 'x', n: 1 },
      { sku: 'y', n: 2 },
    ],
  });
  const item = (sku, n) => ({
    nested: { path: 'items', query: { query_string: { query: `items.sku:${sku} AND items.n:${n}` } } },
  });
  expect([await s.ids('shop', item('y', 2)), await s.ids('shop', item('y', 1))]).toEqual([[hit._id], []]);
  expect(await s.ids('shop', { term: { 'items.sku': 'x' } })).toEqual([]);
});

test('null_value, index: false, maps and disabled objects', async () => {
  const s = await openSearch();
  const labels = one('object', { cql_struct: 'map' });
  const raw = one('object', { enabled: false });
  await s.ok(
    'PUT /a',
    mapping({ k: { type: 'keyword', null_value: 'NULL' }, p: { type: 'long', index: 'no' }, labels, raw }),
  );
  await s.load('/a/_doc', {
    1: { k: null },
    2: { k: [] },
    3: { p: 1 },
    4: { k: 'x', labels: { app: 'Web' }, raw: { a: [1] } },
  });
  expect(await s.ids('a', { term: { k: 'NULL' } })).toEqual(['1', '2', '3']);
  expect(await s.ok('GET /a/_doc/1/_source')).toEqual({});
  expect(await s.failure('GET /a/_search', { query: { term: { p: 1 } } })).toContain('not indexed');
  expect(await s.rows(`SELECT labels, raw FROM a."_doc" WHERE "_id" = '4'`)).toEqual([
    ["{'app': 'Web'}", `'{"a":[1]}'`],
  ]);
  expect(await s.hits('a', { query: { match: { 'labels.app': 'web' } } })).toMatchObject([
    { _source: { raw: { a: [1] } } },
  ]);
});

test('a table with nothing mapped stores rows and finds none', async () => {
  const s = await openSearch();
  await s.ok('PUT /a/t/1?refresh', {});
  expect(await s.rows('SELECT * FROM a.t')).toEqual([["'1'"]]);
  expect((await s.ok('GET /a/_count')).count).toBe(0);
});

test('templates merge by order, under the request', async () => {
  const s = await openSearch();
  const strings = { strings: { match_mapping_type: 'string', unmatch: 'msg', mapping: one('keyword') } };
  await s.ok('PUT /_template/high', { index_patterns: 'l-*', order: 2, settings: { refresh_interval: '5s' } });
  await s.ok('PUT /_template/low', {
    index_patterns: ['l*'],
    ...mapping(
      { n: one('integer') },
      { refresh_interval: '9s', index: { max_result_window: 5 } },
      { dynamic_templates: [strings] },
    ),
  });
  await s.ok('PUT /l-1/_doc/1', { n: 1, tag: 'a', msg: 'b' });
  await s.ok('PUT /l-2', { settings: { refresh_interval: -1 } });
  expect(await s.columns('l_1')).toEqual(['_id text partition_key', 'msg list<text>', 'n int', 'tag text']);
  expect(await s.ok('GET /l-*/_settings')).toMatchObject({
    'l-1': { settings: { index: { refresh_interval: '5s', max_result_window: '5', number_of_shards: '1' } } },
    'l-2': { settings: { index: { refresh_interval: '-1' } } },
  });
  await s.ok('DELETE /_template/high');
  expect(Object.keys(await s.ok('GET /_template'))).toEqual(['low']);
});

test('deleting an index keeps its rows, unless the index or the cluster says otherwise', async () => {
  const s = await openSearch();
  const tables = async () =>
    (await s.rows("SELECT table_name FROM system_schema.tables WHERE keyspace_name = 'a'")).flat();
  await s.ok('PUT /a/t/1', { x: 1 });
  await s.ok('DELETE /a');
  expect(await s.rows('SELECT x FROM a.t')).toEqual([['[1]']]);
  expect(await s.rows("SELECT * FROM system_schema.indexes WHERE keyspace_name = 'a'")).toEqual([]);
  expect(await s.failure('GET /a/_search')).toContain('404 index_not_found_exception');

  await s.ok('PUT /a', { mappings: { t: { discover: '.*' } } });
  await s.ok('PUT /b', { settings: { keyspace: 'a', drop_on_delete_index: true }, mappings: { u: {} } });
  await s.ok('DELETE /b');
  expect(await tables()).toEqual(["'t'"]);
  await s.ok('PUT /_cluster/settings', { persistent: { 'cluster.drop_on_delete_index': true } });
  await s.ok('DELETE /a');
  expect(await tables()).toEqual([]);

  await s.ok('PUT /c/t/1', { x: 1 });
  await s.run('DROP TABLE c.t;');
  expect((await s.send('HEAD /c')).status).toBe(404);
  await s.ok('PUT /c/t/1', { x: 'now text' });
});

test.each([
  `CREATE KEYSPACE a WITH replication = {'class': 'NetworkTopologyStrategy', 'replication_factor': 1}`,
  'PUT /b {"settings": {"keyspace": "a"}}',
])('an index with no mapping goes with its keyspace, and stays gone after %s', async (remake) => {
  const s = await openSearch();
  await s.ok('PUT /a');
  await s.run('ALTER KEYSPACE a WITH durable_writes = false;');
  expect((await s.send('HEAD /a')).status).toBe(200);
  await s.run(`DROP KEYSPACE a;\n${remake}`);
  expect((await s.send('HEAD /a')).status).toBe(404);
  await s.ok('PUT /a');
});

test('any text can name a field', async () => {
  const s = await openSearch();
  const source = '{"__proto__":{"constructor":"a"},"a\\"); DROP":"b","é/ü:x":{"to\'String":"c"}}';
  await s.ok('PUT /a/t/1?refresh', source);
  expect((await s.send('GET /a/t/1/_source?pretty=false')).text).toBe(source);
  expect(await s.ids('a', { match: { '__proto__.constructor': 'a' } })).toEqual(['1']);
});
