import type { KeyboardEvent, PointerEvent, ReactElement } from 'react';
import { type Store, useStore } from '../state/store';

interface SplitterProps {
  readonly label: string;
  /** Of the line itself. */
  readonly orientation: 'vertical' | 'horizontal';
  /** Where the line is, in percent of its parent. */
  readonly position: Store<number>;
}

const [MIN, MAX, STEP] = [15, 85, 2];
const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** The line between two panes. It is written here because a library for it takes 18 KB of the 300 that we may load. */
export function Splitter({ label, orientation, position }: SplitterProps): ReactElement {
  const percent = useStore(position);
  const moveTo = (next: number): void => position.set(Math.max(MIN, Math.min(MAX, next)));

  const onPointerMove = ({ currentTarget: line, pointerId, clientX, clientY }: PointerEvent): void => {
    const whole = line.parentElement?.getBoundingClientRect();
    if (!whole || !line.hasPointerCapture(pointerId)) return;
    moveTo(100 * (orientation === 'vertical' ? (clientX - whole.x) / whole.width : (clientY - whole.y) / whole.height));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key in KEY_STEPS) moveTo(percent + KEY_STEPS[event.key] * STEP);
  };

  return (
    <div
      className="splitter"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={orientation}
      aria-valuenow={Math.round(percent)}
      aria-valuemin={MIN}
      aria-valuemax={MAX}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={onPointerMove}
      onKeyDown={onKeyDown}
    />
  );
}
