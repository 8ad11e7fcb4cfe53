/** Two modules for the page's TypeScript tab that are made at build time: the sandbox's script, and the library's types. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { build, type Plugin, type Rolldown } from 'vite';

const PACKAGE = '/node_modules/cassette-cql';

/** The sandbox can fetch nothing, so its script has no chunks. */
async function runnerSource(): Promise<string> {
  const lib = { entry: 'src/ui/typescript/sandbox/runner.ts', formats: ['iife' as const], name: 'runner' };
  const built = await build({
    configFile: false,
    logLevel: 'error',
    publicDir: false,
    build: { lib, write: false, target: 'es2023', rolldownOptions: { output: { keepNames: true } } },
  });
  return (built as Rolldown.RolldownOutput[])[0].output[0].code;
}

/** Each value that the library exports is a global, and so is each type that takes no parameter. */
function scopeOf(client: string): string {
  const exported = (pattern: RegExp): string[] =>
    [...client.matchAll(pattern)].flatMap(([, list]) => list.match(/\w+/g) ?? []);
  const values = exported(/^export {(.*?)}/gms);
  const types = [...values.filter((name) => /^[A-Z]/.test(name)), 'Row', 'Session', 'Statement'];
  return [
    "declare const session: import('cassette-cql').Session;",
    ...values.map((name) => `declare const ${name}: typeof import('cassette-cql').${name};`),
    ...types.map((name) => `type ${name} = import('cassette-cql').${name};`),
  ].join('\n');
}

/** By path: the declarations that src/driver/client.ts leads to, laid out as an installed package. */
function libraryTypes(): Record<string, string> {
  const folder = mkdtempSync(join(tmpdir(), 'cassette-types-'));
  const files: Record<string, string> = { [`${PACKAGE}/index.d.ts`]: "export * from './driver/client';" };
  function collect(module: string): void {
    const path = existsSync(join(folder, `${module}.d.ts`)) ? `${module}.d.ts` : `${module}/index.d.ts`;
    if (`${PACKAGE}/${path}` in files) return;
    const text = (files[`${PACKAGE}/${path}`] = readFileSync(join(folder, path), 'utf8'));
    for (const [, imported] of text.matchAll(/(?:from |import\()['"](\.[^'"]*)/g)) {
      collect(posix.join(posix.dirname(path), imported));
    }
  }
  try {
    const options = [
      '-p',
      'tsconfig.lib.json',
      '--noEmit',
      'false',
      '--emitDeclarationOnly',
      '--noCheck',
      '--outDir',
      folder,
    ];
    spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', ...options], { stdio: 'inherit' });
    collect('driver/client');
  } finally {
    rmSync(folder, { recursive: true });
  }
  return { ...files, '/scope.d.ts': scopeOf(files[`${PACKAGE}/driver/client.d.ts`]) };
}

const MODULES = new Map<string, () => unknown>([
  ['virtual:sandbox-runner', runnerSource],
  ['virtual:library-types', libraryTypes],
]);

export const typescriptTab = (): Plugin => ({
  name: 'typescript-tab',
  resolveId: { filter: { id: /^virtual:/ }, handler: (id) => (MODULES.has(id) ? `\0${id}` : undefined) },
  load: {
    filter: { id: /^\0virtual:/ },
    async handler(id) {
      const make = MODULES.get(id.slice(1));
      return make && `export default ${JSON.stringify(await make())};`;
    },
  },
});
