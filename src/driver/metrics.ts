export interface Metrics {
  /** One for each statement, and one for each later page. */
  readonly requests: number;
  /** Requests that failed in the end. */
  readonly errors: number;
  readonly retries: number;
  readonly speculativeExecutions: number;
  /** Times that the session stopped waiting for a node. */
  readonly timeouts: number;
  /** The milliseconds within which this percentage of recent requests were answered. Undefined before the first. */
  latency(percentile: number): number | undefined;
}

const LATENCIES_KEPT = 512;

export class Meter implements Metrics {
  requests = 0;
  errors = 0;
  retries = 0;
  speculativeExecutions = 0;
  timeouts = 0;
  readonly #latencies: number[] = [];
  #timed = 0;

  record(millis: number): void {
    this.#latencies[this.#timed++ % LATENCIES_KEPT] = millis;
  }

  latency(percentile: number): number | undefined {
    const sorted = this.#latencies.toSorted((a, b) => a - b);
    return sorted[Math.min(Math.max(Math.ceil((percentile / 100) * sorted.length), 1), sorted.length) - 1];
  }
}
