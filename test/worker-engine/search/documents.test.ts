import { expect, test } from 'vitest';
import { openEngine } from '../../../src/worker-engine';
import { MemoryDisk } from '../../../src/worker-engine/host/memory-disk';
import { bulkOf, wide } from './container-logs';
import { mapping, ndjson, one, openSearch } from './support';

test('index, create, get, update and delete', async () => {
  const s = await openSearch();
  const written = { _version: 1, result: 'created', _seq_no: 1, _primary_term: 0 };
  expect(await s.send('PUT /a/t/1', { x: 1, y: { p: 1 } })).toMatchObject({ status: 201, json: written });
  expect(await s.send('PUT /a/t/1', { y: { p: 2 } })).toMatchObject({ status: 201, json: written });
  expect(await s.failure('PUT /a/t/1/_create', {})).toContain('409 version_conflict_engine_exception');
  expect(await s.failure('PUT /a/t/1?version=1', {})).toContain('always 1');
  expect((await s.ok('POST /a/t/1/_update', { doc: { y: { q: 'new' } } })).result).toBe('updated');
  expect((await s.ok('POST /a/t/1/_update', { doc: { y: { p: 2 } } })).result).toBe('noop');
  expect((await s.ok('GET /a/t/1'))._source).toEqual({ y: { p: 2, q: 'new' } });
  expect(await s.failure('POST /a/t/2/_update', { doc: {} })).toContain('404 document_missing_exception');
  expect((await s.ok('POST /a/t/2/_update', { doc: { x: 2 }, doc_as_upsert: true })).result).toBe('created');
  expect((await s.ok('POST /a/t', {}))._id).toMatch(/^[\w-]{20}$/);
  for (const _ of [1, 2]) expect((await s.ok('DELETE /a/t/1')).result).toBe('deleted');
  expect(await s.send('GET /a/t/1')).toMatchObject({ status: 404, json: { found: false } });
});

test('values come back exactly', async () => {
  const s = await openSearch();
  await s.ok('PUT /a', mapping({ b: one('binary'), d: one('double'), on: one('date', { format: 'dd MMM yyyy' }) }));
  const source = '{"b":"AP8=","d":-0.0,"f":0.1,"n":[9223372036854775807,-9007199254740993],"on":"01 May 2024","s":""}';
  await s.ok('PUT /a/_doc/1?refresh', source);
  expect((await s.send('GET /a/_doc/1/_source?pretty=false')).text).toBe(source);
  const count = async (n) => (await s.ok(`GET /a/_count?q=n:${n}`)).count;
  expect([await count('9223372036854775807'), await count('9223372036854775806')]).toEqual([1, 0]);
  expect(await s.failure('PUT /a/_doc/2', '{"n": 9223372036854775808}')).toContain('out of range');
});

test('versions are counted when version_less_engine is off', async () => {
  const s = await openSearch();
  await s.ok('PUT /a', { settings: { version_less_engine: false } });
  await s.ok('PUT /a/t/1', { x: 1 });
  expect(await s.ok('PUT /a/t/1?version=1', { x: 2 })).toMatchObject({ _version: 2, result: 'updated' });
  expect(await s.failure('PUT /a/t/1?version=1', { x: 3 })).toContain('409');
  expect(await s.ok('GET /a/t/1')).toMatchObject({ _version: 2, _source: { x: 2 } });
});

test('a missing field is a tombstone, unless the index is insert-only', async () => {
  for (const index_insert_only of [false, true]) {
    const s = await openSearch();
    await s.ok('PUT /a', mapping({ x: one('long'), y: one('long') }, { index_insert_only }));
    await s.ok('PUT /a/_doc/1', { x: 1, y: 1 });
    await s.ok('PUT /a/_doc/1', { x: 2 });
    expect(await s.ok('GET /a/_doc/1/_source')).toEqual(index_insert_only ? { x: 2, y: 1 } : { x: 2 });
  }
});

test('a bulk request goes in order, and past the items that fail', async () => {
  const s = await openSearch();
  const [first, second] = [{ _id: '1' }, { _id: '2' }];
  const lines = [
    { index: first },
    { n: 1 },
    { create: first },
    { n: 2 },
    { index: second },
    { n: 'x' },
    { delete: first },
  ];
  const body = `${ndjson([...lines, { create: first }, { n: 3 }, { update: first }, { doc: { m: 4 } }, { index: {} }])}{oops\n`;
  const { json } = await s.send('POST /a/t/_bulk', body);
  expect(json.errors).toBe(true);
  expect(json.items.map((item) => Object.values<{ status: number }>(item)[0].status)).toEqual([
    201, 409, 400, 200, 201, 200, 400,
  ]);
  expect(await s.ok('GET /a/t/1/_source')).toEqual({ m: 4, n: 3 });
  expect(await s.failure('POST /b/t/_bulk', ndjson([{ index: {} }, {}, { upsert: {} }, {}]))).toContain('Line 3');
  expect((await s.send('HEAD /b')).status).toBe(404);
});

