import { type ReactNode, useState } from 'react';

interface Attempt {
  attempt(work: () => Promise<unknown>): void;
  readonly isBusy: boolean;
  /** Says why the latest attempt failed, if it did. */
  readonly failure: ReactNode;
}

export function useAttempt(): Attempt {
  const [{ isBusy, message }, setState] = useState<{ isBusy: boolean; message?: string }>({ isBusy: false });
  return {
    attempt(work) {
      setState({ isBusy: true });
      work().then(
        () => setState({ isBusy: false }),
        (error: Error) => setState({ isBusy: false, message: error.message }),
      );
    },
    isBusy,
    failure: message && (
      <p className="note tone-tombstone" role="alert">
        {message}
      </p>
    ),
  };
}
