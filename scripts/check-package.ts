/**
 * Installs the package in an empty folder and uses it as its users will: the command, the library and its types in
 * Node, and the library in a Vite app in Chromium. It packs what is built; with `--git` it installs the last commit.
 */
import assert from 'node:assert/strict';
import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { Client } from 'cassandra-driver';
import { build } from 'vite';
import { servePage } from '../src/cli/serve-page';
import { findOrGetChromium, QUIET_FLAGS } from './chromium';
import { ROOT } from './fresh-build';

const folder = mkdtempSync(join(tmpdir(), 'cassette-package-'));
const cassette = join(folder, 'node_modules/.bin/cassette');
const servers: ChildProcess[] = [];

const run = (command: string, args: readonly string[], input?: string): string =>
  execFileSync(command, args, { cwd: folder, encoding: 'utf8', input });

const SET_UP = `CREATE KEYSPACE IF NOT EXISTS ks WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};
CREATE TABLE IF NOT EXISTS ks.t (k int PRIMARY KEY, visits counter);
UPDATE ks.t SET visits = visits + 1 WHERE k = 1;
nodetool flush`;

/** It counts its runs in a saved database, so the second must say 2. */
const PROGRAM = `import { open } from 'cassette-cql';
const session = await open({ data: 'visits' });
await session.executeScript(${JSON.stringify(SET_UP)});
const { rows } = await session.execute('SELECT visits FROM ks.t WHERE k = ?', [1]);
await session.close();
console.log(\`visits: \${rows[0].visits}\`);
`;

function install(): void {
  writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }');
  const source = process.argv.includes('--git')
    ? `git+file://${ROOT}`
    : run('npm', ['pack', '--silent', '--ignore-scripts', ROOT]).trim().split('\n').slice(-1)[0];
  run('npm', ['install', '--silent', '--no-audit', '--no-fund', source]);
}

async function portOf(...args: string[]): Promise<number> {
  const server = spawn(cassette, [...args, '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  servers.push(server);
  const [line] = await once(server.stdout, 'data', { signal: AbortSignal.timeout(30_000) });
  return Number(/127\.0\.0\.1:(\d+)/.exec(String(line))?.[1]);
}

async function checkCommand(): Promise<void> {
  assert.match(run(cassette, ['--version']), /\d+\.\d+\.\d+/);
  assert.match(run(cassette, ['--help']), /cassette serve/);
  assert.match(run(cassette, ['run', '-'], `${SET_UP}\nSELECT * FROM ks.t;`), / 1 \| +1\n/);
  const client = new Client({ contactPoints: [`127.0.0.1:${await portOf('serve')}`], localDataCenter: 'datacenter1' });
  assert.match((await client.execute('SELECT release_version FROM system.local')).first().release_version, /^5\.0/);
  await client.shutdown();
}

function checkNode(): void {
  writeFileSync(join(folder, 'main.js'), PROGRAM);
  assert.deepEqual([run('node', ['main.js']), run('node', ['main.js'])], ['visits: 1\n', 'visits: 2\n']);
  const tsc = (program: string, module: string): string => {
    writeFileSync(join(folder, 'typed.ts'), program);
    return run(join(ROOT, 'node_modules/.bin/tsc'), [
      '--noEmit',
      '--strict',
      '--target',
      'es2023',
      '--module',
      module,
      'typed.ts',
    ]);
  };
  for (const module of ['nodenext', 'preserve']) {
    tsc(PROGRAM, module);
    assert.throws(() => tsc(PROGRAM.replace('rows[0].visits', 'rows.noSuchField'), module), { stdout: /noSuchField/ });
  }
}

async function checkBrowser(): Promise<void> {
  writeFileSync(join(folder, 'index.html'), '<script type="module" src="./main.js"></script>');
  await build({ root: folder, configFile: false, logLevel: 'error' });
  const app = await servePage(join(folder, 'dist'), 0);
  const browser = await chromium.launch({ executablePath: findOrGetChromium(), args: QUIET_FLAGS });
  try {
    const page = await browser.newPage();
    for (const visits of [1, 2]) {
      const said = page.waitForEvent('console', (message) => message.text().startsWith('visits'));
      await page.goto(`http://127.0.0.1:${app.port}/`);
      assert.equal((await said).text(), `visits: ${visits}`);
    }
    await page.goto(`http://127.0.0.1:${await portOf()}/`);
    await page.getByRole('gridcell').first().waitFor();
  } finally {
    await browser.close();
    await app.close();
  }
}

try {
  install();
  await checkCommand();
  checkNode();
  await checkBrowser();
  console.log('The package installs, and its command, playground, library and types work.');
} finally {
  for (const server of servers) server.kill();
  rmSync(folder, { recursive: true });
}
