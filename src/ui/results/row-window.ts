import { type RefObject, useLayoutEffect, useState } from 'react';

/** Browsers refuse to lay out much taller elements. Past this, a pixel of scrolling moves more than a pixel of rows. */
const TALLEST = 8_000_000;
const OVERSCAN = 6;

export interface RowWindow {
  readonly first: number;
  readonly end: number;
  readonly rowHeight: number;
  /** Of the element that holds the rows. */
  readonly height: number;
  topOf(row: number): number;
  /** Where to scroll, for this row to be the first in view. */
  scrollTopFor(row: number): number;
  reveal(row: number): void;
}

/** Which of many rows of one height are in view. The scroller's first child is a header that sticks to its top. */
export function useRowWindow(scroller: RefObject<HTMLElement | null>, count: number, remPerRow: number): RowWindow {
  const [{ scrollTop, room, rem }, setMeasures] = useState({ scrollTop: 0, room: 400, rem: 16 });

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return;
    const measure = (): void =>
      setMeasures({
        scrollTop: element.scrollTop,
        room: element.clientHeight - (element.firstElementChild?.clientHeight ?? 0),
        rem: parseFloat(getComputedStyle(document.documentElement).fontSize),
      });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener('scroll', measure, { passive: true });
    return () => {
      observer.disconnect();
      element.removeEventListener('scroll', measure);
    };
  }, [scroller]);

  const rowHeight = Math.round(remPerRow * rem);
  const full = count * rowHeight;
  const height = Math.min(full, TALLEST);
  const speed = full > TALLEST ? (full - room) / (height - room) : 1;
  const offset = scrollTop * speed;
  return {
    first: Math.max(0, Math.floor(offset / rowHeight) - OVERSCAN),
    end: Math.min(count, Math.ceil((offset + room) / rowHeight) + OVERSCAN),
    rowHeight,
    height,
    topOf: (row) => row * rowHeight - offset + scrollTop,
    scrollTopFor: (row) => Math.max(0, row * rowHeight) / speed,
    reveal(row) {
      const top = row * rowHeight;
      const wanted = Math.min(top, Math.max(offset, top + rowHeight - room));
      if (wanted !== offset) scroller.current?.scrollTo({ top: wanted / speed });
    },
  };
}
