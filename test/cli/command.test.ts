import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { parseArguments } from '../../src/cli/arguments';
import { runFiles } from '../../src/cli/run';
import { servePage } from '../../src/cli/serve-page';
import { KEYSPACE } from '../support/session';
import { scratchFolder } from './scratch';

const SET_UP = `${KEYSPACE}; USE ks;\n`;

afterEach(() => vi.restoreAllMocks());

async function run(script, options = {}, folder = scratchFolder()) {
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    vi.spyOn(process[name], 'write').mockImplementation((text, done) => {
      printed[name] += text.replaceAll(join(folder, '/'), '');
      done?.();
      return true;
    });
  }
  writeFileSync(join(folder, 'a.cql'), script);
  const status = await runFiles({ command: 'run', files: [join(folder, 'a.cql')], ...options });
  return { status, ...printed };
}

test('prints what cqlsh printed for the same script', async () => {
  const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
  expect(await run(fixture('layout.cql'))).toEqual({ status: 0, stdout: fixture('layout.txt'), stderr: '' });
});

test('marks the place of an error, goes on, and exits 2', async () => {
  const { status, stdout, stderr } = await run('\nSELECT *\n  FORM t;\nPAGING 3');
  expect([status, stdout]).toEqual([2, 'Page size: 3\n']);
  expect(stderr.split('\n')).toEqual([
    'a.cql:3:SyntaxException: Expected FROM, but found FORM.',
    '      FORM t;',
    '      ^^^^',
    '    Did you mean FROM?',
    '',
  ]);
});

test('a control character in the name of a column is shown escaped, as in a value', async () => {
  const query = 'SELECT key AS "a\n\x1b" FROM system.local;';
  const { stdout } = await run(`${query}\nEXPAND ON\n${query}`);
  expect(stdout.match(/^ a\\n\\x1b/gm)).toHaveLength(2);
});

test('--data keeps rows and SSTables between runs', async () => {
  const data = scratchFolder();
  await run(
    `${SET_UP} CREATE TABLE t (k int PRIMARY KEY); GENERATE 5 ROWS INTO t; nodetool flush\nINSERT INTO t (k) VALUES (9);`,
    { data },
  );
  expect((await run('SELECT k FROM ks.t;', { data })).stdout).toContain('(6 rows)');
});

test('--strict refuses what is otherwise a warning', async () => {
  const script = `${SET_UP} CREATE TABLE t (k int PRIMARY KEY) WITH read_repair_chance = 0.1;`;
  expect(await run(script)).toMatchObject({ status: 0, stdout: expect.stringContaining('Warnings :') });
  expect((await run(script, { strict: true })).status).toBe(2);
});

test('SOURCE finds a file beside the script, and CAPTURE takes the results', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'inner.cql'), 'SELECT key FROM system.local;\nnope;');
  const { stdout, stderr } = await run(`CAPTURE '${join(folder, 'out')}'\nSOURCE 'inner.cql'`, {}, folder);
  expect(stdout).toBe('Results go to out.\n');
  expect(readFileSync(join(folder, 'out'), 'utf8')).toContain('(1 rows)');
  expect(stderr).toMatch(/^inner\.cql:2:SyntaxException/);
});

test('the command reads standard input and sets its exit status', () => {
  const args = ['--import', 'tsx', 'src/cli/main.ts', 'run', '-'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { input: 'PAGING\nnope;', encoding: 'utf8' });
  expect([status, stdout, stderr.split(' ')[0]]).toEqual([2, 'Page size: 100\n', '<stdin>:2:SyntaxException:']);
});

test.each([
  ['--prot 1', 'Did you mean --port?'],
  ['sevre', 'Did you mean serve?'],
  ['serve --port 70000', 'from 0 to 65535'],
  ['serve --data', '--data needs a value.'],
  ['serve --data --strict', 'is written --data=VALUE'],
  ['serve --strict=no', '--strict takes no value'],
  ['run', 'run needs a file'],
  ['run a --port 1', '--port does not go with run'],
])('cassette %s is refused', (line, message) => {
  expect(() => parseArguments(line.split(' '))).toThrow(message);
});

test("the page's server gives out only what is in its folder", async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'dist'));
  writeFileSync(join(folder, 'dist', 'index.html'), 'page');
  writeFileSync(join(folder, 'private'), 'no');
  const server = await servePage(join(folder, 'dist'), 0);
  const get = (path) => fetch(`http://127.0.0.1:${server.port}${path}`);
  expect(await (await get('/?a')).text()).toBe('page');
  for (const path of ['/..%2fprivate', '/%', '/%00', '/missing']) expect((await get(path)).status).toBe(404);
  await expect(servePage(folder, server.port)).rejects.toThrow('is in use');
  await server.close();
});
