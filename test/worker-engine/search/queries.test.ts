import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { bulkOf, wide } from './container-logs';
import { mapping, one, openSearch } from './support';

let s: Awaited<ReturnType<typeof openSearch>>;
beforeAll(async () => {
  s = await openSearch();
  await s.ok('PUT /a', mapping({ level: one('keyword'), ip: one('ip'), ms: one('double') }));
  await s.load('/a/_doc', {
    1: { msg: 'Disk full on node', level: 'ERROR', status: 500, ms: -1.5, at: '2023-11-14T10:00:00Z', ip: '10.0.0.9' },
    2: {
      msg: ['almost disk', 'full moon'],
      level: 'warn',
      status: 404,
      ms: 250,
      at: '2023-11-13T23:30:00Z',
      ip: '10.0.0.10',
    },
  });
  await s.run('nodetool flush');
  await s.load('/a/_doc', {
    3: {
      msg: 'timeout, timeout',
      level: 'warn',
      status: [200, 503],
      at: '2023-10-01',
      user: { name: 'Ada' },
      ok: true,
    },
    4: { msg: '', level: 'info' },
  });
});

test.each([
  [{ match: { msg: 'DISK timeout' } }, '123'],
  [{ match: { msg: { query: 'disk node', operator: 'and' } } }, '1'],
  [{ match: { msg: { query: 'disk full moon', minimum_should_match: '-25%' } } }, '2'],
  [{ match_phrase: { msg: 'disk full' } }, '1'],
  [{ match_phrase: { msg: 'full disk' } }, ''],
  [{ multi_match: { query: 'warn', fields: ['msg', 'lev*^2'] } }, '23'],
  [{ term: { msg: 'Disk' } }, ''],
  [{ term: { level: 'ERROR' } }, '1'],
  [{ term: { ok: true } }, '3'],
  [{ term: { at: '2023-11-14' } }, '1'],
  [{ term: { unknown: 1 } }, ''],
  [{ terms: { status: [404, 503, 1.5] } }, '23'],
  [{ range: { status: { gt: 404.5, lt: 503 } } }, '1'],
  [{ range: { ms: { lt: 0 } } }, '1'],
  [{ range: { ms: { from: -2, to: 250, include_upper: false } } }, '1'],
  [{ range: { ip: { gt: '10.0.0.9' } } }, '2'],
  [{ range: { level: { gte: 'i', lt: 'w' } } }, '4'],
  [{ range: { at: { gte: 'now/d' } } }, '1'],
  [{ range: { at: { lte: 'now-1d/d' } } }, '23'],
  [{ range: { at: { gt: '2023-10-15||/M' } } }, '12'],
  [{ range: { at: { gte: '14.11.2023', format: 'dd.MM.yyyy', time_zone: '+01:00' } } }, '12'],
  [{ prefix: { msg: 'ti' } }, '3'],
  [{ wildcard: { 'msg.keyword': '*full?o*' } }, '1'],
  [{ exists: { field: 'user' } }, '3'],
  [{ exists: { field: 'msg' } }, '1234'],
  [{ ids: { values: ['4', '2', '9'] } }, '24'],
  [{ bool: { must_not: { term: { level: 'warn' } } } }, '14'],
  [{ bool: { must: { term: { level: 'warn' } }, should: { term: { status: 404 } } } }, '23'],
  [{ bool: { filter: { bool: { must: { term: { level: 'warn' } }, should: { term: { status: 404 } } } } } }, '2'],
])('%j finds [%s]', async (query, ids) => {
  expect((await s.ids('a', query)).join('')).toBe(ids);
});

test.each([
  ['ada', '3'],
  ['404 node', '12'],
  ['*', '1234'],
  ['level:warn AND disk', '2'],
  ['level:(info OR ERROR)', '14'],
  ['+disk -moon', '1'],
  ['NOT level:warn', '14'],
  ['msg:"disk full"', '1'],
  ['Time*', '3'],
  ['status:[500 TO 599]', '13'],
  ['status:{404 TO *]', '13'],
  ['ms:>=250', '2'],
  ['at:[2023-11-14T00:00:00Z TO now]', '1'],
  ['_exists_:user || _id:4', '34'],
])('the query string %s finds [%s]', async (query, ids) => {
  expect((await s.ids('a', { query_string: { query } })).join('')).toBe(ids);
});

