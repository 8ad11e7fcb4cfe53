import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createFile } from '../../src/cli/data-files';
import { Printer } from '../../src/cli/printer';
import { filesFor } from '../../src/cli/script-files';
import { INITIAL_STATE, runScript } from '../../src/worker-engine/shell/script';
import { openSession } from '../support/session';
import { scratchFolder } from './scratch';

test('COPY reads a pattern and a file beside the script, and prints bad rows on standard error', async () => {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries({ 'a1.csv': '1\n', 'a2.csv': '2\nx\x1b\n', 'b.csv': '3\n' }))
    writeFileSync(join(folder, name), text);
  const text = `USE ks; CREATE TABLE t (k int PRIMARY KEY);
    COPY t FROM '${folder}/a*.csv, b.csv' WITH ERRFILE = '${folder}/bad'; COPY t TO '${folder}/b.csv';`;
  const script = { name: join(folder, 'load.cql'), text };
  const { engine } = await openSession();
  const errors = [];
  const printer = new Printer({ result: () => undefined, error: (line) => errors.push(line) });
  await runScript(engine, text, INITIAL_STATE, {
    files: filesFor(script, undefined),
    onOutcome: (outcome) => printer.print(outcome, script, engine),
  });
  expect(errors[0]).toContain(`a2.csv:2: 'x ' does not fit k (int).`);
  expect(printer.failed).toBe(true);
  expect(['bad', 'b.csv'].map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
    'x\x1b\n',
    '1\r\n2\r\n3\r\n',
  ]);
});

test('a pattern is tried beside the script too', async () => {
  const folder = scratchFolder();
  for (const name of ['a2.csv', 'a1.csv', 'b.csv']) writeFileSync(join(folder, name), '');
  const files = await filesFor({ name: join(folder, 'load.cql'), text: '' }, undefined).open('a?.csv');
  expect(files.map(({ name }) => name)).toEqual([join(folder, 'a1.csv'), join(folder, 'a2.csv')]);
});

test('a file that is not finished leaves the old one as it was', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'a.csv'), 'old');
  const writer = await createFile(join(folder, 'a.csv'));
  await writer.write('new');
  await writer.abandon();
  expect([readdirSync(folder), readFileSync(join(folder, 'a.csv'), 'utf8')]).toEqual([['a.csv'], 'old']);
});