test('the table is the only store', async () => {
  const s = await openSearch();
  await s.ok('PUT /a', mapping({ msg: one('text'), n: one('integer') }, { synchronous_refresh: true }));
  const found = () => s.ids('a', { query_string: { query: 'msg:disk AND n:1' } });
  await s.run(`INSERT INTO a."_doc" ("_id", msg) VALUES ('1', 'Disk full');
    nodetool flush
    UPDATE a."_doc" SET n = 1 WHERE "_id" = '1';
    INSERT INTO a."_doc" ("_id", msg, n) VALUES ('2', 'disk', 1) USING TTL 60;
    INSERT INTO a."_doc" ("_id", msg, n) VALUES ('3', 'disk', 1);`);
  expect(await found()).toEqual(['1', '2', '3']);
  await s.run(`CLOCK ADVANCE 2m; DELETE FROM a."_doc" WHERE "_id" = '1';`);
  expect(await found()).toEqual(['3']);
  await s.run('TRUNCATE a."_doc";');
  expect(await found()).toEqual([]);
});

test('a new document is found after a refresh, and an old one does not vanish when overwritten', async () => {
  const s = await openSearch();
  const count = async () => (await s.ok('GET /a/_count')).count;
  await s.ok('PUT /a', { settings: { refresh_interval: '15s' } });
  await s.ok('PUT /a/t/1', { x: 1 });
  expect(await s.send('GET /a/_count')).toMatchObject({
    json: { count: 0 },
    warnings: [expect.stringContaining('/a/_refresh')],
  });
  await s.run('CLOCK ADVANCE 14s');
  expect(await count()).toBe(0);
  await s.run('CLOCK ADVANCE 2s');
  await s.ok('PUT /a/t/1', { x: 2 });
  expect(await count()).toBe(1);
  await s.ok('PUT /a/t/1', { x: 2, widens: true });
  expect(await count()).toBe(1);
  await s.ok('PUT /a/_settings', { index: { refresh_interval: -1 } });
  await s.ok('PUT /a/t/2', { x: 2 });
  await s.run('CLOCK ADVANCE 1h');
  expect(await count()).toBe(1);
  await s.ok('POST /a/_refresh');
  expect(await count()).toBe(2);
});

test('pipelines set fields and make timeuuids', async () => {
  const s = await openSearch();
  await s.ok('PUT /_ingest/pipeline/p', {
    processors: [
      {
        timeuuid: {
          field: 'when',
          formats: ['UNIX', 'yyyy-MM-dd HH:mm'],
          target_field: 'at',
          timezone: 'Europe/Paris',
        },
      },
      { set: { field: 'kept', value: 'new', override: false } },
      { set: { field: 'to.{{kept}}', value: '{{_ingest.timestamp}}' } },
      { set: { field: '_index', value: 'for-{{who.name}}' } },
    ],
  });
  await s.ok('PUT /for-ada', mapping({ at: one('date', { cql_type: 'timeuuid' }), when: one('keyword') }));
  const document = { when: '2024-07-01 12:00', kept: 'old', who: { name: 'ada' } };
  for (const id of [1, 2]) await s.ok(`PUT /x/_doc/${id}?pipeline=p`, document);
  expect(await s.ok('GET /for-ada/_doc/1/_source')).toMatchObject({
    at: '2024-07-01T10:00:00.000Z',
    to: { old: '2023-11-14T22:13:20.000Z' },
  });
  expect(new Set((await s.rows('SELECT at FROM for_ada."_doc"')).flat()).size).toBe(2);
  const { docs } = await s.ok('POST /_ingest/pipeline/p/_simulate', {
    docs: [{ _source: { when: 1.5 } }, { _source: { when: 'x' } }, { _source: {} }],
  });
  expect(docs.map(({ doc, error }) => doc?._source.kept ?? error.reason)).toEqual([
    'new',
    expect.stringContaining('no date'),
    expect.stringContaining('no field [when]'),
  ]);
  expect(await s.failure('PUT /x/_doc/1?pipeline=q', {})).toContain('no pipeline [q]');
  expect(await s.failure('PUT /_ingest/pipeline/q', { processors: [{ grok: {} }] })).toContain(
    '[grok] is not supported',
  );
});

test.each([
  `curl -XPUT 'localhost:9200/a/t/1?pretty' -H 'Content-Type: application/json' -d'\n{"s": "it'\\''s"}\n'`,
  `curl -sX PUT "http://example.org:9200/a/t/1" \\\n  --data-binary "{\\"s\\": \\"it's\\"}" | jq .`,
  `put a/t/1 {"s": "it's"};`,
])('reads %s', async (line) => {
  const s = await openSearch();
  await s.run(line);
  expect(await s.ok('GET /a/t/1/_source')).toEqual({ s: "it's" });
});

