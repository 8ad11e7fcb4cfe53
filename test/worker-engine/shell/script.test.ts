import { expect, test } from 'vitest';
import { INITIAL_STATE, runScript } from '../../../src/worker-engine/shell/script';
import { formatTrace, traceLines } from '../../../src/worker-engine/shell/trace-text';
import { openSession } from '../../support/session';

async function run(script, options = {}) {
  const { engine } = await openSession();
  const outcomes = [];
  const state = await engine.script((executor) =>
    runScript(executor, script, INITIAL_STATE, { onOutcome: (outcome) => void outcomes.push(outcome), ...options }),
  );
  return { engine, outcomes, state, errors: outcomes.flatMap(({ error }) => error?.message ?? []) };
}

const filesOf = (texts) => ({ readScript: async (name) => ({ name, text: texts[name] }) });

test('the commands set what later requests are sent with', async () => {
  const { outcomes, engine } = await run(`USE ks; CREATE TABLE t (k int PRIMARY KEY); GENERATE 3 ROWS INTO t;
    PAGING 2
    CONSISTENCY quorum
    SERIAL CONSISTENCY LOCAL_SERIAL
    SELECT * FROM t;`);
  const { request, response } = outcomes.at(-1);
  expect(request).toMatchObject({
    keyspace: 'ks',
    pageSize: 2,
    consistency: 'QUORUM',
    serialConsistency: 'LOCAL_SERIAL',
  });
  const next = await engine.execute({ ...request, pagingState: response.result.pagingState });
  expect([response.result.rows.length, next.result.rows.length]).toEqual([2, 1]);
});

test('a bad command changes nothing, and the script goes on unless told to stop', async () => {
  const script = 'PAGING 5 rows\nPAGING -1\nCONSISTENCY QUOROM\nHELP pagin\nEXPAND ON';
  const { state, outcomes } = await run(script);
  expect(state).toEqual({ ...INITIAL_STATE, expand: true });
  expect(outcomes.map(({ error }) => error && (error.hint ?? error.message))).toEqual([
    'Expected the end of the statement, but found rows.',
    'The page size must be from 0 to 2147483647.',
    'Did you mean QUORUM?',
    'Did you mean paging?',
    undefined,
  ]);
  expect((await run(script, { stopOnError: true })).outcomes).toHaveLength(1);
});

test('SOURCE shares the settings, and EXIT ends only its file', async () => {
  const { state, outcomes } = await run("SOURCE 'a'\nTRACING ON", {
    files: filesOf({ a: 'USE ks;\nEXIT\nEXPAND ON' }),
  });
  expect(state).toMatchObject({ keyspace: 'ks', tracing: true, expand: false });
  expect(outcomes[0].source).toMatchObject({ file: { name: 'a' }, from: { text: "SOURCE 'a'" } });
});

test('SOURCE refuses a circle, and a host without files', async () => {
  const files = filesOf({ a: "SOURCE 'b'", b: "SOURCE 'a'" });
  expect((await run("SOURCE 'a'", { files })).errors).toEqual(['a runs itself, by way of SOURCE.']);
  expect((await run("SOURCE 'a'")).errors).toEqual(['SOURCE cannot reach any files from here.']);
});

test('a cancelled script keeps its finished statements and runs no more', async () => {
  const { engine, run: setUp, rows } = await openSession();
  await setUp('CREATE TABLE t (k int PRIMARY KEY)');
  const script = [1, 2, 3].map((k) => `INSERT INTO ks.t (k) VALUES (${k});`).join('');
  const failed = [];
  const onOutcome = ({ error }) => {
    failed.push(error !== undefined);
    engine.cancel();
  };
  await engine.script((executor) => runScript(executor, script, INITIAL_STATE, { onOutcome }));
  expect(failed).toEqual([false, true]);
  expect(await rows('SELECT * FROM t')).toEqual([['1']]);
});

test('a trace tells why a file was read', async () => {
  const { outcomes } = await run(`USE ks; CREATE TABLE t (k int PRIMARY KEY); INSERT INTO t (k) VALUES (1);
    nodetool flush ks t
    TRACING ON
    SELECT * FROM t WHERE k = 1;`);
  const text = formatTrace(outcomes.at(-1).response.trace);
  expect(text).toMatch(/Found 1 in nb-1\S*, after \d summary probes? and 1 index entry/);
  expect(text).toContain('Returned 1 row');
});

test('an event that has no sentence is shown by its fields', () => {
  const events = [{ type: 'hint-stored', node: 2, micros: 5, target: 3, detail: {} }];
  expect(traceLines({ events, omitted: {} })).toEqual([{ activity: 'hint stored, target: 3', node: 2, micros: 5 }]);
});

test('CLOCK ADVANCE lets cells expire, and never goes back', async () => {
  const s = await openSession();
  await s.run('CREATE TABLE t (k int PRIMARY KEY); INSERT INTO t (k) VALUES (1) USING TTL 7200; CLOCK ADVANCE 1h59m');
  expect(await s.rows('SELECT * FROM t')).toHaveLength(1);
  await s.run('CLOCK ADVANCE 1mo');
  expect(await s.rows('SELECT * FROM t')).toEqual([]);
  expect((await s.run('CLOCK')).result.text).toMatch(/2023-12-15 00:12:20.* 30d1h59m ahead/);
  await expect(s.run('CLOCK ADVANCE -1d')).rejects.toThrow('takes a duration');
  await expect(s.run('CLOCK ADVANCE 20y')).rejects.toThrow('2037');
});
