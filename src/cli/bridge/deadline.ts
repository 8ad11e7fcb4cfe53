/** Rejects if the work has not settled in time. The work itself goes on. */
export function within<T>(millis: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`it did not answer within ${millis / 1000} seconds`)), millis);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
