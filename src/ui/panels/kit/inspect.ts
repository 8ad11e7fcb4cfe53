import { useEffect, useRef, useState } from 'react';
import type { InspectorArgs, InspectorName, InspectorView } from '../../../worker-engine/inspect/inspectors';
import { usePanel } from './context';

interface Inspection<T> {
  /** The latest answer. It stays while the next is on its way, so that a picture does not flicker. */
  readonly data: T | undefined;
  readonly error: string | undefined;
  /** Whether `data` is for earlier arguments, or an earlier state of the database. */
  readonly pending: boolean;
}

interface Answer<T> {
  readonly question: string;
  readonly data?: T;
  readonly error?: string;
}

/**
 * Asks `src/worker-engine/inspect/NAME.ts`, and again whenever the arguments or the database change. With null for
 * arguments it asks nothing. One question is under way at a time, so a dragged slider builds no queue.
 */
export function useInspect<Name extends InspectorName>(
  name: Name,
  args: InspectorArgs<Name> | null,
): Inspection<InspectorView<Name>> {
  type Data = InspectorView<Name>;
  const { actions, revision } = usePanel();
  const question = args === null ? null : JSON.stringify([name, revision, args]);
  const [answer, setAnswer] = useState<Answer<Data>>();
  const asking = useRef(false);

  useEffect(() => {
    if (args === null || question === null || question === answer?.question || asking.current) return;
    asking.current = true;
    const settle = (outcome: Omit<Answer<Data>, 'question'>): void => {
      asking.current = false;
      setAnswer({ question, ...outcome });
    };
    actions.inspect(name, args).then(
      (data) => settle({ data }),
      (error: Error) => settle({ error: error.message }),
    );
  });

  if (question === null) return { data: undefined, error: undefined, pending: false };
  return { data: answer?.data, error: answer?.error, pending: question !== answer?.question };
}
