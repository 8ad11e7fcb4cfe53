import { type ReactElement, useEffect, useState } from 'react';
import { type Bytes, toHex } from '../../cql/bytes';
import type { CursorView } from '../../worker-engine/trace/read-events';
import { Button, clip, Controls, Lead, Note, plural, Section, Select, usePanel } from '../panels/kit';
import { CopyCursor } from '../panels/paging/controls';
import { CursorBytes } from '../panels/paging/cursor';
import '../panels/paging/paging.css';
import { useSelectedResult } from '../state/desk';
import type { BridgeConnection } from './bridge-connection';

const PAGE_SIZES = [1, 3, 10, 100, 1000];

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
  const { page, pageIndex, busy, actions } = usePanel();
  const { result } = useSelectedResult();
  if (page?.result?.kind !== 'rows' || !/^select\b/i.test(result?.text ?? '')) {
    return <Lead>This panel shows the cursor that the server returns with a page of a SELECT. Run one to see it.</Lead>;
  }
  const { rows, pagingState } = page.result;
  const isLatest = pageIndex + 1 === result?.pages.length;
  const cursor = pagingState ?? page.resumedFrom;
  return (
    <>
      <Lead>
        {result?.pages[0].resumedFrom ? 'This page' : `Page ${pageIndex + 1}`} holds{' '}
        <strong>{plural(rows.length, 'row')}</strong>.{' '}
        {pagingState ? 'The server sent a cursor for the next.' : 'The server sent no cursor, so nothing follows.'}
      </Lead>
      <Controls>
        <Button disabled={pageIndex === 0} onClick={() => actions.selectPage(pageIndex - 1)}>
          Previous page
        </Button>
        <Button
          kind="primary"
          disabled={busy || !pagingState}
          onClick={() => (isLatest ? void actions.nextPage() : actions.selectPage(pageIndex + 1))}
        >
          Next page
        </Button>
        <Select
          label="Page size"
          value={page.pageSize}
          options={[...new Set([...PAGE_SIZES, page.pageSize])].map((value) => ({
            value,
            label: `${value || 'no paging'}`,
          }))}
          onChange={(pageSize) => void actions.rerun({ pageSize })}
        />
      </Controls>
      {cursor && (
        <Section
          title={`${pagingState ? "The server's cursor" : 'The cursor that it came from'}, ${plural(cursor.length, 'byte')}`}
          aside={<CopyCursor hex={toHex(cursor)} />}
        >
          <Decoded key={cursor} connection={connection} cursor={cursor} tableId={result?.table?.id} />
        </Section>
      )}
    </>
  );
}
