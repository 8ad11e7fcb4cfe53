import { expect, test } from 'vitest';
import { isFailure } from '../../../src/cql/requests';
import { INITIAL_STATE, runScript } from '../../../src/worker-engine/shell/script';
import { Reporter } from '../../../src/worker-engine/workbench/reporter';
import { mapping, ndjson, one, openSearch } from './support';

async function withDocuments() {
  const s = await openSearch();
  await s.load('/a/d', { 1: { msg: 'a', n: 1, at: '2024-05-01' }, 2: { n: 2, at: '2024-05-03' } });
  await s.load('/b/e', { 3: { n: 3 } });
  return s;
}

test('a request announces what it changed in the schema, and nothing that it took back', async () => {
  const s = await openSearch();
  const heard = [];
  s.engine.onSchemaChange((event) => heard.push(Object.values(event).join(' ')));
  await s.ok('PUT /a/d/1', { o: { x: 1 } });
  expect(heard.splice(0)).toEqual(['CREATED KEYSPACE a', 'CREATED TYPE a d_o', 'CREATED TABLE a d']);
  await s.ok('PUT /a/d/2', { o: { x: 2 } });
  await s.failure('PUT /a/d/2', { fresh: 1, o: { x: 'no' } });
  expect(heard).toEqual([]);
  await s.ok('PUT /a/d/2', { n: 1 });
  await s.ok('PUT /a/_settings', { drop_on_delete_index: true });
  await s.ok('DELETE /a');
  expect(heard).toEqual(['UPDATED TABLE a d', 'DROPPED KEYSPACE a']);
});

test('a refusal or a refused item is a failure, and a document that is not found is none', async () => {
  const s = await withDocuments();
  const script = 'GET /a/d/9\nHEAD /c\nGET /c/_count\nPOST /a/d/_bulk\n{"index": {}}\n{"n": "x"}\nGET /a/_count';
  const [reporter, failures] = [new Reporter(INITIAL_STATE), []];
  await runScript(s.engine, script, INITIAL_STATE, {
    onOutcome(outcome) {
      failures.push(isFailure(outcome.response.result));
      reporter.add(outcome, () => undefined);
    },
  });
  expect(failures).toEqual([false, false, true, true, false]);
  expect(reporter.take().failed).toBe(2);
});

test('_id, _index and _type are searched and counted', async () => {
  const s = await withDocuments();
  const found = async (q) => (await s.ok(`GET /_search?sort=_id&q=${q}`)).hits.hits.map(({ _id }) => _id).join('');
  expect(await found('_id:"1" OR _id:(3)')).toBe('13');
  expect(await found('_index:a AND n:[2 TO 3]')).toBe('2');
  expect(await found('_type:e*')).toBe('3');
  expect(await found('_exists_:_id')).toBe('123');
  const aggs = { by: { terms: { field: '_index' } }, all: { value_count: { field: '_id' } } };
  expect((await s.ok('GET /_search', { aggs })).aggregations).toMatchObject({
    by: { buckets: [{ key: 'a', doc_count: 2 }, { key: 'b' }] },
    all: { value: 3 },
  });
  expect(await s.failure('GET /_search?q=_id:1*')).toContain('wildcard on [_id] is not supported');
  expect(await s.failure('GET /_search?q=_routing:1')).toContain('[_routing] is not supported');
});

test.each([
  ['GET /none*/_search', { query: { bogus: {} } }, '[bogus] is not supported'],
  ['GET /a/_search', { query: { range: { n: 5 } } }, 'takes an object'],
  ['GET /a/_search', { aggs: { a: { avg: { field: 'none', missing: 'x' } } } }, 'takes a number'],
  ['GET /a/_count', { query: { bool: { should: Array(33_000).fill({ match_all: {} }) } } }, 'too_many_clauses'],
  ['GET /a/_count', { query: { match: { msg: 'a'.repeat(70_000) } } }, '65536 characters'],
  ['GET /a/_count', { ['x'.repeat(5000)]: 1 }, 'x…x'],
  // The last field is refused in another way, if it is ever reached.
  ['PUT /a/d/3', { ...Array(1500).fill(1), _id: 1 }, 'too many fields'],
  ['PUT /a/d/_search', { n: 1 }, '405'],
  ['PUT /a/_mapping/d', { _meta: { index_insert_only: 'maybe' } }, 'true or false'],
  ['PUT /c', { settings: { table_options: 'nonsense' } }, 'CQL as after WITH'],
])('%s is refused, and documents are still taken (%#)', async (line, body, reason) => {
  const s = await withDocuments();
  expect(await s.failure(line, body)).toContain(reason);
  await s.ok('PUT /a/d/3', { n: 3 });
});

test('a value with nowhere to be stored is refused, and never dropped', async () => {
  const s = await openSearch();
  await s.ok('PUT /a/d/1', { empty: {}, o: { x: 1, empty: {} }, 'o.x': 2 });
  expect((await s.ok('GET /a/d/1'))._source).toEqual({ o: { x: [1, 2] } });
  expect((await s.ok('GET /a/_mapping')).a.mappings.d.properties.empty).toEqual({ type: 'object' });
  for (const body of [{ empty: 5 }, { o: { empty: 5 } }])
    expect(await s.failure('PUT /a/d/2', body)).toContain('cannot hold 5');
  await s.run('ALTER TYPE a.d_o RENAME x TO y');
  expect(await s.failure('PUT /a/d/2', { o: { x: 1 } })).toContain('dropped or renamed');
  await s.ok('PUT /a/_mapping/d', {});
  await s.ok('PUT /a/d/2', { o: { x: 1 } });
});

