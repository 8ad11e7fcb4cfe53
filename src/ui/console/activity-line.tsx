import { type ReactElement, useEffect, useState } from 'react';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import { formatCount } from '../design/numbers';
import { useDesk } from '../state/desk';
import { useStore } from '../state/store';

/** Quicker work shows nothing, so that the page does not flicker. */
const NOTICEABLE_MILLIS = 150;
const STUCK_MILLIS = 2000;

/** Whether a condition has held for so long. */
function useLasting(holds: boolean, millis: number): boolean {
  const [hasLasted, setLasted] = useState(false);
  useEffect(() => {
    if (!holds) return;
    const timer = setTimeout(() => setLasted(true), millis);
    return () => {
      clearTimeout(timer);
      setLasted(false);
    };
  }, [holds, millis]);
  return holds && hasLasted;
}

export function ActivityLine({
  onStuck,
  stuckAction,
}: {
  onStuck: () => void;
  stuckAction: string;
}): ReactElement | null {
  const { session } = useDesk();
  const activity = useStore(session.activity);
  const isNoticeable = useLasting(activity !== undefined, NOTICEABLE_MILLIS);
  const isStuck = useLasting(activity?.isCancelling === true, STUCK_MILLIS);
  if (!activity || !isNoticeable) return null;

  const { progress, isCancelling } = activity;
  const label = isCancelling ? 'Cancelling' : (progress?.label ?? 'Working');
  return (
    <div className="activity">
      <progress aria-label={label} value={progress?.total ? progress.done : undefined} max={progress?.total} />
      <span className="one-line">
        {label}
        {progress && `: ${formatCount(progress.done)}`}
        {progress?.total !== undefined && ` of ${formatCount(progress.total)}`}
      </span>
      <span className="spacer" />
      <Button onClick={isStuck ? onStuck : () => session.cancel()}>
        <Icon name="stop" />
        {isStuck ? stuckAction : 'Cancel'}
      </Button>
    </div>
  );
}
