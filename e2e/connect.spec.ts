import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, KEYSPACE, Playground, scriptLink, test as base } from './support';

/** `start` runs the command, and resolves to the address that it prints. */
const test = base.extend({
  start: async ({ app: _app }, provide) => {
    const children = [];
    await provide(async (...args) => {
      const child = spawn(process.execPath, ['--import', 'tsx', 'src/cli/main.ts', ...args], {
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      children.push(child);
      const [printed] = await once(child.stdout, 'data');
      const [address] = /\S*127\.0\.0\.1:\S+/.exec(String(printed));
      return { address, stop: () => child.kill() && once(child, 'exit') };
    });
    for (const child of children) child.kill();
  },
});

test('the page is attached to a cluster, and says when it or the bridge goes away', async ({
  app,
  page,
  context,
  start,
}) => {
  test.slow();
  const cluster = await start('serve', '--port', '0');
  const bridge = await start('--connect', cluster.address, '--port', '0');
  const { origin } = new URL(bridge.address);
  const status = page.getByTestId('status');
  const schema = page.getByRole('navigation', { name: 'Schema' });

  await test.step('it is live, and has run nothing', async () => {
    await app.visit(bridge.address);
    await expect(status).toContainText(`Live cluster${cluster.address}`);
    await expect(schema).toContainText('No keyspaces yet');
    expect([page.url(), page.workers()]).toEqual([`${origin}/#live`, []]);
  });

  await test.step('results, schema and cursors', async () => {
    await app.run(`${KEYSPACE} CREATE TABLE t (p text, c bigint, PRIMARY KEY (p, c));
      INSERT INTO t (p, c) VALUES ('é', 1); INSERT INTO t (p, c) VALUES ('é', 9223372036854775807);
      PAGING 1; SELECT * FROM t;`);
    await expect(schema).toContainText('bigint');
    await app.pickPanel('Paging');
    await expect(app.panel.locator('.cursor-fields')).toContainText("'é'");
    await app.panel.getByRole('button', { name: 'Next page' }).click();
    await expect
      .poll(() => app.rows())
      .toEqual([
        ['é', '1'],
        ['é', '9223372036854775807'],
      ]);
    await app.expectAccessible('body');
  });

  await test.step('a panel that needs the engine offers a local copy', async () => {
    await app.pickPanel('Storage');
    await expect(app.lead).toContainText('a real cluster does not show its insides');
    await app.button('Copy schema and sample').click();
    const opened = context.waitForEvent('page');
    await page.getByRole('link', { name: 'Open the local copy' }).click();
    const copy = new Playground(await opened);
    await expect.poll(() => copy.rows()).toHaveLength(2);
    await expect(copy.page.getByTestId('status')).toContainText('In memory');
    await copy.page.close();
  });

  await test.step('neither a link nor a reload runs anything against it', async () => {
    await app.type('DROP KEYSPACE ks;');
    await page.goto(`${origin}/${scriptLink('DROP KEYSPACE IF EXISTS ks;')}`);
    await expect(status).toContainText('In memory');
    await app.idle();
    await page.goto(`${origin}/#live&cql=DROP%20KEYSPACE%20ks`);
    await expect(status).toContainText('Live cluster');
    await expect(app.editor).toHaveValue('DROP KEYSPACE ks;');
    await app.run('SELECT * FROM ks.t');
    expect(await app.rows()).toHaveLength(2);
  });

  await test.step('a tab without the token is refused', async () => {
    const stranger = await context.newPage();
    await stranger.goto(`${origin}/#live`);
    await expect(stranger.getByRole('alert')).toContainText('token');
    await stranger.close();
  });

  await test.step('the cluster goes and comes back, and then the bridge goes', async () => {
    await cluster.stop();
    await expect(status).toContainText('Disconnected');
    await expect(page.getByRole('alert').first()).toContainText(`The cluster at ${cluster.address} cannot be reached`);
    await app.expectAccessible('body');
    await start('serve', '--port', cluster.address.split(':')[1]);
    await expect(status).toContainText('Live cluster');
    await expect(schema).toContainText('No keyspaces yet');
    await bridge.stop();
    await expect(page.getByRole('alert').first()).toContainText('The bridge has gone away');
  });
});

test('the TypeScript tab works over the bridge', async ({ app, page, start }) => {
  test.slow();
  const cluster = await start('serve', '--port', '0');
  await app.visit((await start('--connect', cluster.address, '--port', '0')).address);
  await page.getByRole('tab', { name: 'TypeScript' }).click();
  await app.button('Run').click();
  await expect(page.getByRole('log', { name: 'Printed' })).toHaveText('{ sum: 14910 }', { timeout: 60_000 });
});
