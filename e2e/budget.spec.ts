import { BUDGET_BYTES, firstLoad, gzippedSize } from '../scripts/first-load';
import { expect, KEYSPACE, scriptLink, test } from './support';

test("what is fetched before a link's first result and picture is within the budget, and is what the build weighs", async ({
  app,
  page,
  context,
  baseURL,
}) => {
  const fetched = new Set<string>();
  context.on('request', (request) =>
    fetched.add(request.url().replace(baseURL!, '').replace(/#.*/, '') || 'index.html'),
  );
  await page.addInitScript(() => {
    const look = () =>
      document.querySelector('[role=gridcell]') ? performance.mark('result') : requestAnimationFrame(look);
    look();
  });
  await app.visit(
    scriptLink(`${KEYSPACE}CREATE TABLE t (k int, c timestamp, v text, PRIMARY KEY (k, c));
      INSERT INTO t (k, c, v) VALUES (1, toTimestamp(now()), 'a');
      nodetool flush ks t
      SELECT v FROM t WHERE k = 1;`),
  );
  expect(await app.rows()).toEqual([['a']]);
  await expect(app.lead).toBeVisible();

  const isMonaco = (file: string) => file.includes('monaco-editor');
  const files = [...fetched].filter((file) => !isMonaco(file) && !file.includes('offline-'));
  const weigh = (some: string[]) => some.reduce((sum, file) => sum + gzippedSize(file), 0);
  test.info().annotations.push({ type: 'gzipped bytes', description: String(weigh(files)) });
  expect(weigh(files)).toBeLessThanOrEqual(BUDGET_BYTES);
  const weighed = firstLoad();
  const missed = files.filter((file) => !weighed.includes(file));
  expect(weigh(missed), `scripts/first-load.ts misses ${missed}`).toBeLessThan(BUDGET_BYTES / 20);

  await expect.poll(() => [...fetched].some(isMonaco)).toBe(true);
  const timeline = () =>
    performance
      .getEntries()
      .map(({ name }) => name)
      .filter((name) => /^result$|monaco-editor/.test(name));
  await expect
    .poll(async () => (await page.evaluate(timeline)).slice(0, 2))
    .toEqual(['result', expect.stringContaining('monaco')]);
});
