/**
 * Runs the workload in a worker in Chromium, against each database in turn, and prints medians and ratios:
 * `npm run bench -- [--rounds 5] [--only cassette,sqlite-wasm]`.
 */
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { build } from 'vite';
import { findOrGetChromium, QUIET_FLAGS } from '../scripts/chromium';
import { servePage } from '../src/cli/serve-page';
import type { ContenderName } from './worker';
import { TARGETS, type Timings } from './workload';

const { values: options } = parseArgs({
  options: {
    rounds: { type: 'string', default: '3' },
    only: { type: 'string', default: 'cassette,sqlite-wasm,sql.js,pglite' },
  },
});
const names = options.only.split(',') as ContenderName[];
const scratch = mkdtempSync(join(tmpdir(), 'cassette-bench-'));
const site = join(scratch, 'site');

/** In a new profile on disk: a private window would keep the durable stores in memory. */
async function measure(name: ContenderName, port: number): Promise<Timings> {
  const browser = await chromium.launchPersistentContext(mkdtempSync(join(scratch, 'profile-')), {
    executablePath: findOrGetChromium(),
    args: QUIET_FLAGS,
  });
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${port}/`);
    // The browser is busy with its own start for a while.
    await page.waitForTimeout(2000);
    const { timings, error } = await page.evaluate<{ timings: Timings; error?: string }>(
      `measure(${JSON.stringify(name)})`,
    );
    if (error) throw new Error(`${name}: ${error}`);
    return timings;
  } finally {
    await browser.close();
  }
}

function median(values: readonly (number | undefined)[]): number | undefined {
  const sorted = values.filter((value) => value !== undefined).sort((a, b) => a - b);
  return sorted.length === 0 ? undefined : (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function report(rounds: readonly Map<ContenderName, Timings>[]): void {
  console.log(`| work (ms) | ${names.join(' | ')} | ratio | target | |\n|${' --- |'.repeat(names.length + 4)}`);
  for (const [work, target] of Object.entries(TARGETS) as [keyof Timings, number][]) {
    const medianOf = (name: ContenderName): number | undefined =>
      median(rounds.map((round) => round.get(name)?.[work]));
    const fastestPeer = Math.min(
      ...names.filter((name) => name !== 'cassette').map((name) => medianOf(name) ?? Infinity),
    );
    const ratio = fastestPeer === Infinity ? NaN : (medianOf('cassette') ?? NaN) / fastestPeer;
    const verdict = Number.isNaN(ratio)
      ? ['-', target, '']
      : [ratio.toFixed(2), target, ratio <= target ? 'met' : 'missed'];
    console.log(`| ${[work, ...names.map((name) => medianOf(name)?.toFixed(0) ?? '-'), ...verdict].join(' | ')} |`);
  }
  console.log(
    `\nMedians of ${rounds.length}, on ${cpus().length} cores of ${cpus()[0].model}. The ratio is to the fastest peer.`,
  );
}

await build({
  configFile: false,
  root: import.meta.dirname,
  logLevel: 'error',
  worker: { format: 'es' },
  build: { outDir: site, target: 'es2023' },
});
const server = await servePage(site, 0);
try {
  const rounds: Map<ContenderName, Timings>[] = [];
  for (let round = 1; round <= Number(options.rounds); round++) {
    const timings = new Map<ContenderName, Timings>();
    for (const name of names) {
      console.error(`Round ${round}: ${name}`);
      timings.set(name, await measure(name, server.port));
    }
    rounds.push(timings);
  }
  report(rounds);
} finally {
  await server.close();
  rmSync(scratch, { recursive: true });
}
