/** Lets one piece of work run at a time, in order of arrival, so that a pause shows it no one else's write. */
export class Turns {
  private waiting = 0;
  private tail: Promise<unknown> = Promise.resolve();

  /** If so, work may start at once, provided that its outcome is given to `keep`. */
  get isFree(): boolean {
    return this.waiting === 0;
  }

  /** Work that finds no queue starts at once. */
  take<T>(work: () => T | Promise<T>): Promise<T> {
    try {
      return Promise.resolve(this.keep(this.isFree ? work() : this.tail.then(work)));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** If the work has paused, the turn stays its own until it ends. */
  keep<T>(outcome: T | Promise<T>): T | Promise<T> {
    if (outcome instanceof Promise) this.hold(outcome);
    return outcome;
  }

  private hold(running: Promise<unknown>): void {
    const release = (): void => void this.waiting--;
    this.waiting++;
    this.tail = running.then(release, release);
  }
}
