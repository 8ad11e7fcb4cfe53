import type { ReactElement } from 'react';
import type { TermView } from '../../../worker-engine/trace/index-events';
import { CHAR_WIDTH, Facts, Picture, clip, focusable, formatCount, plural, useTip } from '../kit';
import { BOX_HEIGHT, KeyBox, boxWidth } from './key-box';
import { fitTerm } from './term-label';

const ROW_HEIGHT = 24;
const ARROW_WIDTH = 22;
const GAP = 3;
const CELL_GAP = 16;
const SOURCE_WIDTH = 64;
const AND_ON = ' to …';

interface TermRow extends TermView {
  readonly isMatch: boolean;
}

const termText = ({ term, through }: TermView): string => (through === undefined ? term : `${term} to ${through}`);

/** The part before a suffix is faint, and is cut first, so that the suffix stays in view. */
function TermLabel({ row, terms, room }: { row: TermRow; terms: readonly string[]; room: number }): ReactElement {
  if (row.term === '') return <tspan className="soft">(empty)</tspan>;
  if (row.through !== undefined)
    return (
      <>{termText(row).length <= room ? termText(row) : fitTerm(row.term, terms, room - AND_ON.length) + AND_ON}</>
    );
  const { term: text, suffixAt: at } = row;
  if (at === undefined) return <>{fitTerm(text, terms, room)}</>;
  const headRoom = Math.max(Math.floor(room / 3), room - (text.length - at));
  const head = at <= headRoom ? text.slice(0, at) : `…${text.slice(at - headRoom + 1, at)}`;
  return (
    <>
      <tspan className="soft">{head}</tspan>
      <tspan className="postings-suffix">{clip(text.slice(at), room - head.length)}</tspan>
    </>
  );
}

interface Columns {
  readonly termWidth: number;
  readonly keyWidth: number;
  readonly width: number;
}

function Row({ row, terms, columns }: { row: TermRow; terms: readonly string[]; columns: Columns }): ReactElement {
  const tip = useTip();
  const { termWidth, keyWidth, width } = columns;
  const first = termWidth + ARROW_WIDTH;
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
      <g
        className={`tone-${tone}`}
        {...tip(facts)}
        {...focusable(`${termText(row)}: ${plural(row.postingCount, 'key')}`)}
      >
        {isBlock && <rect className="mark" x={3} y={-2} width={termWidth} height={BOX_HEIGHT} rx={2} />}
        <rect className="mark" width={termWidth} height={BOX_HEIGHT} rx={2} />
        <text className="code postings-term" x={6} y={14}>
          <TermLabel row={row} terms={terms} room={Math.round((termWidth - 12) / CHAR_WIDTH)} />
        </text>
      </g>
      <path className="axis" d={`M${termWidth + 5} 10h12m-4-3l4 3l-4 3`} />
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

interface TermGroup {
  /** The memtable or SSTable, where there may be several. */
  readonly source?: string;
  readonly rows: readonly TermRow[];
}

interface TermListProps {
  readonly label: string;
  readonly groups: readonly TermGroup[];
  /** For each group. Terms with short lists then stand side by side, and those that do not fit are left out. */
  readonly lines?: number;
}

interface Cell {
  readonly row: TermRow;
  readonly source: string | undefined;
  readonly x: number;
  readonly line: number;
}

function layOut({ groups, lines }: TermListProps, fullWidth: number): { cells: Cell[]; columns: Columns } {
  const rows = groups.flatMap((group) => group.rows);
  const left = groups[0].source ? SOURCE_WIDTH : 0;
  const room = fullWidth - left;
  const longest = Math.max(2, ...rows.map((row) => termText(row).length || 7));
  const termWidth = 12 + CHAR_WIDTH * Math.min(longest, Math.floor((0.48 * room) / CHAR_WIDTH));
  const keyWidth = boxWidth(
    rows.flatMap((row) => row.postings),
    fullWidth < 480 ? 9 : 13,
  );
  const mostKeys = Math.max(
    ...rows.map((row) => (row.postingCount > row.postings.length ? Infinity : row.postingCount)),
  );
  const width = Math.min(room, termWidth + ARROW_WIDTH + mostKeys * (keyWidth + GAP));
  const across = lines ? Math.max(1, Math.floor((room + CELL_GAP) / (width + CELL_GAP))) : 1;
  const cells: Cell[] = [];
  for (const { source, rows: all } of groups) {
    const firstLine = (cells.at(-1)?.line ?? -1) + 1;
    const shown = all.slice(0, lines && lines * across);
    // A merged block is worth a place, even when single terms come before it.
    const block = all.find(({ through }) => through !== undefined);
    if (block && !shown.includes(block)) shown[shown.length - 1] = block;
    shown.forEach((row, n) => {
      const place = { x: left + (n % across) * (width + CELL_GAP), line: firstLine + Math.floor(n / across) };
      cells.push({ row, source: n === 0 ? source : undefined, ...place });
    });
  }
  return { cells, columns: { termWidth, keyWidth, width } };
}

/** Terms, each pointing to the keys that hold it. */
export function TermList(props: TermListProps): ReactElement {
  const height = (width: number): number => ((layOut(props, width).cells.at(-1)?.line ?? 0) + 1) * ROW_HEIGHT + 2;
  return (
    <Picture label={props.label} height={height}>
      {(width) => {
        const { cells, columns } = layOut(props, width);
        const terms = cells.map(({ row }) => row.term);
        return cells.map(({ row, source, x, line }, n) => (
          <g key={n} transform={`translate(${x} ${3 + line * ROW_HEIGHT})`} data-testid="term">
            <text className="soft" x={-SOURCE_WIDTH} y={14}>
              {source}
            </text>
            <Row row={row} terms={terms} columns={columns} />
          </g>
        ));
      }}
    </Picture>
  );
}
