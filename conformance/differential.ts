/** `npm run differential`: random scripts against Cassette and a real Cassandra. See docs/compatibility.md. */
import { readFile, writeFile } from 'node:fs/promises';
import { parseArgs } from 'node:util';
import { openCassandra } from './cassandra';
import { openCassette } from './cassette';
import { type Difference, firstDifference, type Observer, shrink, type Sides } from './compare';
import { Coverage } from './coverage';
import { makeScenario } from './generate/scenario';
import { INDEX_FAMILIES, type IndexFamily } from './generate/table';
import { answerComments, answerScript, writeScript } from './script';
import { type Answer, ask, isTool } from './steps';

const CONTEXT_LINES = 2;

const USAGE = `npm run differential -- [options]
  --address HOST:PORT  a Cassandra 5.0 without authentication (127.0.0.1:9042)
  --keyspace NAME      made and dropped there again and again; it must not exist (cassette_differential)
  --statements N       stop when so many in a row have agreed (100000)
  --seed N             of the first table (1)
  --indexes LIST       the kinds to use (${INDEX_FAMILIES.join(',')})
  --keep-going         report each difference unshrunk, and go on
  --record FILE...     write Cassandra's answers into script tests, and do nothing else`;

const { values: options, positionals: files } = parseArgs({
  allowPositionals: true,
  options: {
    address: { type: 'string', default: '127.0.0.1:9042' },
    keyspace: { type: 'string', default: 'cassette_differential' },
    statements: { type: 'string', default: '100000' },
    seed: { type: 'string', default: '1' },
    indexes: { type: 'string', default: INDEX_FAMILIES.join(',') },
    'keep-going': { type: 'boolean' },
    record: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});

const sides: Sides = {
  ours: () => openCassette(options.keyspace),
  theirs: () => openCassandra(options.address, options.keyspace),
};

function wholeNumber(option: 'statements' | 'seed'): number {
  if (/^\d{1,15}$/.test(options[option])) return Number(options[option]);
  throw new Error(`--${option} takes a whole number.`);
}

async function record(): Promise<void> {
  for (const file of files) {
    const script = await readFile(file, 'utf8');
    const side = await sides.theirs();
    await writeFile(file, await answerScript(script, side).finally(() => side.close()));
  }
}

/** A stock node has SASI turned off. */
async function usableFamilies(): Promise<IndexFamily[]> {
  const wanted = options.indexes.split(',').filter(Boolean);
  const families = INDEX_FAMILIES.filter((family) => wanted.includes(family));
  if (families.length < wanted.length) throw new Error(`--indexes takes some of ${INDEX_FAMILIES.join(',')}.`);
  const side = await sides.theirs();
  await ask(side, { cql: 'CREATE TABLE t (k int PRIMARY KEY, v int)', pageSize: 0 });
  const sasi = await ask(side, {
    cql: "CREATE CUSTOM INDEX ON t (v) USING 'org.apache.cassandra.index.sasi.SASIIndex'",
    pageSize: 0,
  });
  await side.close();
  if (sasi.kind !== 'error') return families;
  console.log('This Cassandra refuses SASI, so it is left out.');
  return families.filter((family) => family !== 'sasi');
}

function report(seed: number, { steps, expected, actual }: Difference): void {
  const shown = options['keep-going']
    ? steps.filter(({ cql }, at) => cql.startsWith('CREATE') || at === steps.length - 1)
    : steps;
  console.log(`\n-- Seed ${seed} differs.\n${writeScript(shown)}`);
  const [theirs, ours] = [answerComments(expected), answerComments(actual)];
  const from = Math.max(0, [...theirs, ''].findIndex((line, at) => line !== ours[at]) - CONTEXT_LINES);
  const show = (name: string, answer: Answer, lines: string[]): void => {
    const title = `-- ${name}${answer.kind === 'error' ? `: ${answer.message}` : `, from line ${from + 1} of ${lines.length}`}`;
    console.log([title, ...lines.slice(from, from + 2 * CONTEXT_LINES + 1)].join('\n'));
  };
  show('Cassandra', expected, theirs);
  show('Cassette', actual, ours);
}

/** Returns whether all agreed. */
async function compare(): Promise<boolean> {
  const [goal, firstSeed] = [wholeNumber('statements'), wholeNumber('seed')];
  const families = await usableFamilies();
  const coverage = new Coverage();
  const counts = new Map<string, number>();
  const count = (what: string): unknown => counts.set(what, (counts.get(what) ?? 0) + 1);
  const observe: Observer = (step, answer, verdict) => {
    count(isTool(step) ? 'flushes and compactions' : verdict);
    if (verdict === 'agreed') coverage.add(step, answer);
  };
  let seed = firstSeed;
  for (; (counts.get('agreed') ?? 0) < goal; seed++) {
    const difference = await firstDifference(makeScenario(seed, families), sides, observe);
    if (!difference) continue;
    count('differed');
    report(
      seed,
      options['keep-going'] ? difference : await shrink(difference, (steps) => firstDifference(steps, sides)),
    );
    if (!options['keep-going']) return false;
  }
  console.table(coverage.table());
  console.log(`Seeds ${firstSeed} to ${seed - 1}: ${[...counts].map(([what, n]) => `${what} ${n}`).join('; ')}.`);
  return !counts.has('differed');
}

try {
  if (options.help) console.log(USAGE);
  else if (options.record) await record();
  else if (!(await compare())) process.exitCode = 1;
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
