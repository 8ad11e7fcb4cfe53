import { toErrorData } from '../../cql/errors';
import type { Response } from '../../cql/requests';
import type { TraceEvent } from '../trace/trace';
import type { Answer } from './messages';

/** An error becomes data, so that it crosses to the page whole. */
export async function answerOf(ask: () => Promise<Response<TraceEvent> | undefined>): Promise<Answer> {
  const started = performance.now();
  const outcome = await ask().then(
    (response) => ({ response }),
    (error: unknown) => ({ error: toErrorData(error) }),
  );
  return { ...outcome, millis: performance.now() - started };
}
