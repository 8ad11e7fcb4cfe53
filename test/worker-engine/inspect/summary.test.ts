import { expect, it } from 'vitest';
import inspectLookup, { type LookupArgs } from '../../../src/worker-engine/inspect/summary-lookup';
import { openSession } from '../../support/session';

async function open(key: string, literals: string[]) {
  const s = await openSession();
  const columns = key.includes(',') ? 'a, b' : 'a';
  await s.run(`CREATE TABLE t (${key}, PRIMARY KEY ((${columns}))) WITH min_index_interval = 2`);
  for (const literal of literals) await s.execute(`INSERT INTO t (${columns}) VALUES (${literal})`);
  await s.run('nodetool flush ks t');
  const tableId = s.engine.database.storage.schema.keyspaces[0].tables[0].id;
  const lookUp = async (args: Partial<LookupArgs>) =>
    (await s.engine.inspect(inspectLookup, { tableId, node: 1, ...args }))!;
  return { ...s, lookUp };
}

it.each([
  ['a text', `'it''s'`, `'it''s'`],
  ['a text', `'ada'`, 'ada'],
  ['a text', `'42'`, '42'],
  ['a text, b int', `'x', 7`, `('x', 7)`],
  ['a timeuuid', '50554d6e-29bb-11e5-b345-feff819cdc9f', '50554d6e-29bb-11e5-b345-feff819cdc9f'],
  ['a date', `'2024-05-01'`, '2024-05-01'],
  ['a frozen<list<int>>', '[1, 2]', '[1,2]'],
])('finds a key of (%s) stored as %s and typed as %s, and offers an absent one', async (key, literal, typed) => {
  const { lookUp } = await open(key, [literal]);
  const view = await lookUp({ key: typed });
  expect(view).toMatchObject({ keyError: null, file: { outcome: 'found' } });
  expect(await lookUp({ key: view.absentKey! })).toMatchObject({ keyError: null, found: null });
});

it('previews a level as it is once applied, from above or below, and changes nothing', async () => {
  const s = await open(
    'a int',
    Array.from({ length: 600 }, (_, n) => String(n)),
  );
  const shown = async (level?: number) => {
    const { search, window, run, shown: sampling } = await s.lookUp({ key: '77', level });
    return { search, window, run, sampling };
  };
  const [full, preview] = [await shown(), await shown(20)];
  expect(await shown()).toEqual(full);
  await s.run('nodetool setsamplinglevel ks t 1 20');
  expect(await shown()).toEqual(preview);
  expect(await shown(128)).toEqual(full);
  const traced = (await s.events('SELECT * FROM t WHERE a = 77')).find((event) => event.type === 'sstable-lookup');
  expect(traced?.search).toEqual(preview.search);
});
