/** One execution of a request: it works through the query plan, and asks the retry policy after each failure. */
import { type CqlError, ErrorCode } from '../cql/errors';
import type { BatchRequest, Consistency, Request, Response } from '../cql/requests';
import type { Call } from './call';
import { NoNodeAvailableError, TimeoutError } from './errors';
import type { Node } from './metadata/nodes';
import type { Meter } from './metrics';
import { defaultRetry, failureKind } from './policies/retry';
import { describeCall, type QueryLog } from './query-log';
import type { Reply } from './result-set';

/** What the executions of one request share. */
export interface Flight {
  readonly call: Call;
  /** No node serves two executions. */
  readonly plan: Iterator<Node>;
  readonly errors: Map<Node, CqlError>;
  readonly meter: Meter;
  readonly logs: ReadonlySet<QueryLog>;
  /** Set once the caller has its answer, after which nothing is retried. */
  isOver: boolean;
  isPlanSpent: boolean;
  send(request: Request | BatchRequest): Promise<Response>;
  onDown(): void;
}

/** Calls back after a delay, unless the promise settles first. One that has settled already costs no timer. */
export function unlessSettled(promise: Promise<unknown>, millis: number, callback: () => void): void {
  let isSettled = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stop = (): void => {
    isSettled = true;
    clearTimeout(timer);
  };
  promise.then(stop, stop);
  queueMicrotask(() => void (isSettled || (timer = setTimeout(callback, millis))));
}

/** The simulated ring's slowness takes no real time, but counts all the same. */
function within(millis: number, node: Node, answer: Promise<Response>): Promise<Response> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new TimeoutError(`Node ${node.address} did not answer within ${millis} ms.`));
    answer.then((response) => ((response.simulatedMillis ?? 0) > millis ? giveUp() : resolve(response)), reject);
    unlessSettled(answer, millis, giveUp);
  });
}

async function attempt(flight: Flight, node: Node, consistency: Consistency): Promise<Reply | CqlError> {
  const { call, meter, logs } = flight;
  const { timeout } = call.options;
  const started = performance.now();
  const answer = flight.send({ ...call.request, consistency, coordinator: node.id });
  const outcome = await (timeout ? within(timeout, node, answer) : answer).then(
    (response) => ({ ...response, node }),
    (error: CqlError) => error,
  );
  if (outcome instanceof TimeoutError) meter.timeouts++;
  const [error, simulated = 0] = outcome instanceof Error ? [outcome] : [undefined, outcome.simulatedMillis];
  const millis = performance.now() - started + simulated;
  for (const log of logs)
    log({ statement: call.statement, text: describeCall(call), node, consistency, millis, error });
  return outcome;
}

export async function execution(flight: Flight, first: Node | undefined): Promise<Reply> {
  const { statement, options } = flight.call;
  const { retry = defaultRetry, idempotent = false } = options;
  let consistency = options.consistency ?? 'ONE';
  let retries = 0;
  for (let node = first; node;) {
    const error = await attempt(flight, node, consistency);
    if (!(error instanceof Error)) return error;
    if (flight.isOver) throw error;
    flight.errors.set(node, error);
    // The node never took the request, so sending it to another is safe whatever it does.
    if (error.code === ErrorCode.overloaded) {
      flight.onDown();
      node = flight.plan.next().value;
      continue;
    }
    const kind = failureKind(error, idempotent);
    const decision = kind && retry({ kind, statement, error, node, consistency, retries });
    if (decision?.action === 'ignore') return { result: { kind: 'void' }, warnings: [], node };
    if (decision?.action !== 'retry' && decision?.action !== 'next') throw error;
    if (decision.action === 'next') node = flight.plan.next().value;
    consistency = decision.consistency ?? consistency;
    retries++;
    if (node) flight.meter.retries++;
  }
  flight.isPlanSpent = true;
  throw flight.errors.size === 1 ? [...flight.errors.values()][0] : new NoNodeAvailableError(flight.errors);
}
