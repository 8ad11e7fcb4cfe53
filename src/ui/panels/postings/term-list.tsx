import type { ReactElement } from 'react';
import type { TermView } from '../../../worker-engine/trace/index-events';
import { CHAR_WIDTH, Facts, Picture, clip, focusable, formatCount, plural, useTip } from '../kit';
import { BOX_HEIGHT, KeyBox, boxWidth } from './key-box';

const ROW_HEIGHT = 24;
const ARROW_WIDTH = 22;
const GAP = 3;

export interface TermRow extends TermView {
  /** Where it is kept, on the first row of each source. */
  readonly source?: string;
  readonly isMatch: boolean;
}

const termText = ({ term, through }: TermView): string => (through === undefined ? term : `${term} to ${through}`);

/** The part before a suffix is faint, and is cut first, so that the suffix stays in view. */
function TermLabel({ row, room }: { row: TermRow; room: number }): ReactElement {
  if (row.term === '') return <tspan className="soft">(empty)</tspan>;
  const text = termText(row);
  const at = row.suffixAt ?? 0;
  const headRoom = Math.max(Math.floor(room / 3), room - (text.length - at));
  const head = at <= headRoom ? text.slice(0, at) : `…${text.slice(at - headRoom + 1, at)}`;
  return (
    <>
      <tspan className="soft">{head}</tspan>
      <tspan className={row.suffixAt === undefined ? undefined : 'postings-suffix'}>
        {clip(text.slice(at), room - head.length)}
      </tspan>
    </>
  );
}

interface Columns {
  readonly term: number;
  readonly termWidth: number;
  readonly keyWidth: number;
  readonly width: number;
}

function Row({ row, columns }: { row: TermRow; columns: Columns }): ReactElement {
  const tip = useTip();
  const { term, termWidth, keyWidth, width } = columns;
  const first = term + termWidth + ARROW_WIDTH;
  const fitting = (reserved: number): number =>
    Math.max(0, Math.floor((width - first - reserved + GAP) / (keyWidth + GAP)));
  const restWidth = CHAR_WIDTH * (formatCount(row.postingCount).length + 1) + GAP;
  const shown = row.postings.slice(
    0,
    row.postingCount <= Math.min(fitting(0), row.postings.length) ? undefined : fitting(restWidth),
  );
  const tone = row.isMatch ? 'accent' : 'plain';
  const isBlock = row.through !== undefined;
  const facts = (): ReactElement => (
    <Facts
      facts={[
        [isBlock ? 'merged block' : 'term', termText(row)],
        ['suffix', row.suffixAt === undefined ? undefined : row.term.slice(row.suffixAt)],
        ['keys', formatCount(row.postingCount)],
      ]}
    />
  );
  return (
    <>
      <text className="soft" y={14}>
        {row.source}
      </text>
      <g
        className={`tone-${tone}`}
        {...tip(facts)}
        {...focusable(`${termText(row)}: ${plural(row.postingCount, 'key')}`)}
      >
        {isBlock && <rect className="mark" x={term + 3} y={-2} width={termWidth} height={BOX_HEIGHT} rx={2} />}
        <rect className="mark" x={term} width={termWidth} height={BOX_HEIGHT} rx={2} />
        <text className="code postings-term" x={term + 6} y={14}>
          <TermLabel row={row} room={Math.round((termWidth - 12) / CHAR_WIDTH)} />
        </text>
      </g>
      <path className="axis" d={`M${term + termWidth + 5} 10h12m-4-3l4 3l-4 3`} />
      {shown.map((posting, n) => (
        <KeyBox key={n} posting={posting} x={first + n * (keyWidth + GAP)} y={0} width={keyWidth} tone="partition" />
      ))}
      {shown.length < row.postingCount && (
        <text className="soft" x={first + shown.length * (keyWidth + GAP) + 2} y={14}>
          +{formatCount(row.postingCount - shown.length)}
        </text>
      )}
    </>
  );
}

/** Terms, each pointing to the keys that hold it. */
export function TermList({ label, rows }: { label: string; rows: readonly TermRow[] }): ReactElement {
  const longest = Math.max(7, ...rows.map((row) => termText(row).length));
  const postings = rows.flatMap((row) => row.postings);
  return (
    <Picture label={label} height={rows.length * ROW_HEIGHT + 2}>
      {(width) => {
        const term = rows.some(({ source }) => source) ? 64 : 0;
        const termWidth = 12 + CHAR_WIDTH * Math.min(longest, Math.floor((0.45 * (width - term)) / CHAR_WIDTH));
        const columns = { term, termWidth, keyWidth: boxWidth(postings, width < 480 ? 8 : 14), width };
        return rows.map((row, n) => (
          <g key={n} transform={`translate(0 ${3 + n * ROW_HEIGHT})`} data-testid="term">
            <Row row={row} columns={columns} />
          </g>
        ));
      }}
    </Picture>
  );
}
