/** Plays steps on both sides until they differ, and shrinks the steps that led there. */
import { agree, allRows, type Answer, ask, isCrash, isQuery, type Side, type Step } from './steps';

type Verdict =
  | 'agreed'
  | 'Cassandra failed'
  | 'Cassandra differed paged and unpaged'
  | 'Cassandra differed with and without indexes';

export interface Sides {
  ours(): Promise<Side>;
  theirs(): Promise<Side>;
}

export interface Difference {
  /** The last is the one on which they differ. */
  readonly steps: readonly Step[];
  readonly expected: Answer;
  readonly actual: Answer;
}

export type Observer = (step: Step, answer: Answer, verdict: Verdict) => void;

/** What Cassandra answers by filtering alone. Its indexes are gone afterwards. */
async function withoutIndexes(theirs: Side, indexes: readonly string[], { cql }: Step): Promise<Answer> {
  for (const index of indexes) await ask(theirs, { cql: `DROP INDEX ${index}`, pageSize: 0 });
  return ask(theirs, { cql: cql.replace(/( ALLOW FILTERING)?$/, ' ALLOW FILTERING'), pageSize: 0 });
}

/** Cassandra has bugs, and they are not the rule. Undefined if it is we who differ. */
async function excuse(theirs: Side, { steps, expected, actual }: Difference): Promise<Verdict | undefined> {
  if (isCrash(expected)) return 'Cassandra failed';
  const step = steps[steps.length - 1];
  if (expected.kind !== 'rows' || !isQuery(step)) return undefined;
  const rows = allRows(expected);
  if (allRows(await ask(theirs, { ...step, pageSize: 0 })) !== rows) return 'Cassandra differed paged and unpaged';
  const indexes = steps.flatMap(({ cql }) => /^CREATE .*INDEX (\w+) ON/.exec(cql)?.[1] ?? []);
  if (indexes.length === 0 || rows === allRows(actual)) return undefined;
  const filtered = allRows(await withoutIndexes(theirs, indexes, step));
  return filtered === allRows(actual) ? 'Cassandra differed with and without indexes' : undefined;
}

export async function firstDifference(
  steps: readonly Step[],
  sides: Sides,
  observe?: Observer,
): Promise<Difference | undefined> {
  const [ours, theirs] = await Promise.all([sides.ours(), sides.theirs()]);
  try {
    for (const [at, step] of steps.entries()) {
      const [expected, actual] = await Promise.all([ask(theirs, step), ask(ours, step)]);
      if (agree(expected, actual) && !isCrash(actual)) {
        observe?.(step, expected, 'agreed');
        continue;
      }
      const difference = { steps: steps.slice(0, at + 1), expected, actual };
      const verdict = await excuse(theirs, difference);
      if (!verdict) return difference;
      observe?.(step, expected, verdict);
      // The two no longer hold the same data, or the same indexes.
      if (!isQuery(step) || verdict === 'Cassandra differed with and without indexes') break;
    }
    return undefined;
  } finally {
    await Promise.all([ours.close(), theirs.close()]);
  }
}

/** Drops ever smaller runs of steps, for as long as the last step still differs. */
export async function shrink(
  difference: Difference,
  replay: (steps: readonly Step[]) => Promise<Difference | undefined>,
): Promise<Difference> {
  let smallest = difference;
  async function tryWithout(isDropped: (step: Step, at: number) => boolean): Promise<boolean> {
    const last = smallest.steps.length - 1;
    const steps = smallest.steps.filter(
      (step, at) => at === last || step.cql.startsWith('CREATE TABLE') || !isDropped(step, at),
    );
    const found = steps.length <= last ? await replay(steps) : undefined;
    if (found?.steps.length !== steps.length || found.expected.kind !== difference.expected.kind) return false;
    smallest = found;
    return true;
  }
  await tryWithout(isQuery);
  for (let size = smallest.steps.length; size > 0; size >>= 1) {
    for (let from = 0; from < smallest.steps.length - 1;) {
      const isInRun = (step: Step, at: number): boolean =>
        at >= from && at < from + size && (size === 1 || !step.cql.startsWith('CREATE'));
      if (!(await tryWithout(isInRun))) from += size;
    }
  }
  return smallest;
}
