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

const between = (a: Point, b: Point): number => Math.hypot(b.x - a.x, b.y - a.y);

function toward(from: Point, to: Point, distance: number): Point {
  const share = distance / (between(from, to) || 1);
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

/** How far a point is from the line between a node and the middle, along which arrows reach that node. */
function offApproach(point: Point, node: Point): number {
  const share = (point.x * node.x + point.y * node.y) / (node.x ** 2 + node.y ** 2 || 1);
  const along = Math.min(Math.max(share, 0), 1);
  return between(point, { x: node.x * along, y: node.y * along });
}

/**
 * Where to draw nodes so that none covers another: on the ring at its turn if there is room, or else at the nearest
 * free place inside it, out of the way of arrows if it can be. Those that come first have first choice.
 */
export function seats(turns: readonly number[], radius: number, spacing: number): Point[] {
  const cells = Math.floor(radius / 4);
  const steps = Array.from({ length: 2 * cells + 1 }, (_, at) => (at - cells) * 4);
  const taken: Point[] = [];
  const isFree = (point: Point): boolean => taken.every((other) => between(other, point) >= spacing);
  for (const home of turns.map((turn) => pointAt(turn, radius))) {
    const free = isFree(home)
      ? []
      : steps
          .flatMap((x) => steps.map((y) => ({ x, y })))
          .filter((it) => Math.hypot(it.x, it.y) <= radius - spacing && isFree(it));
    const clear = free.filter((it) => taken.every((other) => offApproach(it, other) >= spacing * 0.75));
    const places = clear.length > 0 ? clear : free;
    taken.push(places.reduce((best, it) => (between(it, home) < between(best, home) ? it : best), places[0] ?? home));
  }
  return taken;
}
