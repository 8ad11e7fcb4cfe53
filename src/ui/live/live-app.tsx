import type { ReactElement } from 'react';
import { useFileDrop } from '../files/file-drop';
import { Masthead, ThemeSwitch } from '../app/masthead';
import { Layout } from '../app/layout';
import { DismissibleNotice, Notice } from '../app/notices';
import { Console } from '../console/console';

import { Textures } from '../panels/kit/textures';
import { TooltipLayer } from '../design/tooltip';
import { PanelHost } from '../panels/panel-host';
import { Results } from '../results/results';
import { SchemaTree } from '../schema/schema-tree';
import { CurrentDesk } from '../state/desk';
import type { Preferences } from '../state/preferences';
import { useStore } from '../state/store';
import { Attachment } from './attachment';
import { LivePanel } from './live-panel';
import './live.css';

interface LiveProps {
  readonly attachment: Attachment;
  readonly preferences: Preferences;
}

function LiveHeader({ attachment, preferences }: LiveProps): ReactElement {
  const { cluster, trouble } = useStore(attachment.contact);
  const facts = cluster && [
    cluster.name,
    `version ${cluster.version}`,
    cluster.user && `as ${cluster.user}`,
    cluster.tls && 'TLS',
  ];
  return (
    <Masthead>
      <p className="live-cluster" role="status" data-testid="status">
        <strong className="live-mark" data-lost={trouble !== undefined}>
          {trouble ? 'Disconnected' : cluster ? 'Live cluster' : 'Connecting'}
        </strong>
        <strong className="code one-line">{cluster?.address}</strong>
        <span className="one-line wide-only">{facts?.filter(Boolean).join(', ')}</span>
      </p>
      <span className="spacer" />
      <strong className="live-warning wide-only">Statements change real data</strong>
      <ThemeSwitch theme={preferences.theme} />
      <a className="button wide-only" href="./" target="_blank" rel="noreferrer">
        Local playground
      </a>
    </Masthead>
  );
}

function LiveNotices({ attachment }: Pick<LiveProps, 'attachment'>): ReactElement {
  const { session } = attachment.desk;
  const { trouble } = useStore(attachment.contact);
  const fault = useStore(session.fault);
  const [problem] = useStore(session.overview).problems;
  return (
    <>
      {trouble && <Notice tone="tombstone" text={trouble} />}
      {fault && fault !== trouble && <Notice tone="tombstone" text={fault} />}
      {problem && !trouble && <Notice tone="expired" text={problem} />}
      <DismissibleNotice notice={attachment.notice} />
    </>
  );
}

function LiveApp({ attachment, preferences }: LiveProps): ReactElement {
  const { desk, connection } = attachment;
  useFileDrop(desk, attachment.notice.set);
  return (
    <CurrentDesk value={desk}>
      <TooltipLayer>
        <Textures />
        <div className="live-frame">
          <Layout
            preferences={preferences}
            header={<LiveHeader attachment={attachment} preferences={preferences} />}
            notices={<LiveNotices attachment={attachment} />}
            schema={<SchemaTree isOpening={false} />}
            console={
              <Console
                preferences={preferences}
                isOpening={false}
                onStuck={() => connection.stopWaiting()}
                stuckAction="Stop waiting"
              />
            }
            results={<Results showsLog={preferences.showsLog} />}
            panels={
              <PanelHost isOpening={false} instead={(panel) => <LivePanel panel={panel} connection={connection} />} />
            }
          />
        </div>
      </TooltipLayer>
    </CurrentDesk>
  );
}

/** The page as `cassette --connect` shows it. It starts no worker, and opens no local database. */
export const liveApp = (preferences: Preferences): ReactElement => (
  <LiveApp attachment={new Attachment()} preferences={preferences} />
);
