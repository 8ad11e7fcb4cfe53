import { type KeyboardEvent, memo, type ReactElement, useEffect, useRef } from 'react';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import { formatCount, formatMillis, plural } from '../design/numbers';
import { useDesk } from '../state/desk';
import { hasFailed, type ListedResult } from '../state/result-log';
import { type Store, useStore } from '../state/store';
import { describeOutcome } from './outcome';

const Line = memo(function Line({ result, isSelected }: { result: ListedResult; isSelected: boolean }): ReactElement {
  const { log } = useDesk().session;
  const tone = hasFailed(result) ? 'tombstone' : result.pages[0].warnings.length > 0 ? 'expired' : 'plain';
  return (
    <div
      id={`result-${result.id}`}
      role="option"
      aria-selected={isSelected}
      className={`tone-${tone}`}
      onClick={() => log.select(result.id)}
    >
      <Icon name={tone === 'plain' ? 'check' : tone === 'expired' ? 'warning' : 'close'} />
      <code className="one-line">{result.text.slice(0, 200)}</code>
      <span className="toned">
        {tone === 'expired' ? `${describeOutcome(result)}, warned` : describeOutcome(result)}
      </span>
    </div>
  );
});

function List(): ReactElement {
  const { log } = useDesk().session;
  const results = useStore(log.results);
  const selected = useStore(log.selection)?.id;
  const list = useRef<HTMLDivElement>(null);
  const at = results.findIndex(({ id }) => id === selected);

  useEffect(() => {
    const [box, line] = [list.current, list.current?.children[at]];
    if (!box || !(line instanceof HTMLElement)) return;
    // Not scrollIntoView, which on a phone would move the whole page.
    box.scrollTop = Math.min(
      line.offsetTop,
      Math.max(box.scrollTop, line.offsetTop + line.offsetHeight - box.clientHeight),
    );
  }, [at, results]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const wanted = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: results.length - 1 }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    if (results[wanted]) log.select(results[wanted].id);
  };

  return (
    <div
      ref={list}
      className="scrolls"
      role="listbox"
      tabIndex={0}
      aria-label="Earlier results"
      aria-activedescendant={at < 0 ? undefined : `result-${selected}`}
      onKeyDown={onKeyDown}
    >
      {results.map((result) => (
        <Line key={result.id} result={result} isSelected={result.id === selected} />
      ))}
    </div>
  );
}

/** How the latest script ended, with a way through its failures. */
function Summary(): ReactElement | null {
  const { log, summary } = useDesk().session;
  const last = useStore(summary);
  if (!last || (last.finished < 2 && !last.cancelled)) return null;
  const showNextFailure = (): void => {
    const failures = log.results.get().filter((result) => result.run === last.run && hasFailed(result));
    const next = failures.find(({ id }) => id > (log.selected?.id ?? 0)) ?? failures[0];
    if (next) log.select(next.id);
  };
  return (
    <>
      <span className="soft one-line" data-testid="summary">
        {last.cancelled ? 'Cancelled after ' : last.halted && 'Stopped after '}
        {plural(last.finished, 'statement')} in {formatMillis(last.millis)}
      </span>
      {last.failed > 0 && !last.cancelled && (
        <Button kind="quiet" className="tone-tombstone toned" title="Show the next failure" onClick={showNextFailure}>
          {formatCount(last.failed)} failed
        </Button>
      )}
    </>
  );
}

export function EarlierResults({ isShown }: { isShown: Store<boolean> }): ReactElement {
  const isOpen = useStore(isShown);
  return (
    <div className="earlier">
      <div className="controls">
        <Button kind="quiet" aria-expanded={isOpen} onClick={() => isShown.set(!isOpen)}>
          <Icon name={isOpen ? 'down' : 'right'} />
          <span className="caption">Earlier results</span>
        </Button>
        <span className="spacer" />
        <Summary />
      </div>
      {isOpen && <List />}
    </div>
  );
}
