import { parseArgs } from 'node:util';
import { closestName } from '../cql/suggest';
import type { DatabaseOptions } from './database';

export const DEFAULT_PAGE_PORT = 4173;
const DEFAULT_PROTOCOL_PORT = 9042;

export const USAGE = `Cassette: a small Apache Cassandra 5.0 that shows its insides.

Usage:
  cassette [--port N]          serve the playground (port ${DEFAULT_PAGE_PORT} unless given)
  cassette run FILE...         run scripts; - is standard input
  cassette serve [--port N]    take Cassandra clients (port ${DEFAULT_PROTOCOL_PORT} unless given)

Options of run and serve:
  --data DIR         keep the database in DIR; otherwise it is in memory
  --strict           refuse old and foreign options, as Cassandra 5.0 does
Options of run:
  --encoding NAME    the encoding of files that are not UTF-8 or UTF-16

  -h, --help         show this
  -v, --version      show the version

Servers listen on 127.0.0.1 only. Port 0 picks a free port.`;

export type Invocation =
  | { readonly command: 'help' | 'version' }
  | { readonly command: 'page'; readonly port: number }
  | ({ readonly command: 'serve'; readonly port: number } & DatabaseOptions)
  | ({ readonly command: 'run'; readonly files: readonly string[]; readonly encoding?: string } & DatabaseOptions);

const OPTIONS = {
  port: { type: 'string' },
  data: { type: 'string' },
  strict: { type: 'boolean' },
  encoding: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const OPTIONS_OF = { page: ['port'], run: ['data', 'strict', 'encoding'], serve: ['port', 'data', 'strict'] };

function refuse(problem: string): never {
  throw new Error(`${problem} See cassette --help.`);
}

function refuseUnknown(what: string, word: string, known: readonly string[]): never {
  const closest = closestName(word, known);
  return refuse(`There is no ${what} ${word}.${closest ? ` Did you mean ${closest}?` : ''}`);
}

function portOf(text: string | undefined, otherwise: number): number {
  if (text === undefined) return otherwise;
  return /^\d+$/.test(text) && Number(text) <= 65_535
    ? Number(text)
    : refuse(`The port must be from 0 to 65535, not "${text}".`);
}

export function parseArguments(args: string[]): Invocation {
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option' || Object.hasOwn(OPTIONS, token.name)) continue;
    refuseUnknown(
      'option',
      token.rawName,
      Object.keys(OPTIONS).map((name) => `--${name}`),
    );
  }
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [word, ...files] = positionals;
  if (values.help || word === 'help') return { command: 'help' };
  if (values.version) return { command: 'version' };
  if (word !== undefined && word !== 'run' && word !== 'serve') refuseUnknown('command', word, ['run', 'serve']);
  const command = (word ?? 'page') as keyof typeof OPTIONS_OF;
  const foreign = Object.keys(values).find((option) => !OPTIONS_OF[command].includes(option));
  if (foreign) refuse(`--${foreign} does not go with ${word ?? 'the playground'}.`);
  const { port, data, strict, encoding } = values;
  if (data === '') refuse('--data needs the name of a folder.');
  if (command === 'page') return { command, port: portOf(port, DEFAULT_PAGE_PORT) };
  if (command === 'run') {
    return files.length > 0
      ? { command, files, data, strict, encoding }
      : refuse('run needs a file, or - for standard input.');
  }
  if (files.length > 0) refuse('serve takes no files. Load them first, with run --data DIR.');
  return { command, port: portOf(port, DEFAULT_PROTOCOL_PORT), data, strict };
}
