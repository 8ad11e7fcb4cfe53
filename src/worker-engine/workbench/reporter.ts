import { ErrorCode } from '../../cql/errors';
import { isFailure } from '../../cql/requests';
import type { Progress } from '../host/task';
import type { Outcome, ShellState } from '../shell/outcome';
import type { TraceEvent } from '../trace/trace';
import type { Report, ScriptUpdate } from './messages';

/** So many of a script's last statements are traced and listed, whatever they are. */
export const TAIL = 100;
/** Before those, so many are listed of each kind that has something to say: errors, and rows, text or warnings. */
const NOTABLE = 100;
const UPDATE_MILLIS = 100;
/** A statement's own progress replaces its script's once it has run this long. */
const LONG_MILLIS = 400;

function hasOutput({ response, effect }: Outcome<TraceEvent>): boolean {
  const kind = response?.result.kind;
  return kind === 'rows' || kind === 'text' || effect !== undefined || (response?.warnings.length ?? 0) > 0;
}

/** Gathers a script's outcomes into a few bounded updates, so that 10,000 statements are not 10,000 messages. */
export class Reporter {
  /** After the latest outcome. */
  state: ShellState;
  isCancelled = false;
  /** Going on after a failed save would leave a hole in the script. */
  isHalted = false;
  private readonly send: ((update: ScriptUpdate) => void) | undefined;
  private reports: Report[] = [];
  private finished = 0;
  private failed = 0;
  private notable = 0;
  private total = 0;
  private remaining = 0;
  private begunAt = 0;
  private sentAt = performance.now();

  constructor(state: ShellState, send?: (update: ScriptUpdate) => void) {
    this.state = state;
    this.send = send;
  }

  /** Told, before a statement is sent, how many follow it. Returns whether it is in the tail. */
  begin(remaining: number): boolean {
    this.remaining = remaining;
    this.begunAt = performance.now();
    this.total = this.finished + remaining + 1;
    return remaining < TAIL;
  }

  /** `report` is called only for an outcome that is to be listed. */
  add(outcome: Outcome<TraceEvent>, report: (outcome: Outcome<TraceEvent>) => Report): void {
    this.state = outcome.state;
    this.finished++;
    this.isHalted ||= outcome.error?.code === ErrorCode.server;
    const hasFailed = outcome.error !== undefined || isFailure(outcome.response?.result);
    const isNotable = hasFailed ? ++this.failed <= NOTABLE : hasOutput(outcome) && ++this.notable <= NOTABLE;
    if (isNotable || this.isHalted || this.remaining < TAIL) this.reports.push(report(outcome));
    this.tick();
  }

  /** Sends an update if it is time for one. */
  tick(progress?: Progress): void {
    if (!this.send || performance.now() - this.sentAt < UPDATE_MILLIS) return;
    this.sentAt = performance.now();
    const steps = this.total > 1 ? { label: 'Running statements', done: this.finished, total: this.total } : undefined;
    this.send({
      ...this.take(),
      progress: performance.now() - this.begunAt > LONG_MILLIS ? (progress ?? steps) : (steps ?? progress),
    });
  }

  take(): ScriptUpdate {
    const { reports, finished, failed } = this;
    this.reports = [];
    return { reports, finished, failed };
  }
}
