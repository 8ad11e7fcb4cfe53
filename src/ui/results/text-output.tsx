import { type ReactElement, useMemo } from 'react';
import type { Result } from '../../cql/requests';
import { describeText } from '../../cql/results/describe';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import { copyText, download } from '../design/user-files';
import { formatCount } from '../design/numbers';

/** Laying out more would stall the page. */
const MOST_CHARACTERS = 60_000;

const WIDEST_NAME = 24;

/**
 * Where the lines that wrap go on: at the margin in prose, and under the second column in a list of names and
 * meanings. Undefined for any other table, which wrapping would break up.
 */
function hangingIndentOf(text: string): number | undefined {
  const gaps = [...text.matchAll(/(?<=\S)( {2,}|\t)/g)];
  const ends = new Set(
    gaps.map(({ 0: gap, index }) => (gap === '\t' ? Infinity : index + gap.length - text.lastIndexOf('\n', index) - 1)),
  );
  const [indent = 0] = ends;
  return ends.size <= 1 && indent <= WIDEST_NAME ? indent : undefined;
}

/** What a tool printed, or the rows of a DESCRIBE, which are one text. */
export default function TextOutput({ result }: { result: Result }): ReactElement {
  const text = useMemo(
    () => (result.kind === 'rows' ? describeText(result) : result.kind === 'text' ? result.text : ''),
    [result],
  );
  const shown = text.slice(0, MOST_CHARACTERS).replace(/^\n+/, '');
  const indent = hangingIndentOf(shown);
  return (
    <div className="text-output">
      <pre className={indent === undefined ? 'scrolls' : 'scrolls wraps'} tabIndex={0} role="group" aria-label="Output">
        {indent
          ? shown.split(/(?<=\n)/).map((line, at) => (
              <span
                key={at}
                style={/\S {2}/.test(line) ? { paddingLeft: `${indent}ch`, textIndent: `-${indent}ch` } : undefined}
              >
                {line}
              </span>
            ))
          : shown}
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
