import { invalid } from '../../cql/errors';
import type { Metrics } from '../metrics';
import type { Batch, Statement } from '../statement';

export interface Speculation {
  readonly statement: Statement | Batch;
  /** Executions so far, the first included. */
  readonly started: number;
  readonly metrics: Metrics;
}

/**
 * Milliseconds after the latest execution at which one more starts, on the next node, if no answer has come. Undefined
 * for no more. It is asked only about idempotent statements.
 */
export type SpeculativePolicy = (speculation: Speculation) => number | undefined;

function upTo(extra: number, delay: SpeculativePolicy): SpeculativePolicy {
  if (!Number.isInteger(extra) || extra < 1)
    throw invalid(`The number of extra executions is at least 1, not ${extra}.`);
  return (speculation) => (speculation.started <= extra ? delay(speculation) : undefined);
}

/** `constantSpeculation(200, 2)` sends at 0, 200 and 400 ms. */
export function constantSpeculation(delay: number, extra: number): SpeculativePolicy {
  if (!(delay >= 0 && delay < 2 ** 31)) throw invalid(`The delay is a number of milliseconds from 0, not ${delay}.`);
  return upTo(extra, () => delay);
}

/** Waits as long as this percentage of the session's recent requests took. */
export function percentileSpeculation(percentile: number, extra: number): SpeculativePolicy {
  if (!(percentile > 0 && percentile <= 100))
    throw invalid(`A percentile is above 0 and at most 100, not ${percentile}.`);
  return upTo(extra, ({ metrics }) => metrics.latency(percentile));
}
