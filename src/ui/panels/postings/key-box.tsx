import type { ReactElement } from 'react';
import type { PostingView } from '../../../worker-engine/trace/index-events';
import { CHAR_WIDTH, Facts, type Tone, clip, focusable, rowsMeet, useHoveredRow, useTip } from '../kit';
import { postingText, refOf } from './search';

export const BOX_HEIGHT = 20;
const PADDING = 10;

/** Wide enough for the longest, within reason. */
export const boxWidth = (postings: readonly PostingView[], most = 14): number =>
  PADDING + CHAR_WIDTH * Math.min(most, Math.max(2, ...postings.map((posting) => postingText(posting).length)));

/** Keys that are long often differ only at their ends. */
function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  const tail = Math.floor((length - 1) / 2);
  return clip(text, length - tail) + text.slice(text.length - tail).replace(/^[\udc00-\udfff]/, '');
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
      <text className="code" x={x + width / 2} y={y + 14} textAnchor="middle">
        {sign ?? shorten(postingText(posting), Math.round((width - PADDING) / CHAR_WIDTH))}
      </text>
    </g>
  );
}
