import { expect, type Playground, test } from './support';
import { tokenOf } from './support/tokens';

// Tokens come from the DataStax driver's hash. Four nodes cut the ring in quarters, clockwise 2, 3, 4, 1.
const CLOCKWISE = [2, 3, 4, 1];
const replicasOf = (key: number, copies: number) => {
  const quarter = Number((tokenOf(key) + 2n ** 63n) >> 62n);
  return Array.from({ length: copies }, (_, step) => CLOCKWISE[(quarter + step) % 4]).sort();
};

const KEYS = Array.from({ length: 40 }, (_, key) => key);
const fill = (value: string) => KEYS.map((key) => `INSERT INTO t (k, v) VALUES (${key}, '${value}');`).join('\n');
const setup = (nodes: number, copies: number) => `RING NODES ${nodes};
  CREATE KEYSPACE ks WITH replication = {'class': 'SimpleStrategy', 'replication_factor': ${copies}};
  USE ks;
  CREATE TABLE t (k int PRIMARY KEY, v text);
  ${fill('old')}`;
/** Its replicas are nodes 2 and 3, so node 1, which coordinates, has to ask. */
const AWAY = KEYS.find((key) => replicasOf(key, 2).join() === '2,3')!;
const READ = `SELECT v FROM t WHERE k = ${AWAY};`;

async function press(app: Playground, name: string) {
  await app.button(name).click();
  await app.idle();
}

const mark = (app: Playground, name: string) => app.panel.getByRole('img', { name, exact: true });

test('one node shows where a key falls, and grows to three in one click', async ({ app }) => {
  await app.open(`${setup(1, 1)} ${READ}`, 'ring');
  await expect(app.panel.getByText('Simulation')).toBeVisible();
  await expect(mark(app, `Key ${AWAY}, token ${tokenOf(AWAY)}`)).toBeVisible();
  await app.panel.getByLabel('Find a key').fill('12345');
  await expect(mark(app, `Key 12345, token ${tokenOf(12345)}`)).toBeVisible();
  await app.expectAccessible();

  await press(app, 'Grow to three nodes');
  await expect(app.lead).toContainText('stored on nodes 1, 2 and 3. QUORUM needs 2 answers');
  await expect(app.panel.getByTestId('agreement')).toHaveText('Yes, on all 40 partitions of t.');
  await press(app, 'Stop node 2');
  await press(app, 'Read again');
  await expect(app.lead).toContainText('answered by nodes 1 and 3');
  await press(app, 'Stop node 3');
  await press(app, 'Read again');
  await expect(app.lead).toContainText('QUORUM needs 2 replicas and only 1 is up');
  await app.panel.getByLabel('Consistency').selectOption({ label: 'ONE' });
  await expect.poll(() => app.rows().catch(() => [])).toEqual([['old']]);
});

test('an empty database gets a table with its three nodes', async ({ app }) => {
  await app.open('RING STATUS;', 'ring');
  await press(app, 'Grow to three nodes');
  await expect(app.lead).toContainText("'ada' is stored on nodes 1, 2 and 3");
});

test('hints wait for a stopped node, and are replayed when it starts', async ({ app }) => {
  const missed = KEYS.filter((key) => replicasOf(key, 2).includes(3)).length;
  await app.open(`${setup(4, 2)} RING STOP 3; ${fill('new')} UPDATE t SET v = 'newer' WHERE k = ${AWAY};`, 'ring');
  await expect(mark(app, 'Write, from node 1: node 2 ok, node 3 down')).toBeVisible();
  await expect(mark(app, 'Node 3, down, replica')).toBeVisible();
  await expect(app.panel.getByTestId('arrow')).toHaveCount(2);
  await expect(app.panel.getByRole('listitem', { name: 'Node 3' })).toContainText(
    `50% of keysdown${missed + 1} hints waiting`,
  );
  await expect(app.panel.getByTestId('agreement')).toContainText(`differ on ${missed} of 40 partitions`);
  await app.expectAccessible();

  await press(app, 'Start node 3');
  await expect(app.lead).toContainText(`${missed + 1} hints were replayed`);
  await expect(app.panel.getByTestId('agreement')).toContainText('Yes');
});

