import { lazy, type ReactElement, Suspense, useState } from 'react';
import { Icon } from '../design/icon';
import { Popover } from '../design/popover';
import { Button } from '../design/controls';
import { formatMillis, plural } from '../design/numbers';
import { useDesk } from '../state/desk';
import type { ListedResult } from '../state/result-log';
import { nextCursor } from '../state/session';
import { Grid } from './grid';
import type { CellAddress } from './grid-layout';
import type { Sheet } from './sheet';

const CellDetail = lazy(() => import('./cell-detail'));
const CopyMenu = lazy(() => import('./copy-menu'));

interface RowsViewProps {
  readonly result: ListedResult;
  readonly sheet: Sheet;
  readonly pageIndex: number;
}

export function RowsView({ result, sheet, pageIndex }: RowsViewProps): ReactElement {
  const { session } = useDesk();
  const [cell, setCell] = useState<CellAddress>();
  const hasMore = nextCursor(result) !== undefined;
  const pages = result.pages.length > 1 ? ` in ${plural(result.pages.length, 'page')}` : '';
  return (
    <div className="rows-view" onKeyDown={(event) => event.key === 'Escape' && setCell(undefined)}>
      <Grid sheet={sheet} isExpanded={result.state.expand} pageIndex={pageIndex} onOpen={setCell} />
      <Suspense>
        {cell && (
          <CellDetail key={`${cell.row} ${cell.column}`} sheet={sheet} cell={cell} onClose={() => setCell(undefined)} />
        )}
      </Suspense>
      <div className="bar result-footer">
        <span className="one-line" role="status">
          <strong>{plural(sheet.rows.length, 'row')}</strong>
          {pages}
          {hasMore && ' so far'} · {formatMillis(result.pages[pageIndex].millis)}
        </span>
        {hasMore && (
          <Button onClick={() => void session.nextPage()}>
            Next page
            <Icon name="right" />
          </Button>
        )}
        <span className="spacer" />
        <Popover
          label="Copy rows"
          kind="quiet"
          button={
            <>
              <Icon name="copy" />
              Copy rows
            </>
          }
        >
          {() => <CopyMenu sheet={sheet} />}
        </Popover>
      </div>
    </div>
  );
}
