import type { ContinuousResult } from '../../../driver/continuous';
import type { ResultSet } from '../../../driver/result-set';
import { Session } from '../../../driver/session';

/** Adds the caller's stack to that of a failure. The session's queue hides the caller from an error made later. */
function placed<T>(outcome: Promise<T>): Promise<T> {
  const caller = new Error();
  return outcome.catch((error: unknown) => {
    if (error instanceof Error) error.stack += `\n${caller.stack}`;
    throw error;
  });
}

/** A session whose errors lead back to the line of the program that sent the statement. */
export class PlacedSession extends Session {
  override execute<R>(...args: Parameters<Session['execute']>): Promise<ResultSet<R>> {
    return placed(super.execute<R>(...args));
  }

  override executeContinuously<R>(...args: Parameters<Session['executeContinuously']>): Promise<ContinuousResult<R>> {
    return placed(super.executeContinuously<R>(...args));
  }

  override executeScript(script: string): Promise<ResultSet[]> {
    return placed(super.executeScript(script));
  }

  override prepare(...args: Parameters<Session['prepare']>): ReturnType<Session['prepare']> {
    return placed(super.prepare(...args));
  }
}
