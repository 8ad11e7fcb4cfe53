import type { ReactElement } from 'react';
import { Icon } from '../design/icon';
import { formatSeconds, plural } from '../design/numbers';
import { useTip } from '../design/tooltip';
import { useDesk } from '../state/desk';
import { useStore } from '../state/store';
import { isOpen, type Standing } from './workspace';

/** A clock that is off by less than this is the real one. */
const NOTICEABLE_MILLIS = 60_000;

const describeClock = (offset: number): string =>
  `The database's time is ${new Date(Date.now() + offset).toUTCString()}.`;

function saving(standing: Standing, isBusy: boolean, isUnsaved: boolean): [string, string] {
  if (standing.kind !== 'stored') return ['In memory', 'This database is gone when the tab closes.'];
  if (isUnsaved) return ['Not saved', 'The latest writes are only in memory.'];
  if (isBusy) return ['Working', "A script's writes are certain to be saved once it has finished."];
  return ['Saved', "Every write is in this browser's IndexedDB."];
}

export function Status({ standing }: { standing: Standing }): ReactElement {
  const { session } = useDesk();
  const { nodes, clockOffset } = useStore(session.overview);
  const isBusy = useStore(session.activity) !== undefined;
  const [label, explanation] = saving(standing, isBusy, useStore(session.unsaved) !== undefined);
  const tip = useTip();
  const down = nodes.filter((node) => !node.up).length;
  if (!isOpen(standing)) return <div className="status">{standing.kind === 'opening' ? 'Opening' : 'Not open'}</div>;
  return (
    <div className="status" data-testid="status">
      <span className={label === 'Saved' ? 'tone-live' : 'tone-expired'} tabIndex={0} {...tip(explanation)}>
        <Icon name={label === 'Saved' ? 'check' : label === 'Working' ? 'clock' : 'warning'} />
        <span className="phone-hidden">{label}</span>
      </span>
      {Math.abs(clockOffset) >= NOTICEABLE_MILLIS && (
        <span className="wide-only" tabIndex={0} {...tip(() => describeClock(clockOffset))}>
          <Icon name="clock" />
          clock {clockOffset > 0 ? '+' : '−'}
          {formatSeconds(clockOffset / 1000)}
        </span>
      )}
      <span className="wide-only">
        {plural(nodes.length, 'node')}
        {down > 0 && `, ${down} down`}
      </span>
    </div>
  );
}
