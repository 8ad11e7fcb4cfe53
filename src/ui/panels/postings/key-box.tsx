import type { ReactElement } from 'react';
import type { PostingView } from '../../../worker-engine/trace/index-events';
import { CHAR_WIDTH, Facts, type Tone, clip, focusable, rowsMeet, useHoveredRow, useTip } from '../kit';
import { postingText, refOf } from './search';

export const BOX_HEIGHT = 20;
const PADDING = 10;

/** A box has no room for quotes. */
const partsOf = ({ text, row = [] }: PostingView): string[] =>
  [text, ...row].map((part) => part.replace(/^'(.+)'$/s, '$1'));

/** Wide enough for the longest, up to so many characters. */
export const boxWidth = (postings: readonly PostingView[], most: number): number =>
  PADDING + CHAR_WIDTH * Math.min(most, Math.max(2, ...postings.map((posting) => partsOf(posting).join('·').length)));

/** Long keys often differ only at their ends, so the middle goes. */
function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  const tail = Math.floor((length - 1) / 2);
  return clip(text, length - tail) + text.slice(text.length - tail).replace(/^[\udc00-\udfff]/, '');
}

function labelOf(posting: PostingView, length: number): string {
  const [key, ...row] = partsOf(posting);
  if (row.length === 0) return shorten(key, length);
  const tail = shorten(row.join('·'), Math.max(Math.floor(length / 2), length - key.length - 1));
  return `${shorten(key, length - tail.length - 1)}·${tail}`;
}

interface KeyBoxProps {
  readonly posting: PostingView;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly tone: Tone;
  /** Shown in place of the key. */
  readonly sign?: string;
  /** What became of it. A box that has a note can be reached by keyboard. */
  readonly note?: string;
}

/** One posting. Hovering it lights the same key everywhere, in the results too. */
export function KeyBox({ posting, x, y, width, tone, sign, note }: KeyBoxProps): ReactElement {
  const tip = useTip();
  const [hovered, setHovered] = useHoveredRow();
  const ref = refOf(posting);
  const facts = (): ReactElement => (
    <Facts
      facts={[
        ['partition', posting.text],
        ['row', posting.row?.join(', ')],
        ['token', posting.token],
        ['outcome', note],
      ]}
    />
  );
  return (
    <g
      className={`tone-${tone}`}
      data-key={postingText(posting)}
      {...tip(facts, (on) => setHovered(on ? ref : null))}
      {...(note && focusable(`${postingText(posting)}: ${note}`))}
    >
      <rect
        className={`mark tone-${tone}${rowsMeet(hovered, ref) ? ' lit' : ''}`}
        x={x}
        y={y}
        width={width}
        height={BOX_HEIGHT}
        rx={4}
      />
      <text className={sign ? 'code postings-sign' : 'code'} x={x + width / 2} y={y + 14} textAnchor="middle">
        {sign ?? labelOf(posting, Math.round((width - PADDING) / CHAR_WIDTH))}
      </text>
    </g>
  );
}
