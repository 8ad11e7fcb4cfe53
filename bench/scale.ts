/**
 * Whether ten times the rows cost ten times the time, and how long Cancel may have to wait:
 * `npm run bench:scale -- [--rounds 5] [--only growth|pauses]`.
 */
import { parseArgs } from 'node:util';
import { median } from './median';
import type { ScaleTimings } from './scale-steps';
import { type Site, withSite } from './site';

const [SMALL, LARGE] = [100_000, 1_000_000];
const CANCEL_MILLIS = 200;

const { only, rounds } = parseArgs({
  options: { only: { type: 'string' }, rounds: { type: 'string', default: '3' } },
}).values;

type Measured = ScaleTimings & { readonly megabytes: number; readonly reopening: number };

async function repeated<T>(work: () => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  while (results.length < Number(rounds)) results.push(await work());
  return results;
}

const measure = (site: Site, rows: number): Promise<Measured> =>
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
  const all = await repeated(async () => ({ small: await measure(site, SMALL), large: await measure(site, LARGE) }));
  console.log('| µs a row | at 100,000 | at 1,000,000 | ratio |\n| --- | --- | --- | --- |');
  for (const work of Object.keys(all[0].small.total) as (keyof ScaleTimings['total'])[]) {
    const few = (median(all.map(({ small }) => small.total[work])) * 1000) / SMALL;
    const many = (median(all.map(({ large }) => large.total[work])) * 1000) / LARGE;
    console.log(`| ${work} | ${few.toFixed(2)} | ${many.toFixed(2)} | ${(many / few).toFixed(2)} |`);
  }
  const shown = (figure: Exclude<keyof Measured, 'total'>, digits: number): string =>
    median(all.map(({ large }) => large[figure])).toFixed(digits);
  console.log(
    `\nAt 1,000,000 rows: ${shown('megabytes', 0)} MB in memory; a first row ${shown('reopening', 0)} ms after reopening.`,
  );
  console.log(
    `The first ten pages took ${shown('firstPages', 1)} ms each, and the last ten ${shown('lastPages', 1)} ms.\n`,
  );
}

async function reportPauses(site: Site): Promise<void> {
  const all = await repeated(() =>
    site.visit((page) => page.evaluate<Record<string, number>>(`pauses().then((steps) => steps.stretches(${LARGE}))`)),
  );
  console.log('| at 1,000,000 rows | longest wait for Cancel (ms) | | in the worst round |\n| --- | --- | --- | --- |');
  for (const work of Object.keys(all[0])) {
    const waits = all.map((found) => found[work]);
    const millis = median(waits);
    const verdict = millis <= CANCEL_MILLIS ? 'met' : 'missed';
    console.log(`| ${work} | ${millis.toFixed(0)} | ${verdict} | ${Math.max(...waits).toFixed(0)} |`);
  }
}

await withSite(async (site) => {
  if (only !== 'pauses') await reportGrowth(site);
  if (only !== 'growth') await reportPauses(site);
  console.log(`\nMedians of ${rounds}.`);
});
