import type { ReactElement } from 'react';
import type { ErrorData } from '../../cql/errors';
import { ERROR_NAMES } from '../../cql/results/error-names';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import { useDesk } from '../state/desk';
import type { ListedResult } from '../state/result-log';
import { useStore } from '../state/store';

const CONTEXT = 80;

/** The line that the error is in, with its place underlined. */
function Excerpt({ text, start, end }: { text: string; start: number; end: number }): ReactElement {
  const before = text.slice(Math.max(0, start - CONTEXT), start);
  const marked = text.slice(start, Math.min(end, start + 4 * CONTEXT));
  const after = text.slice(start + marked.length).slice(0, CONTEXT);
  return (
    <pre className="code-block">
      {before.slice(before.lastIndexOf('\n') + 1).trimStart()}
      <mark>{marked || ' '}</mark>
      {after.split('\n')[0]}
    </pre>
  );
}

export function ErrorView({ result, error }: { result: ListedResult; error: ErrorData }): ReactElement {
  const { draft } = useDesk();
  const { message, span, hint, fix } = error;
  const text = useStore(draft.text);
  const hasEditor = useStore(draft.hasEditor);
  const place = draft.locate(result, span);
  return (
    <div className="error-view">
      <p className="message" role="alert">
        <Icon name="warning" />
        {message}
      </p>
      {span && <Excerpt text={result.text} {...span} />}
      {hint && <p className="hint">{hint}</p>}
      <div className="controls">
        {hasEditor && fix && (place || result.origin === undefined) && (
          <Button kind="primary" onClick={() => draft.applyFix(result, fix)}>
            <span className="one-line">{fix.title}</span>
          </Button>
        )}
        {hasEditor && place && (
          <Button onClick={() => draft.reveal(result, span)}>
            Go to line {text.slice(0, place.start).split('\n').length}
          </Button>
        )}
        <span className="spacer" />
        <span className="badge" title="What Cassandra calls this kind of error">
          {ERROR_NAMES[error.code]}
        </span>
      </div>
    </div>
  );
}
