import { type ReactElement, useMemo } from 'react';
import type { Result } from '../../cql/requests';
import { describeText } from '../../cql/results/describe';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import { copyText, download } from '../design/user-files';
import { formatCount } from '../design/numbers';

/** Laying out more would stall the page. */
const MOST_CHARACTERS = 60_000;

/** What a tool printed, or the rows of a DESCRIBE, which are one text. */
export default function TextOutput({ result }: { result: Result }): ReactElement {
  const text = useMemo(
    () => (result.kind === 'rows' ? describeText(result) : result.kind === 'text' ? result.text : ''),
    [result],
  );
  const shown = text.slice(0, MOST_CHARACTERS).replace(/^\n+/, '');
  // Wrapping would break up a table.
  const hasColumns = /\S( {2}|\t)/.test(shown);
  return (
    <div className="text-output">
      <pre className={hasColumns ? 'scrolls' : 'scrolls wraps'} tabIndex={0} role="group" aria-label="Output">
        {shown}
      </pre>
      <Button aria-label="Copy the output" title="Copy the output" onClick={() => void copyText(text)}>
        <Icon name="copy" />
      </Button>
      {text.length > MOST_CHARACTERS && (
        <div className="bar result-footer">
          The first {formatCount(MOST_CHARACTERS)} of {formatCount(text.length)} characters.
          <Button onClick={() => download('output.txt', text, 'text/plain')}>Download all</Button>
        </div>
      )}
    </div>
  );
}
