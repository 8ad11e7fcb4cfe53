/**
 * Whether ten times the rows cost ten times the time, and how long Cancel may have to wait:
 * `npm run bench:scale -- [--only growth|pauses]`.
 */
import { parseArgs } from 'node:util';
import type { ScaleTimings } from './scale-steps';
import { type Site, withSite } from './site';

const [SMALL, LARGE] = [100_000, 1_000_000];
const CANCEL_MILLIS = 200;

const measure = (site: Site, rows: number): Promise<ScaleTimings & { megabytes: number; reopening: number }> =>
  site.visit(async (page) => {
    const timings = await page.evaluate<ScaleTimings>(
      `scale().then((steps) => steps.build(${rows})).then(({ session, ...timings }) => ((globalThis.kept = session), timings))`,
    );
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
    await page.evaluate('kept.close()');
    await page.reload();
    const reopening = await page.evaluate<number>('scale().then((steps) => steps.reopen())');
    return { ...timings, megabytes: (usedSize + backingStorageSize) / 1e6, reopening };
  });

async function reportGrowth(site: Site): Promise<void> {
  const [small, large] = [await measure(site, SMALL), await measure(site, LARGE)];
  console.log('| µs a row | at 100,000 | at 1,000,000 | ratio |\n| --- | --- | --- | --- |');
  for (const work of Object.keys(small.total) as (keyof ScaleTimings['total'])[]) {
    const [few, many] = [(small.total[work] * 1000) / SMALL, (large.total[work] * 1000) / LARGE];
    console.log(`| ${work} | ${few.toFixed(2)} | ${many.toFixed(2)} | ${(many / few).toFixed(2)} |`);
  }
  console.log(
    `\nAt 1,000,000 rows: ${large.megabytes.toFixed(0)} MB in memory; a first row ${large.reopening.toFixed(0)} ms after reopening.`,
  );
  console.log(
    `The first ten pages took ${large.firstPages.toFixed(1)} ms each, and the last ten ${large.lastPages.toFixed(1)} ms.\n`,
  );
}

async function reportPauses(site: Site): Promise<void> {
  const found = await site.visit((page) =>
    page.evaluate<Record<string, number>>(`pauses().then((steps) => steps.stretches(${LARGE}))`),
  );
  console.log('| at 1,000,000 rows | longest wait for Cancel (ms) | |\n| --- | --- | --- |');
  for (const [work, millis] of Object.entries(found)) {
    console.log(`| ${work} | ${millis.toFixed(0)} | ${millis <= CANCEL_MILLIS ? 'met' : 'missed'} |`);
  }
}

const { only } = parseArgs({ options: { only: { type: 'string' } } }).values;
await withSite(async (site) => {
  if (only !== 'pauses') await reportGrowth(site);
  if (only !== 'growth') await reportPauses(site);
});
