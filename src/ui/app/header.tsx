import { lazy, type ReactElement } from 'react';
import { Icon } from '../design/icon';
import { Popover } from '../design/popover';
import { FileControls } from '../files/file-controls';

import type { Theme } from '../state/preferences';
import { type Store, useStore } from '../state/store';
import { Masthead, ThemeSwitch } from './masthead';
import { Status } from './status';
import { isOpen, nameOf, type Visit, type Workspace } from './workspace';

const DatabaseMenu = lazy(() => import('../databases/database-menu'));
const KeepCopy = lazy(() => import('../databases/keep-copy'));
const LessonMenu = lazy(() => import('../lessons/lesson-menu'));
const ShareSheet = lazy(() => import('../sharing/share-sheet'));

interface HeaderProps {
  readonly workspace: Workspace;
  readonly visit: Visit;
  readonly theme: Store<Theme>;
}

export function Header({ workspace, visit, theme }: HeaderProps): ReactElement {
  const standing = useStore(visit.standing);
  const name = nameOf(visit.target);
  return (
    <Masthead>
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
            <span className="wide-only">Share</span>
          </>
        }
      >
        {() => <ShareSheet workspace={workspace} visit={visit} />}
      </Popover>
    </Masthead>
  );
}
