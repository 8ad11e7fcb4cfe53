import { lazy, type ReactElement, Suspense, useMemo } from 'react';
import { Icon } from '../design/icon';
import { formatMillis } from '../design/numbers';
import type { ListedResult } from '../state/result-log';
import { ErrorView } from './error-view';
import { describeSilence } from './outcome';
import { RowsView } from './rows-view';
import { sheetOf } from './sheet';
import { StatementLine } from './statement-line';

const TextOutput = lazy(() => import('./text-output'));
const SearchReply = lazy(() => import('../search/reply'));
const TransferView = lazy(() => import('../files/transfer-view'));
const TraceTable = lazy(() => import('./trace-table'));

export function ResultView({ result, pageIndex }: { result: ListedResult; pageIndex: number }): ReactElement {
  const { error, warnings, trace, millis } = result.pages[pageIndex];
  const first = result.pages[0].result;
  const isText =
    (first?.kind === 'text' && (first.text !== '' || !!first.status)) ||
    (first?.kind === 'rows' && result.kind === 'cqlsh');
  const sheet = useMemo(() => (isText ? undefined : sheetOf(result)), [result, isText]);
  // What COPY or EXPORT wrote TO STDOUT is shown like any other text.
  if (result.transfer && !(first?.kind === 'text' && first.text.includes('\n'))) {
    return (
      <div className="result" data-testid="result">
        <StatementLine result={result} />
        <Suspense>
          <TransferView result={result} transfer={result.transfer} />
        </Suspense>
      </div>
    );
  }
  return (
    <div className="result" data-testid="result">
      <StatementLine result={result} />
      {(error || warnings.length > 0) && (
        <div className={`scrolls ${first ? 'remarks' : ''}`} tabIndex={0} role="group" aria-label="Remarks">
          {warnings.map((warning, at) => (
            <p key={at} className="notice tone-expired" data-testid="warning">
              <Icon name="warning" />
              <span>{warning}</span>
            </p>
          ))}
          {error && <ErrorView result={result} error={error} />}
        </div>
      )}
      {sheet && <RowsView result={result} sheet={sheet} pageIndex={pageIndex} />}
      {first && !sheet && !isText && (
        <p className="silence" role="status">
          <Icon name="check" />
          {describeSilence(result)} <span className="soft">{formatMillis(millis)}</span>
        </p>
      )}
      <Suspense>
        {first?.kind === 'text' && first.status ? (
          <SearchReply result={first} millis={millis} />
        ) : (
          isText && <TextOutput result={first} />
        )}
        {result.state.tracing && trace && <TraceTable trace={trace} />}
      </Suspense>
    </div>
  );
}
