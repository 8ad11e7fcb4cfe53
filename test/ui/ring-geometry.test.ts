import { expect, test } from 'vitest';
import { arrow, seats } from '../../src/ui/panels/ring/geometry';

const NODE_RADIUS = 16;

test.each([0.1, 0.25, 0.5, 0.77])('a node moved off the ring at turn %d hides no arrowhead', (turn) => {
  const places = seats([0, 1 / 3, 2 / 3, turn, turn + 0.001], 120, 2 * NODE_RADIUS + 4);
  for (const to of places.slice(3)) {
    for (const from of places.slice(0, 3)) {
      const { end } = arrow(from, to, NODE_RADIUS + 8);
      for (const { x, y } of places) expect(Math.hypot(end.x - x, end.y - y)).toBeGreaterThan(NODE_RADIUS + 4);
    }
  }
});
