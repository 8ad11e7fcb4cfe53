/**
 * Speculative execution: while no answer has come, the same request goes to one more node after each delay. The first
 * answer wins, and the others are ignored.
 *
 * A slow node of the simulated ring answers at once, and says how long it would have taken. Such an answer is held
 * until every execution that would have started before then has had its chance.
 */
import { execution, type Flight, unlessSettled } from './execution';
import type { Node } from './metadata/nodes';
import type { SpeculativePolicy } from './policies/speculative';
import type { Reply } from './result-set';

interface Finish {
  /** Milliseconds after the first execution started. */
  readonly at: number;
  readonly reply?: Reply;
  readonly error?: unknown;
}

/** Resolves to undefined if the delay passes first. */
function firstOf(running: Iterable<Promise<Finish>>, delay: number | undefined): Promise<Finish | undefined> {
  return new Promise((resolve) => {
    const first = Promise.race(running);
    void first.then(resolve);
    if (delay !== undefined) unlessSettled(first, delay, () => resolve(undefined));
  });
}

export async function race(flight: Flight, policy: SpeculativePolicy): Promise<Reply> {
  const { call, meter, plan } = flight;
  const running = new Set<Promise<Finish>>();
  let started = 0;
  let latestStart = 0;
  let delay: number | undefined;
  let best: Finish | undefined;
  let failure: unknown;

  function start(node: Node | undefined, at: number): void {
    const finish: Promise<Finish> = execution(flight, node)
      .then(
        (reply) => ({ reply, at: at + (reply.simulatedMillis ?? 0) }),
        (error: unknown) => ({ error, at }),
      )
      .finally(() => running.delete(finish));
    running.add(finish);
    latestStart = at;
    delay = policy({ statement: call.statement, started: ++started, metrics: meter });
  }

  function startAnother(after: number): void {
    const node: Node | undefined = plan.next().value;
    delay = undefined;
    if (!node) return;
    meter.speculativeExecutions++;
    start(node, latestStart + after);
  }

  start(plan.next().value, 0);
  while (running.size > 0) {
    const finish = await firstOf(running, delay);
    if (finish?.reply && finish.reply.simulatedMillis === undefined && finish.at <= (best?.at ?? Infinity)) {
      return { ...finish.reply, simulatedMillis: best && finish.at };
    }
    if (finish?.reply && finish.at < (best?.at ?? Infinity)) best = finish;
    // An execution that found the plan used up leaves the others to answer. Any other failure is the answer.
    if (finish && !finish.reply && !flight.isPlanSpent) throw finish.error;
    failure = finish?.error ?? failure;
    if (delay !== undefined && (!finish || (best && latestStart + delay < best.at))) startAnother(delay);
  }
  if (!best?.reply) throw failure;
  return { ...best.reply, simulatedMillis: best.at };
}
