import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { quoteName } from '../../../src/cql/syntax/quoting';
import { openWithFiles } from './transfers';

const EVERYTHING = readFileSync(new URL('fixtures/everything.cql', import.meta.url), 'utf8');

/** Every value of every table and view, with its write time and TTL. */
async function contents({ engine, rows }: Awaited<ReturnType<typeof openWithFiles>>) {
  const found = {};
  for (const table of engine.database.storage.schema.keyspaces.find(({ name }) => name === 'Every')!.tables) {
    const from = `FROM "Every".${quoteName(table.name)}`;
    const keys = [...table.partitionKey, ...table.clustering].map(({ name }) => name);
    const selectors = (await engine.prepare(`SELECT * ${from}`)).columns.flatMap(({ name, type }) => {
      const it = quoteName(name);
      return keys.includes(name) || type.kind === 'counter' ? it : [it, `writetime(${it})`, `ttl(${it})`];
    });
    found[table.name] = await rows(`SELECT ${selectors.join(', ')} ${from}`);
  }
  return found;
}

test('an exported script gives the same schema, values, write times and TTLs, now and as they expire', async () => {
  const original = await openWithFiles(`DROP KEYSPACE ks; ${EVERYTHING}`);
  const { response } = await original.last(`EXPORT TO 'all.cql'`);
  expect(response?.result).toMatchObject({ text: '11 rows of 4 tables exported to all.cql.' });
  const copy = await openWithFiles(`DROP KEYSPACE ks; ${await original.read('all.cql')}`, { seed: 2, strict: true });

  expect(await copy.rows('DESCRIBE KEYSPACE "Every"')).toEqual(await original.rows('DESCRIBE KEYSPACE "Every"'));
  expect(await copy.rows('SELECT c FROM "Every"."Cells" WHERE w = 7')).toEqual([['1']]);
  const rowsLeft = [];
  for (let step = 0; step < 6; step++) {
    const found = await contents(copy);
    expect(found).toEqual(await contents(original));
    rowsLeft.push(found['Cells'].length);
    for (const session of [original, copy]) await session.run('CLOCK ADVANCE 100001s');
  }
  expect(rowsLeft).toEqual([5, 5, 4, 3, 3, 2]);
});

test('each statement of a row is one line, with nothing that cqlsh takes for a comment', async () => {
  const session = await openWithFiles(EVERYTHING);
  await session.last(`EXPORT "Every" TO 'one.cql'`);
  const script = await session.read('one.cql');
  expect(script).not.toMatch(/\/\*|[\0\r]|KEYSPACE ks/);
  for (const line of script.match(/^(INSERT|UPDATE).*/gm)!) expect(line).toMatch(/;$/);
});

test('where row markers cannot be selected, as in a cluster, the rows are the same and the loss is named', async () => {
  const original = await openWithFiles(EVERYTHING);
  const { exportScript } = await import('../../../src/worker-engine/shell/export/export');
  const { engine, files } = original;
  const executor = {
    prepare: (cql: string) => engine.prepare(cql.replace('cassette.', 'missing.')),
    execute: engine.execute.bind(engine),
    batch: engine.batch.bind(engine),
  };
  const { state } = await original.last('PAGING');
  const { transfer } = await exportScript(`EXPORT "Every" TO 'a.cql'`, { executor, state, files });
  expect(transfer?.notes).toEqual([expect.stringContaining('only a key')]);
  expect(await contents(await openWithFiles(await original.read('a.cql')))).toEqual(await contents(original));
});

test('names a keyspace that is not there, and writes nothing', async () => {
  const session = await openWithFiles();
  expect((await session.last(`EXPORT kss TO 'a.cql'`)).error).toMatchObject({ hint: 'Did you mean ks?' });
  await expect(session.read('a.cql')).rejects.toThrow('has not been given');
});

test('the example in the manual runs', async () => {
  const [, script] = /```cql\n([^`]+)```/.exec(readFileSync('docs/files.md', 'utf8'))!;
  const session = await openWithFiles(script);
  expect(await session.read('orders.csv')).toContain('Zoë,2024-01-25,1234.50\r\n');
  expect(await session.read('shop.cql')).toContain("VALUES ('Bo', '2024-02-03', 7) USING TIMESTAMP");
});

test('search documents are exported as rows, without the index that Cassandra lacks', async () => {
  const original = await openWithFiles(`DROP KEYSPACE ks;\nPUT /logs/line/1 {"msg": "hello"}\nEXPORT TO 'a.cql'`);
  const script = await original.read('a.cql');
  expect(script).toMatch(/^-- CREATE CUSTOM INDEX/m);
  expect(await (await openWithFiles(script)).rows('SELECT msg FROM logs.line')).toEqual([["['hello']"]]);
});
