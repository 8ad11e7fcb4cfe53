import type { Step } from '../steps';
import { Dice } from './dice';
import { makeQuery } from './queries';
import { createStatements, type IndexFamily, makeModel } from './table';
import { makeBatch, makeWrite, type Writing } from './writes';

const STATEMENTS = 500;

/** One table's life: writes, flushes, compactions and queries. The same seed gives the same steps. */
export function makeScenario(seed: number, families: readonly IndexFamily[]): Step[] {
  const dice = new Dice(seed);
  const model = makeModel(dice, families);
  const hasConditions = !model.counters && dice.chance(0.3);
  const plain = (cql: string): Step => ({ cql, pageSize: 0 });
  const steps = createStatements(model).map(plain);

  function writing(): Writing {
    const conditional = hasConditions && dice.chance(0.35);
    const timestamp = conditional ? undefined : 100 + Math.floor(steps.length / 4) - dice.pick([0, 0, 1, 2, 20]);
    return { dice, model, timestamp, conditional };
  }
  function query(): Step {
    const cql = makeQuery(dice, model, !hasConditions && !model.counters);
    // Cassandra pages through static cells even when an empty IN leaves no row to return.
    if (/\bc\d\)? IN \(\)/.test(cql)) return plain(cql);
    return { cql, pageSize: dice.pick([0, 0, 0, 1, 2, 3, 5, 8, 100]) };
  }
  while (steps.length < STATEMENTS) {
    const step = dice.weighted([
      [40, () => plain(makeWrite(writing()))],
      [5, () => plain(makeBatch(writing()))],
      [steps.length < 40 ? 5 : 55, query],
      [2, () => plain('nodetool flush')],
      [0.5, () => plain('nodetool compact')],
    ]);
    steps.push(step);
  }
  return steps;
}
