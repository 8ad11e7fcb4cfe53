import { cpSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { DIST } from '../scripts/fresh-build';
import { servePage } from '../src/cli/serve-page';
import { expect, KEYSPACE, Playground, scriptLink, test, withoutMonaco } from './support';

const TABLE = `${KEYSPACE}CREATE TABLE t (k int PRIMARY KEY, v text);`;

const printed = (app: Playground) => app.page.getByRole('log', { name: 'Printed' }).locator('p');
const editor = (app: Playground) => app.page.getByRole('textbox', { name: 'TypeScript editor' });

async function start(app: Playground, code?: string) {
  await app.page.getByRole('tab', { name: 'TypeScript' }).click();
  if (code !== undefined) await editor(app).fill(code);
  await app.button('Run').click();
}

test.describe.configure({ timeout: 120_000 });
const patiently = expect.configure({ timeout: 60_000 });

test('the example runs, and the Paging panel draws its queue', async ({ app }) => {
  await app.open(TABLE, 'paging');
  await start(app);
  await patiently(printed(app)).toHaveText(['{ sum: 14910 }']);
  const stream = app.panel.getByRole('group', { name: 'Continuous read' });
  await expect(stream).toContainText('The coordinator read its own data');
  await expect(stream.getByRole('img', { name: /^Page 12: 2 rows/ })).toBeVisible();
  await app.expectAccessible();
  await app.expectAccessible('.console');
  await app.button('Share').click();
  await expect(app.page.getByText('but not the selected result')).toBeVisible();
  await app.page.keyboard.press('Escape');
});

test('it runs under a sub-path, and a bound query can be paged again at another size', async ({ app }, info) => {
  cpSync(DIST, info.outputPath('site', 'some', 'where'), { recursive: true });
  const server = await servePage(info.outputPath('site'), 0);
  try {
    await app.visit(
      `http://127.0.0.1:${server.port}/some/where/${scriptLink(`${TABLE}GENERATE 5 ROWS INTO t;`, 'paging')}`,
    );
    await start(app, "await session.execute('SELECT k FROM t LIMIT ?', [4]);");
    await patiently(app.lead).toContainText('One page holds 4 rows');
    await app.idle();
    await app.panel.getByLabel('Page size').selectOption('3');
    await expect(app.lead).toContainText('Page 1 holds 3 rows');
    await app.panel.getByRole('button', { name: 'Next page' }).click();
    await expect(app.lead).toContainText('Page 2 holds 1 row. LIMIT 4 is reached');
  } finally {
    await server.close();
  }
});

test('requests become results, and errors are shown', async ({ app }) => {
  await app.open(TABLE);
  await start(
    app,
    `import { batch as together } from 'cassette-cql';
    const k: number = 1;
    await session.execute(together([insertInto('t').values({ k, v: '<b>a</b>' })]));
    console.log((await session.execute('SELECT v FROM t WHERE k = ?', [k])).rows, 2n);
    throw new RangeError('mine');`,
  );
  await patiently(printed(app)).toHaveText(["[ { v: '<b>a</b>' } ] 2n", 'Line 5: RangeError: mine']);
  expect(await app.rows()).toEqual([['<b>a</b>']]);
  await expect(app.results).toContainText('/* k: 1 */');
  await start(app, "session.execute('SELECT nothing FROM t');");
  await patiently(printed(app)).toHaveText([/^Line 1: CqlError: .*nothing/]);
  await start(app, "interface Gone {\n  k: number;\n}\n\nawait session.execute('SELECT missing FROM t');");
  await patiently(printed(app)).toHaveText([/^Line 5: CqlError: .*missing/]);
  await start(app, "\n\nawait session.execute('SELECT k FROM t WHERE k = ?', ['one']);");
  await patiently(printed(app)).toHaveText([/^Line 3: .*one/]);
  await start(app, 'function first(of: any) {\n\n  return of.a.b;\n}\nfirst({});');
  await patiently(printed(app)).toHaveText([/^Line 3: TypeError/]);
  await start(app, '\nconst = 1;');
  await patiently(printed(app)).toHaveText([/^Line 2: /]);
});

test('a reload does not run a bound query again without its values', async ({ app, page }) => {
  await app.visit();
  await start(app, "await session.execute('SELECT item FROM orders WHERE customer = ?', ['alan']);");
  await patiently(app.grid).toContainText('endless tape');
  await app.idle();
  await page.reload();
  await expect(app.grid).toContainText('headphones');
});

// Not the `app` fixture, which takes any refusal by a Content-Security-Policy for a fault.
test('the code reaches no DOM, storage or network', async ({ page, context }) => {
  const seen: (string | undefined)[] = [];
  const server = createServer((request, response) => {
    seen.push(request.url);
    response.writeHead(200, { 'Access-Control-Allow-Origin': '*', 'Content-Type': 'text/javascript' }).end();
  }).on('upgrade', (request, socket) => void (seen.push(request.url), socket.destroy()));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const opening = (target: string, event = 'onopen') =>
    `new Promise((resolve, reject) => Object.assign(${target}, { ${event}: resolve, onerror: reject }))`;
  const attempts = {
    document: 'document.title',
    parent: 'parent.location.href',
    localStorage: 'localStorage.length',
    indexedDB: opening("indexedDB.open('playground')", 'onsuccess'),
    caches: 'caches.keys()',
    files: 'navigator.storage.getDirectory()',
    locks: 'navigator.locks.query()',
    fetch: `fetch('http://${host}/fetch', { mode: 'no-cors' })`,
    request: `{ const it = new XMLHttpRequest(); it.open('GET', 'http://${host}/request', false); it.send(); }`,
    socket: opening(`new WebSocket('ws://${host}/socket')`),
    events: opening(`new EventSource('http://${host}/events')`),
    script: `importScripts('http://${host}/script')`,
    module: `eval("import('http://${host}/module')")`,
    worker: opening(
      `new Worker(URL.createObjectURL(new Blob(["fetch('http://${host}/worker').then(() => postMessage(1), reportError)"])))`,
      'onmessage',
    ).replace('onerror: reject', 'onerror: (event) => (event.preventDefault(), reject())'),
  };
  const code = Object.entries(attempts).map(
    ([name, attempt]) =>
      `await (async () => ${attempt})().then(() => console.log('${name} reached'), () => console.log('${name} refused'));`,
  );
  try {
    await withoutMonaco(context);
    const app = new Playground(page);
    await app.visit();
    await start(app, code.join('\n'));
    await patiently(printed(app)).toHaveText(Object.keys(attempts).map((name) => `${name} refused`));
    // The server can be reached from this browser, so its silence so far means something.
    await page.goto(`http://${host}/control`);
    expect(seen.filter((url) => url !== '/favicon.ico')).toEqual(['/control']);
  } finally {
    server.closeAllConnections();
    server.close();
  }
});

test('Stop ends an endless loop, and what it wrote stays', async ({ app, page }) => {
  await app.open(TABLE);
  await start(app, "await session.execute('INSERT INTO t (k) VALUES (7)'); for (;;) console.log('again');");
  await patiently(printed(app)).toHaveCount(1001);
  const sandboxed = () => page.workers().filter((worker) => worker.url().startsWith('blob:')).length;
  expect(sandboxed()).toBe(1);
  await app.button('Stop').click();
  await expect(printed(app).last()).toContainText('Stopped');
  await patiently.poll(sandboxed).toBe(0);
  await start(app, "console.log((await session.execute('SELECT k FROM t')).rows);");
  await patiently(printed(app)).toHaveText(['[ { k: 7 } ]']);
});

test('a link carries the text, and does not run it', async ({ app, page }) => {
  const code = "await session.execute('INSERT INTO t (k) VALUES (1)');";
  await app.open(TABLE);
  await page.getByRole('tab', { name: 'TypeScript' }).click();
  await editor(app).fill(code);
  await app.button('Share').click();
  const field = page.getByRole('textbox', { name: /link/i });
  await expect(field).toHaveValue(/#v1=/);
  const link = await field.inputValue();
  await page.evaluate(() => localStorage.clear());
  await app.visit(link);
  await expect(editor(app)).toHaveValue(code);
  await page.getByRole('tab', { name: 'CQL', exact: true }).click();
  await app.run('SELECT count(*) FROM t WHERE k = 1');
  expect(await app.rows()).toEqual([['0']]);
});

test.describe('with Monaco', () => {
  test.use({ monaco: true });

  test("it knows the library's types", async ({ app, page }) => {
    await app.open(TABLE);
    await page.getByRole('tab', { name: 'TypeScript' }).click();
    await page.locator('.monaco-editor:visible .view-line', { hasText: 'squares' }).first().click();
    await page.keyboard.press('ControlOrMeta+End');
    await page.keyboard.insertText("session.execute(update('t'));\n");
    await patiently(page.locator('.squiggly-error')).toHaveCount(1);
    await page.keyboard.type('session.');
    await patiently(page.locator('.suggest-widget:visible')).toContainText('executeContinuously');
  });
});