test.each([
  [{ query: { fuzzy: { msg: 'x' } } }, 'parsing_exception: The query [fuzzy] is not supported'],
  [{ query: { match: { msg: { query: 'x', fuzziness: 1 } } } }, '[fuzziness] in [match] is not supported'],
  [{ query: { term: { status: 'many' } } }, 'Field [status]'],
  [{ query: { query_string: { query: '(disk' } } }, 'cannot be read'],
  [{ query: { query_string: { query: 'disk AND' } } }, 'cannot be read'],
  [{ query: { query_string: { query: '('.repeat(40) } } }, 'nest'],
  [{ query: { query_string: { query: 'dsk~1' } } }, 'not supported'],
  [{ highlight: {} }, 'not supported'],
  [{ sort: 'msg' }, 'Use [msg.keyword]'],
  [{ sort: 'nope' }, 'no field [nope]'],
  [{ from: 9999, size: 2 }, 'max_result_window'],
  [
    { aggs: { x: { date_histogram: { field: 'at', calendar_interval: 'day' } } } },
    '[calendar_interval] in [date_histogram]',
  ],
  [{ aggs: { x: { date_histogram: { field: 'at', interval: '1s' } } } }, 'too_many_buckets'],
  [{ aggs: { x: { avg: { field: 'level' } } } }, 'needs numbers'],
])('%j is refused', async (body, reason) => {
  expect(await s.failure('GET /a/_search', body)).toContain(reason);
});

test('terms takes a long list', async () => {
  expect(await s.ids('a', { terms: { status: Array.from({ length: 1000 }, (_, n) => 501 + n) } })).toEqual(['3']);
});

test('BM25 gives the scores of its formula', async () => {
  const t = await openSearch();
  await t.load('/b/t', { 1: { m: 'fox fox dog' }, 2: { m: 'fox' }, 3: { m: 'cat bird fish newt toad' } });
  const bm25 = (holding, times, length) =>
    (Math.log(1 + (3 - holding + 0.5) / (holding + 0.5)) * times * 2.2) / (times + 1.2 * (0.25 + (0.75 * length) / 3));
  const expected = [bm25(2, 2, 3) + bm25(1, 1, 3), bm25(2, 1, 1)].map((score) => expect.closeTo(score, 6));
  for (const step of ['CLOCK', 'nodetool flush']) {
    await t.run(step);
    expect((await t.hits('b', { query: { match: { m: 'fox dog' } } })).map(({ _score }) => _score)).toEqual(expected);
  }
});

test('sort, from, size and _source', async () => {
  const sorted = async (body) => (await s.hits('a', body)).map(({ _id, sort }) => [_id, ...sort].join(' '));
  expect(await sorted({ sort: { status: 'desc' }, size: 3 })).toEqual(['3 503', '1 500', '2 404']);
  expect(await sorted({ sort: ['level', { at: 'desc' }], from: 2 })).toEqual([
    '2 warn 1699918200000',
    '3 warn 1696118400000',
  ]);
  expect(await sorted({ sort: ['ip', '_id'] })).toEqual(['1 10.0.0.9 1', '2 10.0.0.10 2', '3  3', '4  4']);
  const [hit] = (await s.ok('GET /a/_search?q=ada&_source=user.*,level&sort=level:desc')).hits.hits;
  expect([hit._score, hit._source]).toEqual([null, { level: 'warn', user: { name: 'Ada' } }]);
});

