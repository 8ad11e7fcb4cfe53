import type { ReactElement } from 'react';
import { Lead, type PanelDescriptor, usePanel } from '../panels/kit';
import type { BridgeConnection } from './bridge-connection';
import { CopyOffer } from './copy-offer';
import { ServerCursor } from './server-cursor';
import { ServerTrace } from './server-trace';

interface LivePanelProps {
  readonly panel: PanelDescriptor;
  readonly connection: BridgeConnection;
}

/** A cluster gives a trace and a cursor. All else that the panels draw comes from inside our engine. */
export function LivePanel({ panel, connection }: LivePanelProps): ReactElement {
  const { table, result } = usePanel();
  return (
    <>
      {panel.id === 'read-path' ? (
        <ServerTrace />
      ) : panel.id === 'paging' ? (
        <ServerCursor connection={connection} />
      ) : (
        <Lead>
          The <strong>{panel.title}</strong> panel draws from inside Cassette's own engine, and a real cluster does not
          show its insides.
        </Lead>
      )}
      <CopyOffer key={`${table?.id} ${result?.id}`} panel={panel} connection={connection} />
    </>
  );
}
