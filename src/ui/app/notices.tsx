import { type ReactElement, type ReactNode, useState } from 'react';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import type { Tone } from '../panels/kit/parts';
import { type Store, useStore } from '../state/store';
import { nameOf, storedTarget, type Visit, type Workspace } from './workspace';

export const Notice = ({ tone, text, children }: { tone: Tone; text: string; children?: ReactNode }): ReactElement => (
  <div className={`notice tone-${tone}`} role="alert">
    <Icon name="warning" />
    <p>{text}</p>
    {children}
  </div>
);

/** Something that the user should know, until it is dismissed. */
export function DismissibleNotice({ notice }: { notice: Store<string | undefined> }): ReactNode {
  const text = useStore(notice);
  return (
    text && (
      <Notice tone="expired" text={text}>
        <Button onClick={() => notice.set(undefined)}>Dismiss</Button>
      </Notice>
    )
  );
}

interface NoticesProps {
  readonly workspace: Workspace;
  readonly visit: Visit;
}

function LockedNotice({ workspace, visit, wasOurs }: NoticesProps & { readonly wasOurs: boolean }): ReactElement {
  const { draft } = visit.desk;
  const name = nameOf(visit.target);
  const [textWhenLocked] = useState(draft.text.get);
  // The other tab's text is the newer, unless this one has been typed in since.
  const takeOver = (): void =>
    void workspace.open(
      { kind: 'stored', name, takeOver: true },
      draft.text.get() === textWhenLocked ? undefined : draft,
    );
  return (
    <Notice tone="expired" text={`The database ${name} ${wasOurs ? 'was taken over by' : 'is open in'} another tab.`}>
      <Button onClick={takeOver}>Take over</Button>
      <Button onClick={() => void workspace.open({ kind: 'copy', name }, draft)}>Open a copy</Button>
    </Notice>
  );
}

function StandingNotice({ workspace, visit }: NoticesProps): ReactElement | null {
  const standing = useStore(visit.standing);
  const { target } = visit;
  const name = nameOf(target);
  switch (standing.kind) {
    case 'memory':
      return (
        <Notice
          tone="expired"
          text={`Running in memory: nothing is saved. ${standing.reason} Share and Export still work.`}
        />
      );
    case 'locked':
      return <LockedNotice workspace={workspace} visit={visit} wasOurs={standing.wasOurs} />;
    case 'failed':
      return (
        <Notice
          tone="tombstone"
          text={
            target.kind === 'link'
              ? standing.reason
              : `The database ${name} could not be opened, and was left as it is. ${standing.reason}`
          }
        >
          <Button onClick={() => void workspace.open(target)}>Try again</Button>
          {target.kind === 'link' && (
            <Button onClick={() => void workspace.open(storedTarget())}>Open my database</Button>
          )}
        </Notice>
      );
    default:
      return null;
  }
}

/** What the user must know about the database, in lines under the header. Never a modal. */
export function Notices({ workspace, visit }: NoticesProps): ReactElement {
  const { session } = visit.desk;
  const unsaved = useStore(session.unsaved);
  const fault = useStore(session.fault);
  const { problems } = useStore(session.overview);
  const more = problems.length > 1 ? ` There are ${problems.length - 1} more such problems.` : '';
  return (
    <>
      <StandingNotice workspace={workspace} visit={visit} />
      {unsaved && (
        <Notice tone="tombstone" text={`${unsaved} Saving is tried again after each script. Export keeps it all.`} />
      )}
      {fault && <Notice tone="tombstone" text={fault} />}
      {problems.length > 0 && <Notice tone="expired" text={problems[0] + more} />}
      <DismissibleNotice notice={workspace.notice} />
    </>
  );
}
