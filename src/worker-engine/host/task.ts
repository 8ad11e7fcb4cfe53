/**
 * The engine is synchronous, yet Cancel and progress must get through. So long work is a generator, which the
 * engine drives: a bare `yield` lets the event loop turn, and `yield* wait(promise)` awaits something.
 *
 *     for (const row of rows) {
 *       if (pacer.due()) yield;
 *       ...
 *     }
 *
 * A cancelled task gets an exception at its `yield`, so work changes shared state only after its last pause.
 */
import { CqlError, ErrorCode } from '../../cql/errors';

export type Task<T> = Generator<Promise<unknown> | undefined, T, unknown>;

export function* wait<T>(promise: Promise<T>): Task<T> {
  return (yield promise) as T;
}

/** A task that has nothing to wait for. */
export function* done<T>(value: T): Task<T> {
  return value;
}

export interface Progress {
  readonly label: string;
  readonly done: number;
  readonly total?: number;
}

export const cancelled = (): CqlError => new CqlError(ErrorCode.server, 'The statement was cancelled.');

const SLICE_MILLIS = 30;
const STEPS_PER_LOOK = 64;

/** Tells long work when to pause, and carries its progress out and a cancellation in. */
export class Pacer {
  private steps = 0;
  /** Set at the first look, since reading the clock is a tenth of the cost of a short statement. */
  private sliceEnd: number | undefined;
  private progress: Progress | undefined;
  private readonly onProgress: ((progress: Progress) => void) | undefined;
  private readonly beforePause: (() => void) | undefined;
  isCancelled = false;
  /** Set at each pause, for whoever has something to do after one. */
  hasPaused = false;

  constructor(onProgress?: (progress: Progress) => void, beforePause?: () => void) {
    this.onProgress = onProgress;
    this.beforePause = beforePause;
  }

  /** Cheap enough to call for every row. Work that takes many rows at once says how many. */
  due(steps = 1): boolean {
    if ((this.steps += steps) < STEPS_PER_LOOK) return false;
    this.steps = 0;
    return this.overdue();
  }

  /** Looks at the clock every time, for steps that are slow in themselves. */
  overdue(): boolean {
    const now = performance.now();
    return now >= (this.sliceEnd ??= now + SLICE_MILLIS);
  }

  /** Passed on at the next pause. */
  report(progress: Progress): void {
    this.progress = progress;
  }

  async pause(): Promise<void> {
    this.beforePause?.();
    if (this.progress) this.onProgress?.(this.progress);
    await nextTurn();
    this.hasPaused = true;
    this.sliceEnd = performance.now() + SLICE_MILLIS;
    if (this.isCancelled) throw cancelled();
  }
}

/** A message, where a timer would be slowed down in a background tab. */
function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Returns the value itself, not a promise, when the task never pauses. */
export function runTask<T>(task: Task<T>, pacer: Pacer): T | Promise<T> {
  const step = task.next();
  return step.done ? step.value : resume(task, step.value, pacer);
}

async function resume<T>(task: Task<T>, first: Promise<unknown> | undefined, pacer: Pacer): Promise<T> {
  for (let awaited = first; ;) {
    const step = await (awaited ?? pacer.pause()).then(
      (value) => task.next(value),
      (error: unknown) => task.throw(error),
    );
    if (step.done) return step.value;
    awaited = step.value;
  }
}
