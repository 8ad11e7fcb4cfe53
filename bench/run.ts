/**
 * Runs the workload in a worker in Chromium, against each database in turn, and prints medians and ratios:
 * `npm run bench -- [--rounds 5] [--only cassette,sqlite-wasm]`.
 */
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { median } from './median';
import { type Site, withSite } from './site';
import type { ContenderName } from './worker';
import { TARGETS, type Timings } from './workload';

const { values: options } = parseArgs({
  options: {
    rounds: { type: 'string', default: '3' },
    only: { type: 'string', default: 'cassette,sqlite-wasm,sql.js,pglite' },
  },
});
const names = options.only.split(',') as ContenderName[];

const measure = (site: Site, name: ContenderName): Promise<Timings> =>
  site.visit(async (page) => {
    const { timings, error } = await page.evaluate<{ timings: Timings; error?: string }>(
      `measure(${JSON.stringify(name)})`,
    );
    if (error) throw new Error(`${name}: ${error}`);
    return timings;
  });

type Round = ReadonlyMap<ContenderName, Timings>;

/** Our time over the fastest peer's; NaN if either is missing. */
function ratioOf(timeOf: (name: ContenderName) => number | undefined): number {
  const fastestPeer = Math.min(...names.filter((name) => name !== 'cassette').map((name) => timeOf(name) ?? Infinity));
  return fastestPeer === Infinity ? NaN : (timeOf('cassette') ?? NaN) / fastestPeer;
}

function report(rounds: readonly Round[]): void {
  const heads = ['work (ms)', ...names, 'ratio', 'in single rounds', 'target', ''];
  console.log(`| ${heads.join(' | ')} |\n|${' --- |'.repeat(heads.length)}`);
  for (const [work, target] of Object.entries(TARGETS) as [keyof Timings, number][]) {
    const medianOf = (name: ContenderName): number | undefined => {
      const times = rounds.flatMap((round) => round.get(name)?.[work] ?? []);
      return times.length > 0 ? median(times) : undefined;
    };
    const ratio = ratioOf(medianOf);
    const singles = rounds.map((round) => ratioOf((name) => round.get(name)?.[work]));
    const spread = `${Math.min(...singles).toFixed(2)}–${Math.max(...singles).toFixed(2)}`;
    const verdict = Number.isNaN(ratio)
      ? ['-', '-', target, '']
      : [ratio.toFixed(2), spread, target, ratio <= target ? 'met' : 'missed'];
    console.log(`| ${[work, ...names.map((name) => medianOf(name)?.toFixed(0) ?? '-'), ...verdict].join(' | ')} |`);
  }
  console.log(
    `\nMedians of ${rounds.length}, on ${cpus().length} cores of ${cpus()[0].model}. The ratio is to the fastest peer.`,
  );
}

await withSite(async (site) => {
  const rounds: Round[] = [];
  for (let round = 1; round <= Number(options.rounds); round++) {
    const timings = new Map<ContenderName, Timings>();
    for (const name of names) {
      console.error(`Round ${round}: ${name}`);
      timings.set(name, await measure(site, name));
    }
    rounds.push(timings);
  }
  report(rounds);
});
