import { bulkOf, singletons, wide } from '../test/worker-engine/search/container-logs';
import { expect, test } from './support';

const LINES = 240;

const status = (app) => app.result.getByRole('status');

async function send(app, script) {
  await app.run(script);
  return JSON.parse(await app.result.getByRole('group', { name: 'Output' }).innerText());
}

test('logs shrink from lists to singletons to wide partitions', async ({ app }) => {
  await app.open('CLOCK', 'storage');
  const sizes = [];
  for (const [index, setUp] of [
    ['lists', ''],
    ['singles', singletons('singles')],
    ['wide', wide('wide')],
  ]) {
    await app.run(`${setUp}${bulkOf(index, 0, LINES)}nodetool flush ${index} line`);
    // The static row of each wide partition counts as a row.
    const file = app.panel.getByRole('button', { name: `nb-1: ${index === 'wide' ? LINES + 12 : LINES} rows` });
    await expect(file).toContainText(new RegExp(`(?<!\\d)(?!${sizes.at(-1)} )\\d+ B a row`));
    sizes.push(Number(/(\d+) B a row/.exec(await file.textContent())[1]));
  }
  expect(sizes[1]).toBeLessThan(sizes[0] * 0.8);
  expect(sizes[2]).toBeLessThan(sizes[1] * 0.8);
});

test('with a node down, one replica fails and two carry on', async ({ app }) => {
  await app.open(`RING NODES 3;\n${wide('once')}${wide('twice', 2)}RING STOP 2;`);
  await app.run(bulkOf('once', 0, 24));
  await expect(status(app)).toContainText(/\d+ of 24 items failed/);
  expect((await send(app, 'GET /_cluster/health/once')).status).toBe('red');

  expect((await send(app, bulkOf('twice', 0, 24))).errors).toBe(false);
  expect((await send(app, 'GET /_cluster/health/twice')).status).toBe('yellow');
  expect(await send(app, 'GET /twice/_count')).toMatchObject({ count: 24, _shards: { total: 2, successful: 2 } });

  await app.run('RING START 2;');
  await expect(app.result).toContainText(/hint/);
  expect((await send(app, 'GET /_cluster/health/twice')).status).toBe('green');
  // Node 2 now answers for its own range, with rows that it got only as hints.
  expect(await send(app, 'GET /twice/_count')).toMatchObject({ count: 24, _shards: { total: 3, successful: 3 } });
});

test('a reply shows its status and charts, and the Postings panel follows the search', async ({ app }) => {
  await app.open(singletons('logs'), 'postings');
  const aggs = { levels: { terms: { field: 'level' } }, minutes: { date_histogram: { field: 'at', interval: '5m' } } };
  const search = { size: 0, query: { match_phrase: { msg: 'disk almost' } }, aggs };
  const { aggregations } = await send(app, `${bulkOf('logs', 0, 120)}GET /logs/_search ${JSON.stringify(search)}`);
  await expect(status(app)).toContainText('200 OK');
  const charts = app.result.getByRole('group', { name: 'Charts of the aggregations' });
  await expect(charts.getByRole('img')).toHaveCount(
    aggregations.levels.buckets.length + aggregations.minutes.buckets.length,
  );
  await expect(charts.getByRole('img', { name: 'warn: 10' })).toBeVisible();
  await expect(charts.getByRole('img', { name: '2024-05-01 00:05: 10' })).toBeVisible();
  await expect(app.lead).toHaveText(
    'Intersecting 2 lists from the inverted index led to 30 rows, of which 30 matched.',
  );
  await expect(app.panel.getByRole('group', { name: 'List A', exact: true })).toContainText('msg:disk');
  await app.expectAccessible('[data-testid=result]');

  await app.run('GET /missing/_search');
  await expect(status(app)).toHaveText('404 Not Found There is no index [missing].');
});

test('refused requests count as failed, and the read panels send a search on to Postings', async ({ app, page }) => {
  await app.open('PUT /a/d/1?refresh {"n": 1}\nPUT /a/d/2 {"n": "x"}\nGET /a/d/9', 'slices');
  await page.getByRole('button', { name: '1 failed' }).click();
  await expect(status(app)).toContainText('400');
  await app.run('GET /a/_search?q=n:1');
  for (const name of ['Slices', 'Read path']) {
    await page.getByRole('tab', { name }).click();
    await expect(app.lead).toContainText('This was a search on 1 node. It read rows that the inverted index named');
  }
  await app.panel.getByRole('button', { name: 'Follow it in Postings' }).click();
  await expect(app.lead).toContainText('1 matched');
});

test('none of the search code is fetched until a request needs it', async ({ app, page }) => {
  const scripts = [];
  page
    .context()
    .on('response', (response) => response.url().endsWith('.js') && scripts.push(response.text().catch(() => '')));
  const isLoaded = async () => (await Promise.all(scripts)).some((text) => text.includes('index_not_found_exception'));
  await app.visit();
  expect(await isLoaded()).toBe(false);
  await app.run('GET /');
  expect(await isLoaded()).toBe(true);
});