test('aggregations', async () => {
  const { aggregations } = await s.ok('GET /a/_search', {
    size: 0,
    aggs: {
      levels: { terms: { field: 'level', size: 2 }, aggs: { top: { max: { field: 'status' } } } },
      lowest: {
        terms: { field: 'level', size: 1, order: { top: 'asc' } },
        aggs: { top: { max: { field: 'status', missing: 999 } } },
      },
      codes: { histogram: { field: 'status', interval: 100 } },
      months: {
        date_histogram: { field: 'at', interval: 'month', format: 'yyyy-MM', extended_bounds: { max: '2023-12' } },
      },
      days: { date_histogram: { field: 'at', interval: '1d', time_zone: 'Europe/Paris', min_doc_count: 1 } },
      bands: { range: { field: 'status', ranges: [{ from: 500 }, { to: 500 }] } },
      slow: { filter: { range: { ms: { gt: 0 } } }, aggs: { n: { value_count: { field: 'ms' } } } },
      stats: { stats: { field: 'status' } },
      none: { avg: { field: 'unknown' } },
      kinds: { cardinality: { field: 'level' } },
      middle: { percentiles: { field: 'status', percents: [50] } },
    },
  });
  const counts = (name) =>
    aggregations[name].buckets.map((b) => `${b.key_as_string ?? b.key}=${b.doc_count}`).join(' ');
  expect(['levels', 'lowest', 'codes', 'months', 'days', 'bands'].map(counts)).toEqual([
    'warn=2 ERROR=1',
    'ERROR=1',
    '200=1 300=0 400=1 500=2',
    '2023-10=1 2023-11=2 2023-12=0',
    '2023-10-01T00:00:00.000+02:00=1 2023-11-14T00:00:00.000+01:00=2',
    '*-500.0=2 500.0-*=2',
  ]);
  expect(aggregations).toMatchObject({
    levels: { sum_other_doc_count: 1, buckets: [{ top: { value: 503 } }, { top: { value: 500 } }] },
    slow: { doc_count: 1, n: { value: 1 } },
    stats: { count: 4, min: 200, max: 503, avg: 401.75, sum: 1607 },
    none: { value: null },
    kinds: { value: 3 },
    middle: { values: { '50.0': 452 } },
  });
});

test('a search reads only the rows that its postings name', async () => {
  const t = await openSearch();
  await t.run(`${wide('w')}${bulkOf('w', 0, 300)}nodetool flush\n${bulkOf('w', 300, 360)}`);
  const searched = async (q) => (await t.events(`GET /w/_search?q=${q}`)).find(({ type }) => type === 'shard-searched');
  expect(await searched('level:error%20AND%20timeout')).toMatchObject({
    usesIndex: true,
    verdicts: { hit: 18, miss: 0 },
  });
  expect(await searched('level:error%20AND%20box:box-2')).toMatchObject({ verdicts: { hit: 6, miss: 0 } });
  expect(await searched('origin.zone:north')).toMatchObject({ verdicts: { hit: 180, miss: 0 } });
  await t.ok('PUT /w/_settings', { index_static_columns: false });
  expect(await t.send('GET /w/_count?q=origin.zone:north')).toMatchObject({
    json: { count: 0 },
    warnings: [expect.stringContaining('static')],
  });
});

test('es_query gives hits as rows, in order and in pages', async () => {
  const select = (query) => `SELECT "_id" FROM a."_doc" WHERE es_query = '${JSON.stringify(query)}'`;
  const newest = select({ query: { exists: { field: 'at' } }, sort: { at: 'desc' } });
  await expect(s.rows(newest)).rejects.toMatchObject({ hint: expect.stringContaining('ADD es_query text') });
  await s.run('ALTER TABLE a."_doc" ADD es_query text;');
  expect(await s.pages(newest, { pageSize: 2 })).toEqual([[["'1'"], ["'2'"]], [["'3'"]]]);
  expect(await s.rows(`${newest} LIMIT 1`)).toEqual([["'1'"]]);
  expect(await s.rows(`${newest} AND "_id" = '3'`)).toEqual([["'3'"]]);
  const count = 'SELECT count(*) FROM a."_doc" WHERE es_query = ?';
  expect(await s.rows(count, { values: ['{"query": {"term": {"level": "warn"}}}'] })).toEqual([['2']]);
  expect(await s.rows(count, { values: ['{"query": {"term": {"level": "none"}}}'] })).toEqual([['0']]);
  await expect(s.rows(select({ aggs: {} }))).rejects.toThrow('[aggs] in [es_query] is not supported');
  await expect(s.rows(`${newest} AND level = 'warn'`)).rejects.toThrow('only es_options and the partition key');
});