test('a default that is spelled out wins over a template, and is a change to a mapping', async () => {
  const s = await openSearch();
  await s.ok('PUT /_template/t', {
    index_patterns: ['*'],
    ...mapping({ n: one('long'), k: one('long', { index: false }) }),
  });
  await s.ok('PUT /a', mapping({ n: { type: 'long', cql_collection: 'list' } }));
  expect(await s.columns('a')).toContain('n list<bigint>');
  expect(await s.failure('PUT /a/_mapping/_doc', { properties: { k: { index: true } } })).toContain('cannot change');
});

test('objects that are already mapped follow a change of dynamic', async () => {
  const s = await openSearch();
  await s.ok('PUT /a/d/1', { o: { p: { x: 1 } } });
  await s.ok('PUT /a/_mapping/d', { dynamic: 'strict' });
  expect(await s.failure('PUT /a/d/1', { o: { p: { y: 1 } } })).toContain('strict_dynamic_mapping_exception');
});

test('stats of dates are spelled as dates too', async () => {
  const s = await withDocuments();
  const { aggregations } = await s.ok('GET /a/_search', { aggs: { at: { stats: { field: 'at' } } } });
  expect(aggregations.at).toMatchObject({ count: 2, avg_as_string: '2024-05-02T00:00:00.000Z' });
});

test('a pipeline reads TAI64N, reports its time, and refuses what it cannot make', async () => {
  const s = await openSearch();
  await s.ok('PUT /a', mapping({ at: one('date', { cql_type: 'timeuuid' }) }));
  const timeuuid = { field: 'at', target_field: 'at', formats: ['ISO8601', 'TAI64N'] };
  await s.ok('PUT /_ingest/pipeline/p', { processors: [{ timeuuid }] });
  const lines = ndjson([{ index: { _id: 1 } }, { at: '@4000000050d506482dbdf024' }]);
  expect(await s.ok('POST /a/_doc/_bulk?pipeline=p', lines)).toHaveProperty('ingest_took');
  expect((await s.ok('GET /a/_doc/1'))._source.at).toBe('2012-12-22T01:00:46.767Z');
  for (const at of ['1000-01-01', '9000-01-01'])
    expect(await s.failure('PUT /a/_doc/2', { at })).toContain('1583 to 5235');
  await s.ok('PUT /_ingest/pipeline/p', { processors: Array(40).fill({ set: { field: 'x', value: '{{x}}{{x}}' } }) });
  expect(await s.failure('PUT /a/_doc/2?pipeline=p', { x: 'x' })).toContain('fills in at most');
});

test('templates are deleted by a list of names, or by a name that holds a comma', async () => {
  const s = await openSearch();
  for (const name of ['a', 'b', 'c', 'a,b']) await s.ok(`PUT /_template/${name}`, { index_patterns: ['x'] });
  await s.ok('DELETE /_template/a,b');
  expect(Object.keys(await s.ok('GET /_template'))).toEqual(['a', 'b', 'c']);
  await s.ok('DELETE /_template/a,b');
  expect(Object.keys(await s.ok('GET /_template'))).toEqual(['c']);
});

test('no part of a request is lost to another', async () => {
  const s = await withDocuments();
  expect((await s.ok('GET /a/d/1?_source=true&_source_excludes=n,at'))._source).toEqual({ msg: 'a' });
  const both = { aggs: { low: { min: { field: 'n' } } }, aggregations: { high: { max: { field: 'n' } } } };
  expect((await s.ok('POST /a/_search', both)).aggregations).toEqual({ low: { value: 1 }, high: { value: 2 } });
  expect(await s.ids('a', { range: { n: { gt: 0, gte: 2 } } })).toEqual(['2']);
  expect(await s.failure('POST /a/_search', { query: { multi_match: {} } })).toContain('[query] takes a string');
});

test('an empty list of types or fields is one that was not given', async () => {
  const s = await withDocuments();
  expect(await s.ids('a', { ids: { type: [], values: ['1'] } })).toEqual(['1']);
  expect(await s.ids('a', { multi_match: { query: 'a', fields: [] } })).toEqual(['1']);
  expect(await s.ids('a', { query_string: { query: 'a', fields: [] } })).toEqual(['1']);
});

test('NaN from CQL sorts last, and is in no bucket', async () => {
  const s = await openSearch();
  await s.load('/a/d', { 1: { v: 2.5 }, 3: { v: 0.5 }, 4: { v: 1.5 } });
  await s.run(`INSERT INTO a.d ("_id", v) VALUES ('2', [NaN]);\nPOST /_refresh`);
  expect((await s.hits('a', { sort: 'v' })).map(({ _id }) => _id)).toEqual(['3', '4', '1', '2']);
  const { aggregations } = await s.ok('POST /a/_search', { aggs: { h: { histogram: { field: 'v', interval: 1 } } } });
  expect(aggregations.h.buckets.map(({ key }) => key)).toEqual([0, 1, 2]);
});

test('buckets that decide an order count once against the limit', async () => {
  const s = await withDocuments();
  const steps = { histogram: { field: 'n', interval: 1, extended_bounds: { min: 1, max: 3000 } } };
  const aggs = {
    n: { terms: { field: 'n', order: { top: 'desc' } }, aggs: { top: { max: { field: 'n' } }, steps } },
  };
  const { buckets } = (await s.ok('POST /a/_search', { aggs })).aggregations.n;
  expect(buckets.map(({ key, steps }) => [key, steps.buckets.length])).toEqual([
    [2, 3000],
    [1, 3000],
  ]);
});
