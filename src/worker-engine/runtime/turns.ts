/** Lets one piece of work run at a time, in order of arrival, so that a pause shows it no one else's write. */
export class Turns {
  private waiting = 0;
  private tail: Promise<unknown> = Promise.resolve();

  /** Work that finds no queue starts at once, and if it does not pause, costs no more than a call. */
  take<T>(work: () => T | Promise<T>): Promise<T> {
    try {
      return Promise.resolve(this.takeAtOnce(work));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** The same, but what such work returns or throws comes as it is. */
  takeAtOnce<T>(work: () => T | Promise<T>): T | Promise<T> {
    if (this.waiting > 0) return this.hold(this.tail.then(work));
    const result = work();
    return result instanceof Promise ? this.hold(result) : result;
  }

  private hold<T>(running: Promise<T>): Promise<T> {
    const release = (): void => void this.waiting--;
    this.waiting++;
    this.tail = running.then(release, release);
    return running;
  }
}
