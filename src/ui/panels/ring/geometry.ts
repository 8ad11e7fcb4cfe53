/** Places on the ring are fractions of a turn, clockwise from the top, where the highest token meets the lowest. */
import type { TokenSpan } from '../../../worker-engine/trace/ring-events';
import { tokenFraction } from '../kit';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export const pointAt = (turn: number, radius: number): Point => ({
  x: radius * Math.sin(2 * Math.PI * turn),
  y: -radius * Math.cos(2 * Math.PI * turn),
});

const written = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

export const spoke = (turn: number, from: number, to: number): string =>
  `M${written(pointAt(turn, from))}L${written(pointAt(turn, to))}`;

/** In two halves, since one SVG arc cannot be a whole circle. A span that ends where it starts is the whole ring. */
export function arc({ from, to }: TokenSpan, radius: number, gap = 0): string {
  const start = tokenFraction(from);
  const end = tokenFraction(to) + (BigInt(to) <= BigInt(from) ? 1 : 0);
  const inset = Math.min(gap, (end - start) / 4);
  const through = (turn: number): string => `A${radius} ${radius} 0 0 1 ${written(pointAt(turn, radius))}`;
  return `M${written(pointAt(start + inset, radius))}${through((start + end) / 2)}${through(end - inset)}`;
}

function toward(from: Point, to: Point, distance: number): Point {
  const share = distance / (Math.hypot(to.x - from.x, to.y - from.y) || 1);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

export interface Arrow {
  readonly path: string;
  /** Puts a shape that points along the x axis at the arrow's end. */
  readonly head: string;
  readonly end: Point;
}

/** From one node's edge to another's, bent toward the middle so that it keeps clear of the ring. */
export function arrow(from: Point, to: Point, clearance: number): Arrow {
  const bend = { x: (from.x + to.x) * 0.15, y: (from.y + to.y) * 0.15 };
  const end = toward(to, bend, clearance);
  const degrees = (Math.atan2(end.y - bend.y, end.x - bend.x) * 180) / Math.PI;
  return {
    path: `M${written(toward(from, bend, clearance))}Q${written(bend)} ${written(end)}`,
    head: `translate(${written(end)}) rotate(${degrees.toFixed(1)})`,
    end,
  };
}
