import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromDouble, fromFloat } from '../../../src/cql/bytes';
import { totalOf } from '../../../src/worker-engine/query/functions/aggregates';

const edge = fc.constantFrom(Number.MAX_VALUE, -Number.MAX_VALUE, Infinity, -Infinity, NaN, null);
const number = fc.oneof({ weight: 12, arbitrary: fc.integer().map((n) => n / 7) }, fc.double(), edge);

function outcome(work) {
  try {
    return work();
  } catch (error) {
    return error.message;
  }
}

test.each([
  ['double', fromDouble],
  ['float', fromFloat],
])('a sum or average of %s is the same, bit for bit, whether values come singly or in runs', (kind, encode) => {
  const property = fc.property(fc.array(fc.array(number), { maxLength: 4 }), fc.boolean(), (numbers, averages) => {
    const runs = numbers.map((run) => run.map((value) => (value === null ? '' : encode(value))));
    const total = (addRun) =>
      outcome(() => {
        const accumulator = totalOf(kind, averages).start();
        for (const run of runs) addRun(accumulator, run);
        return accumulator.result();
      });
    expect(total((accumulator, run) => accumulator.addAll([...run, encode(1)], run.length))).toBe(
      total((accumulator, run) => run.forEach((value) => accumulator.add(value))),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
