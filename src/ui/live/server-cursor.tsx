import { type ReactElement, useEffect, useState } from 'react';
import { type Bytes, toHex } from '../../cql/bytes';
import type { CursorView } from '../../worker-engine/trace/read-events';
import { clip, Lead, Note, plural, Section, usePanel } from '../panels/kit';
import { PageControls } from '../panels/paging/controls';
import { CopyCursor, CursorBytes } from '../panels/paging/cursor';
import '../panels/paging/paging.css';
import { useSelectedResult } from '../state/desk';
import { isSelect } from '../state/result-log';
import type { BridgeConnection } from './bridge-connection';

interface DecodedProps {
  readonly connection: BridgeConnection;
  readonly cursor: Bytes;
  readonly tableId: string | undefined;
}

function Decoded({ connection, cursor, tableId }: DecodedProps): ReactElement {
  const [view, setView] = useState<CursorView | null>();
  useEffect(() => {
    connection.call<CursorView | null>('describeCursor', { tableId, cursor }).then(setView, () => setView(null));
  }, [connection, cursor, tableId]);
  if (view) return <CursorBytes cursor={view} />;
  return (
    <>
      <pre className="code-block">0x{clip(toHex(cursor), 600)}</pre>
      {view === null && (
        <Note>These bytes could not be read as a Cassandra cursor for this table, so they are shown as they came.</Note>
      )}
    </>
  );
}

export function ServerCursor({ connection }: Pick<DecodedProps, 'connection'>): ReactElement {
  const { page, pageIndex } = usePanel();
  const { result } = useSelectedResult();
  if (page?.result?.kind !== 'rows' || !result || !isSelect(result)) {
    return <Lead>This panel shows the cursor that the server returns with a page of a SELECT. Run one to see it.</Lead>;
  }
  const { rows, pagingState } = page.result;

  const cursor = pagingState ?? page.resumedFrom;
  return (
    <>
      <Lead>
        {result.pages[0].resumedFrom ? 'This page' : `Page ${pageIndex + 1}`} holds{' '}
        <strong>{plural(rows.length, 'row')}</strong>.{' '}
        {pagingState ? 'The server sent a cursor for the next.' : 'The server sent no cursor, so nothing follows.'}
      </Lead>
      <PageControls pageSize={page.pageSize} hasNext={!!pagingState} />
      {cursor && (
        <Section
          title={`${pagingState ? "The server's cursor" : 'The cursor that it came from'}, ${plural(cursor.length, 'byte')}`}
          aside={<CopyCursor hex={toHex(cursor)} />}
        >
          <Decoded key={cursor} connection={connection} cursor={cursor} tableId={result.table?.id} />
        </Section>
      )}
    </>
  );
}
