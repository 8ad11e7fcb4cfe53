import {
  type CSSProperties,
  type KeyboardEvent,
  type ReactElement,
  useEffect,
  useId,
  useMemo,
  useRef,
  useState,
} from 'react';
import { rowsMeet } from '../panels/kit/context';
import { copyText } from '../design/user-files';
import { useDesk } from '../state/desk';
import { useStore } from '../state/store';
import { type CellAddress, expanded, tabular } from './grid-layout';
import { useRowWindow } from './row-window';
import { rowRefOf, type Sheet, valueText } from './sheet';
import './grid.css';

interface GridProps {
  readonly sheet: Sheet;
  readonly isExpanded: boolean;
  /** The grid scrolls to the start of this page. */
  readonly pageIndex: number;
  readonly onOpen: (cell: CellAddress) => void;
}

const REM_PER_LINE = 1.625;

/** Only the lines in view exist. The grid itself keeps the focus, so a focused cell may scroll away and come back. */
export function Grid({ sheet, isExpanded, pageIndex, onOpen }: GridProps): ReactElement {
  const { hoveredRow } = useDesk().view;
  const hovered = useStore(hoveredRow);
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const layout = useMemo(() => (isExpanded ? expanded(sheet) : tabular(sheet)), [sheet, isExpanded]);
  const { lines, linesPerRow, headings } = layout;
  const shown = useRowWindow(scroller, lines, REM_PER_LINE);
  const [active, setActive] = useState({ line: 0, place: 0 });

  const pageTop = shown.scrollTopFor((sheet.pageStarts[pageIndex] ?? 0) * linesPerRow - 1);
  useEffect(() => void scroller.current?.scrollTo({ top: pageTop }), [pageTop]);

  useEffect(() => {
    if (document.activeElement !== scroller.current) return;
    scroller.current
      ?.querySelectorAll('[role=columnheader]')
      [active.place + 1]?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [active.place]);

  const hover = (line: number): void => hoveredRow.set(rowRefOf(sheet, sheet.rows[layout.addressOf(line, 0).row]));

  const onKeyDown = (event: KeyboardEvent): void => {
    if (lines === 0) return;
    const { line, place } = active;
    const address = layout.addressOf(line, place);
    const toEdge = event.ctrlKey || event.metaKey;
    if (event.key === 'Enter') return onOpen(address);
    if (event.key === 'c' && toEdge && !getSelection()?.toString()) {
      const value = sheet.rows[address.row][address.column];
      return void copyText(value === null ? 'null' : valueText(sheet.columns[address.column].type, value));
    }
    const moves: Readonly<Record<string, readonly [number, number]>> = {
      ArrowUp: [line - 1, place],
      ArrowDown: [line + 1, place],
      ArrowLeft: [line, place - 1],
      ArrowRight: [line, place + 1],
      PageUp: [line - 10, place],
      PageDown: [line + 10, place],
      Home: [toEdge ? 0 : line, 0],
      End: [toEdge ? Infinity : line, Infinity],
    };
    if (!Object.hasOwn(moves, event.key)) return;
    event.preventDefault();
    const [toLine, toPlace] = moves[event.key];
    const next = {
      line: Math.max(0, Math.min(lines - 1, toLine)),
      place: Math.max(0, Math.min(headings.length - 1, toPlace)),
    };
    setActive(next);
    shown.reveal(next.line);
    hover(next.line);
  };

  const drawLine = (line: number): ReactElement => {
    const { row } = layout.addressOf(line, 0);
    const startsRow = line % linesPerRow === 0;
    const page = startsRow && row > 0 ? sheet.pageStarts.lastIndexOf(row) : -1;
    const isLit = hovered !== null && rowsMeet(hovered, rowRefOf(sheet, sheet.rows[row]));
    return (
      <div
        key={line}
        role="row"
        aria-rowindex={line + 2}
        className={`${isLit ? 'lit' : ''} ${startsRow ? 'starts-row' : ''}`}
        style={{ top: shown.topOf(line), height: shown.rowHeight }}
        onPointerEnter={() => hover(line)}
      >
        <div role="rowheader" data-page={page > 0 ? `page ${page + 1}` : undefined}>
          {startsRow ? row + 1 : <span className="visually-hidden">{row + 1}</span>}
        </div>
        {headings.map((_, place) => {
          const { content, className } = layout.cell(line, place);
          const open = (): void => {
            setActive({ line, place });
            onOpen(layout.addressOf(line, place));
          };
          const isActive = line === active.line && place === active.place;
          return (
            <div key={place} id={isActive ? id : undefined} role="gridcell" className={className} onClick={open}>
              {content}
            </div>
          );
        })}
      </div>
    );
  };

  const widths = [Math.max(2, String(sheet.rows.length).length), ...headings.map(({ width }) => width)];
  const tracks = widths.map((width, at) => `calc(${width}ch + ${at === 0 ? 1 : 1.375}rem)`).join(' ');
  return (
    <div
      ref={scroller}
      className="grid scrolls code"
      role="grid"
      tabIndex={0}
      aria-label="Rows"
      aria-readonly
      aria-rowcount={lines + 1}
      aria-activedescendant={active.line >= shown.first && active.line < shown.end ? id : undefined}
      style={{ '--tracks': tracks } as CSSProperties}
      onKeyDown={onKeyDown}
      onPointerLeave={() => hoveredRow.set(null)}
      onBlur={() => hoveredRow.set(null)}
    >
      <div role="row" aria-rowindex={1} className="headings">
        <div role="columnheader">
          <span className="visually-hidden">Row</span>
        </div>
        {headings.map(({ content, className }, place) => (
          <div key={place} role="columnheader" className={className}>
            {content}
          </div>
        ))}
      </div>
      {lines > 0 && (
        <div role="rowgroup" style={{ height: shown.height }}>
          {Array.from({ length: shown.end - shown.first }, (_, at) => drawLine(shown.first + at))}
        </div>
      )}
    </div>
  );
}