test('under any writes and flushes, a query finds what a filter over the rows does', async () => {
  const small = fc.integer({ min: 0, max: 2 });
  const step = fc.oneof(
    fc
      .tuple(small, small, fc.constantFrom('x', 'y'), small)
      .map(([p, c, f, v]) => `UPDATE m."_doc" SET ${f} = ${v} WHERE p = ${p} AND c = ${c};`),
    fc.tuple(small, small).map(([p, v]) => `UPDATE m."_doc" SET s = ${v} WHERE p = ${p};`),
    fc
      .tuple(fc.constantFrom('', 'x', 'y'), small, small)
      .map(([f, p, c]) => `DELETE ${f} FROM m."_doc" WHERE p = ${p} AND c = ${c};`),
    fc.tuple(small, small).map(([p, c]) => `DELETE FROM m."_doc" WHERE p = ${p} AND c > ${c};`),
    fc.tuple(small, small, small).map(([p, c, v]) => `PUT /m/_doc/[${p},${c}] {"x": ${v}, "y": ${c}, "s": ${v}}`),
    fc.constantFrom('nodetool flush', 'nodetool compact'),
  );
  const FIELDS = ['p', 'c', 's', 'x', 'y'];
  const { query } = fc.letrec((tie) => ({
    query: fc.oneof(
      { maxDepth: 2 },
      fc.tuple(fc.constantFrom(...FIELDS), small).map(([field, value]) => ({ term: { [field]: value } })),
      fc
        .tuple(fc.constantFrom('must', 'should', 'must_not'), fc.array(tie('query'), { minLength: 1, maxLength: 3 }))
        .map(([role, clauses]) => ({ bool: { [role]: clauses } })),
    ),
  }));
  function holds({ term, bool }, row) {
    if (term) return Object.entries(term).every(([field, value]) => row[FIELDS.indexOf(field)] === String(value));
    const each = (clause) => holds(clause, row);
    return bool.must?.every(each) ?? bool.should?.some(each) ?? !bool.must_not.some(each);
  }
  const properties = {
    p: one('integer', { cql_partition_key: true, cql_primary_key_order: 0 }),
    c: one('integer', { cql_primary_key_order: 1 }),
    s: one('integer', { cql_static_column: true }),
    x: one('integer'),
    y: one('integer'),
  };
  await fc.assert(
    fc.asyncProperty(
      fc.array(step, { minLength: 15, maxLength: 40 }),
      fc.array(query, { minLength: 15, maxLength: 15 }),
      async (steps, queries) => {
        const t = await openSearch();
        await t.ok('PUT /m', mapping(properties, { synchronous_refresh: true, index_static_columns: true }));
        await t.run(steps.join('\n'));
        const rows = (await t.rows('SELECT p, c, s, x, y FROM m."_doc"')).filter(([, c]) => c !== 'null');
        for (const asked of queries) {
          const expected = rows.filter((row) => holds(asked, row)).map(([p, c]) => `[${p},${c}]`);
          expect(await t.ids('m', asked)).toEqual(expected.sort());
        }
      },
    ),
    { seed: 7, numRuns: 25 },
  );
});

test.each([
  ['disk - node', ['1']],
  ['disk -node', ['2']],
  ['disk & node', ['1']],
  ['& AND (... , ) AND moon', ['2']],
  ['&', []],
  ['nosuch:disk node', []],
])('punctuation that stands alone in %s is passed over', async (query, ids) => {
  expect(await s.ids('a', { query_string: { query, default_field: 'msg', default_operator: 'and' } })).toEqual(ids);
});
