/** Plays steps on both sides until they differ, and shrinks the steps that led there. */
import { agree, allRows, type Answer, ask, isCrash, isTool, type Side, type Step } from './steps';

export type Verdict = 'agreed' | 'Cassandra failed' | 'Cassandra disagreed with itself';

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

/** Cassandra has bugs, and they are not the rule. Undefined if it is we who differ. */
async function excuse(theirs: Side, step: Step, expected: Answer): Promise<Verdict | undefined> {
  if (isCrash(expected)) return 'Cassandra failed';
  if (expected.kind !== 'rows' || step.pageSize === 0) return undefined;
  const unpaged = await ask(theirs, { ...step, pageSize: 0 });
  return allRows(unpaged) === allRows(expected) ? undefined : 'Cassandra disagreed with itself';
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
      const verdict = agree(expected, actual) && !isCrash(actual) ? 'agreed' : await excuse(theirs, step, expected);
      if (!verdict) return { steps: steps.slice(0, at + 1), expected, actual };
      observe?.(step, expected, verdict);
      // After a write that failed on one side only, the two hold different data.
      if (verdict !== 'agreed' && !step.cql.startsWith('SELECT') && !isTool(step)) break;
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
  await tryWithout(({ cql }) => cql.startsWith('SELECT'));
  for (let size = smallest.steps.length; size > 0; size >>= 1) {
    for (let from = 0; from < smallest.steps.length - 1;) {
      const isInRun = (step: Step, at: number): boolean =>
        at >= from && at < from + size && (size === 1 || !step.cql.startsWith('CREATE'));
      if (!(await tryWithout(isInRun))) from += size;
    }
  }
  return smallest;
}