test('a read repairs one partition, and a repair the rest', async ({ app }) => {
  const stale = KEYS.filter((key) => replicasOf(key, 2).includes(2)).length;
  await app.open(`${setup(4, 2)} RING STOP 2; ${fill('new')}\nnodetool truncatehints\nRING START 2; ${READ}`, 'ring');
  expect(await app.rows()).toEqual([['old']]);
  await app.panel.getByLabel('Consistency').selectOption({ label: 'ALL' });
  await expect(app.lead).toContainText('The data on node 2 was stale, and has been repaired.');
  expect(await app.rows()).toEqual([['new']]);
  await expect(app.panel.getByTestId('agreement')).toContainText(`differ on ${stale - 1} of 40`);
  await press(app, 'Repair');
  await expect(app.lead).toContainText(`repaired ${stale - 1} partitions`);
  await expect(app.panel.getByTestId('agreement')).toContainText('Yes');
});

test('a new node is streamed only its share', async ({ app }) => {
  // It halves the first quarter.
  const moved = KEYS.filter((key) => tokenOf(key) < -3n * 2n ** 61n).length;
  await app.open(`${setup(4, 1)}`, 'ring');
  await press(app, 'Add a node');
  await expect(app.lead).toContainText(`Node 5 joined the ring. ${moved} partitions were streamed.`);
  await expect(app.panel.getByRole('listitem', { name: 'Node 5' })).toContainText('12.5% of keys');
});

test('a write that timed out shows its messages, also to the reader of a link', async ({ app, page }) => {
  await app.open(`${setup(4, 2)} CONSISTENCY ALL;`, 'ring');
  await press(app, 'More for node 3');
  await press(app, 'Make it drop writes');
  await app.attempt(`UPDATE t SET v = 'new' WHERE k = ${AWAY};`);
  const messages = mark(app, 'Write, from node 1: node 2 ok, node 3 dropped');
  await expect(messages).toBeVisible();
  await app.button('Share').click();
  await app.visit(await page.getByRole('textbox', { name: 'Link' }).inputValue());
  await expect(app.lead).toContainText('ALL needs 2 answers, and 1 came in time');
  await expect(messages).toBeVisible();
});

test('the other panels follow the replica, until another node is picked', async ({ app, page }) => {
  await app.open(`${setup(4, 2)}\nnodetool flush\n${READ}`, 'read-path');
  const selector = page.getByLabel('Node', { exact: true });
  await expect(selector.locator(':checked')).toHaveText('2');
  await expect(app.panel).toContainText('nb-1');
  await selector.selectOption({ label: '4' });
  await expect(app.panel).toContainText('Node 4 read and wrote nothing for this request.');
  for (const title of ['Index summary', 'Slices', 'Paging', 'Postings', 'Storage']) await app.pickPanel(title);
  const held = KEYS.filter((key) => replicasOf(key, 2).includes(4)).length;
  await expect(app.panel).toContainText(`${held} rows`);
});

const uncoveredNumbers = (app: Playground) =>
  app.panel.locator('.ring-node text').evaluateAll((numbers) =>
    numbers.map((number) => {
      const { x, y, width, height } = number.getBoundingClientRect();
      return document.elementFromPoint(x + width / 2, y + height / 2) === number;
    }),
  );

test("nodes whose tokens are close do not cover each other's numbers", async ({ app }) => {
  await app.open(`${setup(1, 1)} RING ADD TOKEN 1; RING ADD TOKEN 2; RING ADD TOKEN 3; ${READ}`, 'ring');
  await expect(app.panel.locator('.ring-node')).toHaveCount(4);
  expect(await uncoveredNumbers(app)).toEqual([true, true, true, true]);
});

test("a key at a node's token does not cover its number", async ({ app }) => {
  const near = Array.from({ length: 2000 }, (_, key) => key).find(
    (key) => tokenOf(key) > 0n && tokenOf(key) < 2n ** 55n,
  );
  await app.open(`${setup(4, 1)} SELECT v FROM t WHERE k = ${near};`, 'ring');
  await expect(mark(app, `Key ${near}, token ${tokenOf(near!)}`)).toBeVisible();
  expect(await uncoveredNumbers(app)).toEqual([true, true, true, true]);
});