test.each([
  ['POST /_reindex', '400'],
  ['POST /a/_delete_by_query', '400'],
  ['POST /a/t/_delete_by_query', '400'],
  ['POST /a/t/_mget', '400'],
  ['GET /_search?scroll=1m', '[scroll]'],
  ['curl localhost:9200/_bulk --data-binary @file', 'from a file'],
])('%s is refused as unsupported', async (line, reason) => {
  const refusal = await (await openSearch()).failure(line);
  expect(refusal).toContain(reason);
  expect(refusal).toContain('not supported');
});

test('indices survive reopening, and a journal rebuilds the same ids and uuids', async () => {
  const disk = new MemoryDisk();
  const s = await openSearch({ disk });
  await s.run(`${wide('w')}${bulkOf('w', 0, 20)}nodetool flush\n${bulkOf('w', 20, 30)}${bulkOf('plain', 0, 5)}`);
  const request = { cql: 'GET /w,plain/_search?q=timeout&size=50' };
  const hitsOf = async (engine) => JSON.parse((await engine.execute(request)).result.text).hits;
  const { length } = s.engine.journal().entries;
  const before = await hitsOf(s.engine);
  expect(before.total).toBe(8);
  expect(s.engine.journal().entries).toHaveLength(length);
  const copy = await openEngine();
  await copy.replay(s.engine.journal());
  expect(await hitsOf(copy)).toEqual(before);
  await s.engine.close();
  expect(await hitsOf(await openEngine({ disk }))).toEqual(before);
});

test('a curl line with an open quote is refused', async () => {
  const s = await openSearch();
  expect(await s.failure(`curl localhost:9200/a/t -d "${'x '.repeat(100)}`)).toContain('never closed');
});

test('a field whose column was dropped is refused until the column is back', async () => {
  const s = await openSearch();
  await s.ok('PUT /a/t/1', { x: 1, y: 1 });
  await s.run('ALTER TABLE a.t DROP x;');
  expect(await s.failure('PUT /a/t/2', { x: 2 })).toContain('was dropped');
  await s.ok('PUT /a/_mapping/t', {});
  await s.ok('PUT /a/t/2?refresh', { x: 2 });
  await s.ok('DELETE /a/t/1');
  expect(await s.ids('a', { exists: { field: 'x' } })).toEqual(['2']);
  expect((await s.send('GET /_cat/indices?h=docs.count,docs.deleted')).text).toBe('1 1\n');
});

test('an update keeps what _source does not show', async () => {
  const s = await openSearch();
  await s.run(`CREATE KEYSPACE a WITH replication = {'class': 'NetworkTopologyStrategy', 'replication_factor': 1};
    CREATE TYPE a.part (day timestamp, id timeuuid, hidden text, n int);
    CREATE TABLE a."_doc" (k text PRIMARY KEY, parts list<frozen<part>>, m map<text, int>);
    INSERT INTO a."_doc" (k, parts, m) VALUES ('1', [{day: 1700000000123, id: now(), hidden: 'h', n: 1}], {'x': 1, 'y': 1})`);
  const parts = { properties: { day: one('date', { format: 'yyyy-MM-dd' }), id: one('date'), n: one('integer') } };
  const m = one('object', { cql_struct: 'map', properties: { y: one('integer') } });
  await s.ok('PUT /a', mapping({ parts, m }, {}, { dynamic: false }));
  const stored = async () => (await s.rows('SELECT parts, m FROM a."_doc"'))[0];
  const [before] = await stored();
  const doc = { parts: { n: 2 }, m: { y: 2 } };
  expect((await s.ok('POST /a/_doc/1/_update', { doc })).result).toBe('updated');
  expect(await stored()).toEqual([before.replace('n: 1', 'n: 2'), "{'x': 1, 'y': 2}"]);
  expect((await s.ok('POST /a/_doc/1/_update', { doc })).result).toBe('noop');
});

test('an object that is not enabled comes back with its names as they were', async () => {
  const s = await openSearch();
  await s.ok('PUT /_template/t', { index_patterns: ['a'], ...mapping({ 'pod.labels': { enabled: false } }) });
  const labels = { 'app.io/name': 'web', app: 1 };
  await s.ok('PUT /a/_doc/1', { pod: { labels } });
  await s.ok('PUT /a/_doc/2', { 'pod.labels': { ...labels, '': 0 } });
  await s.ok('POST /a/_doc/2/_update', { doc: { pod: { labels: { 'a.b': 2 } } } });
  expect((await s.ok('GET /a/_doc/1'))._source).toEqual({ pod: { labels } });
  expect((await s.ok('GET /a/_doc/2'))._source).toEqual({ pod: { labels: { ...labels, '': 0, 'a.b': 2 } } });
});

test('a blank line may part an action from its document, and makes no document of the next action', async () => {
  const s = await openSearch();
  await s.ok('POST /a/_doc/_bulk', '{"index": {"_id": "1"}}\r\r\n  \n{"n": 1}');
  expect((await s.ok('GET /a/_doc/1'))._source).toEqual({ n: 1 });
  const { json } = await s.send('POST /a/_doc/_bulk', '{"index": {}}\n\n{"delete": {"_id": "1"}}');
  expect(json.items).toMatchObject([{ index: { status: 400 } }, { delete: { status: 200 } }]);
});
