/** The differential test's own machinery, with Cassette on both sides. */
import { expect, test } from 'vitest';
import { openCassette } from '../../conformance/cassette';
import { firstDifference, shrink } from '../../conformance/compare';
import { makeScenario } from '../../conformance/generate/scenario';
import { INDEX_FAMILIES } from '../../conformance/generate/table';

const ours = () => openCassette('ks');

/** A database that silently skips some statements. */
const skipping = (pattern) => async () => {
  const side = await ours();
  return {
    ...side,
    execute: async (cql, ...page) => (pattern.test(cql) ? { kind: 'void' } : side.execute(cql, ...page)),
  };
};

test('a seed always gives the same steps', () => {
  expect(makeScenario(7, INDEX_FAMILIES)).toEqual(makeScenario(7, INDEX_FAMILIES));
  expect(makeScenario(7, INDEX_FAMILIES)).not.toEqual(makeScenario(8, INDEX_FAMILIES));
});

test.each([1, 10])('flushes and compactions change no answer (seed %i)', async (seed) => {
  const steps = makeScenario(seed, INDEX_FAMILIES);
  const verdicts = [];
  const sides = { ours, theirs: skipping(/^nodetool/) };
  expect(await firstDifference(steps, sides, (_step, _answer, verdict) => verdicts.push(verdict))).toBeUndefined();
  expect(verdicts).toEqual(steps.map(() => 'agreed'));
});

test('a planted fault is found, and shrunk to the steps that show it', async () => {
  const cql = [
    'CREATE TABLE t (k int PRIMARY KEY)',
    ...[1, 2, 3, 4].flatMap((k) => [`INSERT INTO t (k) VALUES (${k})`, 'SELECT * FROM t', 'nodetool flush']),
    'DELETE FROM t WHERE k = 3',
    'SELECT * FROM t',
    'SELECT count(*) FROM t',
  ];
  const replay = (steps) => firstDifference(steps, { ours: skipping(/^DELETE/), theirs: ours });
  const { steps } = await shrink(await replay(cql.map((text) => ({ cql: text, pageSize: 2 }))), replay);
  expect(steps.map((step) => step.cql)).toEqual([
    cql[0],
    'INSERT INTO t (k) VALUES (3)',
    'DELETE FROM t WHERE k = 3',
    'SELECT * FROM t',
  ]);
});
