import type { ReactElement } from 'react';
import type { EventOf } from '../../../worker-engine/trace/trace';
import type { KeyView } from '../../../worker-engine/trace/views';
import {
  CHAR_WIDTH,
  clip,
  eventsOf,
  Facts,
  focusable,
  plural,
  type ResultPage,
  rowsMeet,
  useHoveredRow,
  usePanel,
  useTip,
} from '../kit';
import { endKey, type Read, readIn, tupleText } from '../reads/read';

export const BAND_LINE = 28;
export const BAND_HEAD = 20;
const DOT = 9;
const PAGE_LABEL = 46;

interface Piece {
  readonly page: number;
  readonly read: EventOf<'partition-read'>;
  /** The clustering of each row, when the trace has them all. */
  readonly rows: readonly (readonly string[])[];
}

export type Line = { readonly key: KeyView; readonly pieces: Piece[] } | { readonly skipped: number };

/** The token of a partition that the page looked into, but left whole for the next. */
function glancedAt(read: Read | null): string | undefined {
  const token = read?.closed.lastKey?.token;
  return read && token !== endKey(read)?.token && read.plan.groupBy ? token : undefined;
}

/** The partitions of the selected page, the first and last few, between the neighbours from the pages around it. */
export function linesOf(pages: readonly ResultPage[], pageIndex: number, selected: Read): Line[] {
  const all = new Map<string, { key: KeyView; pieces: Piece[] }>();
  for (let page = Math.max(0, pageIndex - 3); page <= Math.min(pageIndex + 2, pages.length - 1); page++) {
    const events = pages[page].trace?.events ?? [];
    const kept = eventsOf(events, 'row-judged').filter(({ verdict }) => verdict === 'kept');
    const glanced = glancedAt(readIn(pages[page]));
    for (const read of eventsOf(events, 'partition-read')) {
      if (read.key.token === glanced) continue;
      const line = all.get(read.key.text) ?? { key: read.key, pieces: [] };
      const rows = kept.filter(({ key }) => key.text === read.key.text).map(({ clustering }) => clustering ?? []);
      line.pieces.push({ page, read, rows: rows.length === read.counts.rowsKept ? rows : [] });
      all.set(read.key.text, line);
    }
  }
  const lines = [...all.values()];
  const own = lines.filter(({ pieces }) => pieces.some(({ page }) => page === pageIndex));
  const start = lines.indexOf(own[0]);
  const partitions = selected.closed.counts.partitions - (glancedAt(selected) ? 1 : 0);
  const shown: Line[] = partitions <= 6 ? own : [...own.slice(0, 3), { skipped: partitions - 4 }, ...own.slice(-1)];
  return [
    ...lines.slice(Math.max(0, start - 2), Math.max(0, start)),
    ...shown,
    ...lines.slice(start + own.length, start + own.length + 1),
  ];
}

interface BandsProps {
  readonly lines: readonly Line[];
  readonly read: Read;
  readonly width: number;
}

