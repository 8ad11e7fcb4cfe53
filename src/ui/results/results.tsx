import type { ReactElement } from 'react';
import { Boundary } from '../design/boundary';
import { useKeptFocus } from '../design/kept-focus';
import { useDesk, useSelectedResult } from '../state/desk';
import { type Store, useStore } from '../state/store';
import { EarlierResults } from './earlier-results';
import { ResultView } from './result-view';
import './results.css';

export function Results({ showsLog }: { showsLog: Store<boolean> }): ReactElement {
  const { session } = useDesk();
  const pane = useKeptFocus('.scrolls');
  const { result, pageIndex } = useSelectedResult();
  const isBusy = useStore(session.activity) !== undefined;
  const hasResults = useStore(session.log.results).length > 0;
  return (
    <section ref={pane} className="pane results" aria-label="Results" aria-busy={isBusy}>
      <Boundary resetKey={result}>
        {result ? (
          <ResultView key={result.id} result={result} pageIndex={pageIndex} />
        ) : (
          <div className="result">
            <p className="silence soft">{isBusy ? 'Working…' : 'Run a statement, and its result appears here.'}</p>
          </div>
        )}
      </Boundary>
      {hasResults && <EarlierResults isShown={showsLog} />}
    </section>
  );
}
