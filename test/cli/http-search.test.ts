import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { Client } from '@elastic/elasticsearch';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { parseArguments } from '../../src/cli/arguments';
import { MAX_BODY_BYTES, serveSearch } from '../../src/cli/http-search';
import { openSession } from '../support/session';

let session, server, client;
beforeAll(async () => {
  session = await openSession();
  server = await serveSearch(session.engine, 0);
  client = new Client({ node: `http://127.0.0.1:${server.port}` });
});
afterAll(async () => {
  await client.close();
  await server.close();
});

const JSON_BODY = { 'Content-Type': 'application/json' };

function send(method, path, headers = {}, body?) {
  return new Promise<{ status: number; text: string }>((resolve, reject) => {
    const sending = request({ host: '127.0.0.1', port: server.port, method, path, headers }, async (response) =>
      resolve({ status: response.statusCode, text: Buffer.concat(await response.toArray()).toString() }),
    );
    sending.on('error', reject).end(body);
  });
}

test('the Elasticsearch 6 client works', async () => {
  const [index, type] = ['books', '_doc'];
  expect((await client.info()).body.version.number).toMatch(/^6\./);
  expect((await client.ping()).body).toBe(true);
  expect((await client.indices.exists({ index })).body).toBe(false);
  await client.indices.create({ index, body: { mappings: { _doc: { properties: { year: { type: 'integer' } } } } } });
  await client.index({ index, type, id: 'a/b {é};', body: { title: 'The Quick Fox', year: 1999 } });
  expect((await client.search({ index })).warnings).toEqual([expect.stringContaining('refresh')]);
  await client.bulk({
    index,
    type,
    refresh: 'wait_for',
    body: [{ index: { _id: 2 } }, { title: 'Fox and Dog', year: 2004 }],
  });
  await client.update({ index, type, id: '2', body: { doc: { year: 2005 } } });
  await expect(client.create({ index, type, id: '2', body: {} })).rejects.toMatchObject({ statusCode: 409 });

  const { body } = await client.search({
    index,
    body: { query: { match: { title: 'fox' } }, sort: ['year'], aggs: { last: { max: { field: 'year' } } } },
  });
  expect(body).toMatchObject({
    hits: { total: 2, hits: [{ _id: 'a/b {é};' }, { _id: '2' }] },
    aggregations: { last: { value: 2005 } },
  });
  expect((await client.count({ index, q: 'title:"quick fox"' })).body.count).toBe(1);
  expect(await session.rows('SELECT year FROM books."_doc" WHERE "_id" = \'2\'')).toEqual([['[2005]']]);
  await client.delete({ index, type, id: '2' });
  await expect(client.get({ index, type, id: '2' })).rejects.toMatchObject({ statusCode: 404 });
  expect((await client.cat.indices({ index, format: 'json' })).body).toMatchObject([{ 'docs.count': '1' }]);
  expect((await client.cluster.health()).body.status).toBe('green');
  await expect(client.reindex({ body: {} })).rejects.toMatchObject({
    body: { error: { reason: expect.stringContaining('not supported') } },
  });
  await client.indices.delete({ index: '*' });
  expect((await client.indices.exists({ index })).body).toBe(false);
});

test('takes bulk requests as Fluent Bit sends them', async () => {
  const line = (log, labels) =>
    `{"index":{"_index":"logstash-2024.05.01","_type":"flb_type"}}\n${JSON.stringify({
      '@timestamp': '2024-05-01T10:00:00.123Z',
      log,
      time: '2024-05-01T10:00:00.123456789Z',
      kubernetes: { pod_name: 'web-0', labels, annotations: {} },
    })}\n`;
  const body = line('GET / 200\n', { app: 'web' }) + line('boom\n', { 'statefulset_kubernetes_io/pod-name': 'web-0' });
  const headers = { 'Content-Type': 'application/x-ndjson', 'User-Agent': 'Fluent-Bit' };
  const plain = await send('POST', '/_bulk', headers, body);
  const packed = await send('POST', '/_bulk/?refresh', { ...headers, 'Content-Encoding': 'gzip' }, gzipSync(body));
  // Fluent Bit looks for exactly this text.
  for (const { text } of [plain, packed]) expect(text).toContain('"errors":false,"items":[');
  const query = { term: { 'kubernetes.labels.statefulset_kubernetes_io/pod-name.keyword': 'web-0' } };
  const { hits } = (await client.search({ index: 'logstash-*', body: { query } })).body.hits;
  expect(hits.map(({ _source }) => [_source.log, _source.time])).toEqual(
    Array(2).fill(['boom\n', '2024-05-01T10:00:00.123Z']),
  );
});

test('refuses web pages, foreign hosts and bad bodies, and writes nothing for them', async () => {
  const tries = [
    [403, { ...JSON_BODY, Host: 'evil.example' }, '{}'],
    [403, { ...JSON_BODY, Origin: 'https://evil.example' }, '{}'],
    [403, { ...JSON_BODY, 'Sec-Fetch-Site': 'cross-site' }, '{}'],
    [406, { 'Content-Type': 'text/plain' }, '{}'],
    [400, JSON_BODY, Buffer.from('{"a": "\xff"}', 'latin1')],
    [400, JSON_BODY, '{}; DROP KEYSPACE ks'],
    [413, JSON_BODY, Buffer.alloc(MAX_BODY_BYTES + 1)],
    [413, { ...JSON_BODY, 'Transfer-Encoding': 'chunked' }, Buffer.alloc(MAX_BODY_BYTES + 1)],
    [413, { ...JSON_BODY, 'Content-Encoding': 'gzip' }, gzipSync(Buffer.alloc(MAX_BODY_BYTES + 1))],
  ] as const;
  for (const [status, headers, body] of tries) {
    expect(JSON.parse((await send('PUT', '/guarded/t/1', headers, body)).text)).toMatchObject({ status });
  }
  expect((await send('HEAD', '/guarded')).status).toBe(404);
  expect((await send('DELETE', '/*x*/FROM/ks.t')).text).toContain('index_not_found_exception');
});

test('--http-port goes with serve', () => {
  expect(parseArguments(['serve', '--http-port', '9200'])).toMatchObject({ port: 9042, httpPort: 9200 });
  expect(() => parseArguments(['run', 'x', '--http-port', '1'])).toThrow('does not go with run');
});