/** Each partition is a line, cut into the pieces that each page took of it. */
export function PartitionBands({ lines, read, width }: BandsProps): ReactElement {
  const { pageIndex, actions } = usePanel();
  const tip = useTip();
  const [hovered, hover] = useHoveredRow();
  const partitions = lines.filter((line) => 'key' in line);
  const keyLength = Math.min(
    Math.floor(width / 4 / CHAR_WIDTH),
    Math.max(7, ...partitions.map(({ key }) => key.text.length)),
  );
  const left = keyLength * CHAR_WIDTH + 10;
  const room = width - left - 76;
  const most = Math.max(
    1,
    ...partitions.map(({ pieces }) => pieces.reduce((total, piece) => total + piece.read.counts.rowsKept, 0)),
  );
  const perRow = Math.min(
    22,
    Math.max(20, room - (PAGE_LABEL + 4) * Math.max(...partitions.map(({ pieces }) => pieces.length))) / most,
  );
  const { cursor, next } = read.closed;

  return (
    <>
      <text className="small soft" y={11}>
        partition
      </text>
      <text className="small soft" x={left} y={11}>
        its rows, by the page that took them
      </text>
      {lines.map((line, n) => {
        const y = BAND_HEAD + n * BAND_LINE;
        if (!('key' in line))
          return (
            <text key={n} className="small soft" x={left} y={y + 14}>
              ⋮ {plural(line.skipped, 'more partition')} on this page
            </text>
          );
        const { key, pieces } = line;
        const lengths = pieces.map(
          (piece) =>
            PAGE_LABEL + 1 + Math.max(piece.read.counts.rowsKept > 0 ? 4 : 0, piece.read.counts.rowsKept * perRow),
        );
        const xOf = (at: number): number => lengths.slice(0, at).reduce((x, length) => x + length + 3, left);
        const cursorAt =
          cursor && key.text === endKey(read)?.text
            ? xOf(pieces.findIndex(({ page }) => page === pageIndex) + 1)
            : undefined;
        return (
          <g key={key.text}>
            <text className="code toned tone-partition" y={y + 14}>
              {clip(key.text, keyLength)}
            </text>
            {pieces.map(({ page, read: { counts, first, last }, rows }, at) => {
              const label = `Page ${page + 1} took ${plural(counts.rowsKept, 'row')} of ${key.text}`;
              const facts = (
                <Facts
                  facts={[
                    ['page', page + 1],
                    ['partition', key.text],
                    ['token', key.token],
                    ['rows', counts.rowsKept],
                    ['from', first?.length ? tupleText(first) : undefined],
                    ['to', last?.length ? tupleText(last) : undefined],
                  ]}
                />
              );
              const { onFocus, onBlur, ...onPointer } = tip(facts, (on) =>
                hover(on ? { key: key.text, clustering: [] } : null),
              );
              const hasDots = perRow >= DOT && rows.length > 0;
              const lit = !hasDots && page === pageIndex && hovered?.key === key.text;
              return (
                <g
                  key={page}
                  className={page === pageIndex ? 'tone-accent' : 'tone-plain'}
                  {...focusable(label, () => actions.selectPage(page))}
                  onFocus={onFocus}
                  onBlur={onBlur}
                >
                  <rect
                    className={lit ? 'mark lit' : 'mark'}
                    x={xOf(at)}
                    y={y + 0.5}
                    width={lengths[at]}
                    height={19}
                    rx={3}
                    {...onPointer}
                  />
                  <text className="small toned" x={xOf(at) + 4} y={y + 14} fontWeight={600} pointerEvents="none">
                    {page < 9 ? 'page ' : 'p. '}
                    {page + 1}
                  </text>
                  {!hasDots && lengths[at] > 130 && (
                    <text className="small" x={xOf(at) + PAGE_LABEL + 12} y={y + 14} pointerEvents="none">
                      {plural(counts.rowsKept, 'row')}
                    </text>
                  )}
                  {hasDots &&
                    rows.map((clustering, row) => {
                      const ref = { key: key.text, clustering };
                      return (
                        <circle
                          key={row}
                          className={rowsMeet(hovered, ref) ? 'solid lit' : 'solid'}
                          cx={xOf(at) + PAGE_LABEL + (row + 0.5) * perRow}
                          cy={y + 10}
                          r={3.5}
                          {...tip(`${key.text} ${tupleText(clustering)}`, (on) => hover(on ? ref : null))}
                        />
                      );
                    })}
                </g>
              );
            })}
            {cursorAt !== undefined && (
              <g>
                {next?.resume && cursorAt === xOf(pieces.length) && (
                  <rect className="mark tone-skipped" x={cursorAt} y={y + 0.5} width={68} height={19} rx={3} />
                )}
                <path d={`M${cursorAt - 1.5} ${y - 3}v26`} stroke="var(--ink)" strokeWidth={2.5} />
                {cursorAt === xOf(pieces.length) && (
                  <text className="small" x={cursorAt + 5} y={y + 14} fontWeight={600}>
                    ◂ cursor
                  </text>
                )}
              </g>
            )}
          </g>
        );
      })}
    </>
  );
}
