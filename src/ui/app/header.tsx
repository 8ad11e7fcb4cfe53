import { lazy, type ReactElement } from 'react';
import { Icon } from '../design/icon';
import { Popover } from '../design/popover';
import { FileControls } from '../files/file-controls';
import { Button } from '../panels/kit/controls';
import type { Theme } from '../state/preferences';
import { type Store, useStore } from '../state/store';
import { Status } from './status';
import { isOpen, nameOf, type Visit, type Workspace } from './workspace';

const DatabaseMenu = lazy(() => import('../databases/database-menu'));
const KeepCopy = lazy(() => import('../databases/keep-copy'));
const LessonMenu = lazy(() => import('../lessons/lesson-menu'));
const ShareSheet = lazy(() => import('../sharing/share-sheet'));

const Reel = ({ x }: { x: number }): ReactElement => (
  <circle className="reel" cx={x} cy="12.5" r="2.6" strokeWidth="1.8" strokeDasharray="4.2 1.245" />
);

/** Its reels turn while the engine works. */
export const Logo = ({ isBusy }: { isBusy: boolean }): ReactElement => (
  <svg className="logo" viewBox="0 0 30 20" data-busy={isBusy} aria-hidden>
    <rect width="30" height="20" rx="3.5" fill="var(--ink)" stroke="none" />
    <path d="M3 4.8h24" stroke="#e8590c" strokeWidth="2.6" />
    <Reel x={9} />
    <Reel x={21} />
    <path d="M13.5 12.5h3" />
  </svg>
);

export function ThemeSwitch({ theme }: { theme: Store<Theme> }): ReactElement {
  const otherTheme = useStore(theme) === 'dark' ? 'light' : 'dark';
  return (
    <Button
      kind="quiet"
      className="wide-only"
      aria-label={`Switch to the ${otherTheme} theme`}
      onClick={() => theme.set(otherTheme)}
    >
      <Icon name="theme" />
    </Button>
  );
}

interface HeaderProps {
  readonly workspace: Workspace;
  readonly visit: Visit;
  readonly theme: Store<Theme>;
}

export function Header({ workspace, visit, theme }: HeaderProps): ReactElement {
  const standing = useStore(visit.standing);
  const isBusy = useStore(visit.desk.session.activity) !== undefined;
  const name = nameOf(visit.target);
  return (
    <header className="masthead">
      <h1>
        <Logo isBusy={isBusy} />
        <span className="phone-hidden">Cassette</span>
      </h1>
      <Popover
        label={`Database: ${name}`}
        kind="quiet"
        button={
          <>
            <Icon name="database" />
            <span className="one-line">{name}</span>
            <Icon name="down" />
          </>
        }
      >
        {(close) => <DatabaseMenu workspace={workspace} visit={visit} close={close} />}
      </Popover>
      <Popover label="Lessons" kind="quiet" button="Lessons">
        {(close) => <LessonMenu close={close} />}
      </Popover>
      <FileControls visit={visit} tell={workspace.notice.set} />
      {standing.kind === 'scratch' && (
        <div className="controls wide-only">
          <span className="soft one-line">Lasts as long as this tab.</span>
          <Popover label="Keep a copy" button="Keep a copy">
            {() => <KeepCopy workspace={workspace} visit={visit} />}
          </Popover>
        </div>
      )}
      <span className="spacer" />
      <Status standing={standing} />
      <ThemeSwitch theme={theme} />
      <Popover
        label="Share"
        disabled={!isOpen(standing)}
        button={
          <>
            <Icon name="link" />
            Share
          </>
        }
      >
        {() => <ShareSheet workspace={workspace} visit={visit} />}
      </Popover>
    </header>
  );
}
