import { parseArgs } from 'node:util';
import { closestName } from '../cql/suggest';
import type { DatabaseOptions } from './database';

export const DEFAULT_PAGE_PORT = 4173;
const DEFAULT_PROTOCOL_PORT = 9042;

export const USAGE = `Cassette: a small Apache Cassandra 5.0 that shows its insides.

Usage:
  cassette [--port N]          serve the playground (port ${DEFAULT_PAGE_PORT} unless given)
  cassette --connect HOST:PORT
                               serve it attached to a real Cassandra or ScyllaDB
  cassette run FILE...         run scripts; - is standard input
  cassette serve [--port N]    take Cassandra clients (port ${DEFAULT_PROTOCOL_PORT} unless given)

Options of run and serve:
  --data DIR         keep the database in DIR; otherwise it is in memory
  --strict           refuse old and foreign options, as Cassandra 5.0 does
Options of run:
  --encoding NAME    the encoding of files that are not UTF-8 or UTF-16
Options of serve:
  --http-port N      also answer the Elasticsearch 6 API over HTTP
Options of --connect:
  --user NAME        sign in, with the password in CASSETTE_PASSWORD
  --password TEXT    the password, where other users of this machine can see it
  --tls              use TLS; each option below implies it
  --tls-ca FILE      trust this authority (PEM) in place of the usual ones
  --tls-name NAME    the name on the server's certificate, if it is not HOST
  --tls-cert FILE    a client certificate (PEM), whose key is in --tls-key FILE

  -h, --help         show this
  -v, --version      show the version

Servers listen on 127.0.0.1 only. Port 0 picks a free port.`;

/** `ca`, `cert` and `key` name files. */
export interface ConnectOptions {
  readonly host: string;
  readonly port: number;
  readonly user?: string;
  readonly password?: string;
  readonly tls?: Readonly<Partial<Record<'ca' | 'cert' | 'key' | 'name', string>>>;
}

export type Invocation =
  | { readonly command: 'help' | 'version' }
  | { readonly command: 'page'; readonly port: number; readonly connect?: ConnectOptions }
  | ({ readonly command: 'serve'; readonly port: number; readonly httpPort?: number } & DatabaseOptions)
  | ({ readonly command: 'run'; readonly files: readonly string[]; readonly encoding?: string } & DatabaseOptions);

const CONNECT_OPTIONS = {
  connect: { type: 'string' },
  user: { type: 'string' },
  password: { type: 'string' },
  tls: { type: 'boolean' },
  'tls-ca': { type: 'string' },
  'tls-name': { type: 'string' },
  'tls-cert': { type: 'string' },
  'tls-key': { type: 'string' },
} as const;

const OPTIONS = {
  ...CONNECT_OPTIONS,
  port: { type: 'string' },
  'http-port': { type: 'string' },
  data: { type: 'string' },
  strict: { type: 'boolean' },
  encoding: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const OPTIONS_OF = {
  page: ['port', ...Object.keys(CONNECT_OPTIONS)],
  run: ['data', 'strict', 'encoding'],
  serve: ['port', 'http-port', 'data', 'strict'],
};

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

function connectOptions(
  values: ReturnType<typeof parseArgs<{ options: typeof CONNECT_OPTIONS }>>['values'],
): ConnectOptions | undefined {
  const { connect, user, password, 'tls-ca': ca, 'tls-name': name, 'tls-cert': cert, 'tls-key': key } = values;
  const given = Object.keys(values).filter((option) => Object.hasOwn(CONNECT_OPTIONS, option));
  if (connect === undefined) return given.length > 0 ? refuse(`--${given[0]} needs --connect.`) : undefined;
  const [, ipv6, host = ipv6, port] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::([^:@]*))?$/i.exec(connect) ?? [];
  // What was given is not repeated: it may be a URL with a password in it.
  if (host === undefined) refuse('--connect takes HOST or HOST:PORT, with an IPv6 address in brackets.');
  if (password !== undefined && user === undefined) refuse('--password needs --user.');
  if ((cert === undefined) !== (key === undefined)) refuse('--tls-cert and --tls-key go together.');
  const tls = given.some((option) => option.startsWith('tls')) ? { ca, name, cert, key } : undefined;
  return { host, port: portOf(port, DEFAULT_PROTOCOL_PORT), user, password, tls };
}

/** Says in our own words what `parseArgs` would refuse. */
function checkOptions(args: string[]): void {
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    const known = Object.keys(OPTIONS).map((option) => `--${option}`);
    if (!Object.hasOwn(OPTIONS, name)) refuseUnknown('option', rawName, known);
    if (OPTIONS[name as keyof typeof OPTIONS].type === 'boolean') {
      if (value !== undefined) refuse(`${rawName} takes no value.`);
    } else if (value === undefined) {
      refuse(`${rawName} needs a value.`);
    } else if (!inlineValue && /^-./.test(value)) {
      refuse(`${rawName} needs a value. One that begins with a dash is written ${rawName}=VALUE.`);
    }
  }
}

export function parseArguments(args: string[]): Invocation {
  checkOptions(args);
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
  if (command === 'page') return { command, port: portOf(port, DEFAULT_PAGE_PORT), connect: connectOptions(values) };
  if (command === 'run') {
    return files.length > 0
      ? { command, files, data, strict, encoding }
      : refuse('run needs a file, or - for standard input.');
  }
  if (files.length > 0) refuse('serve takes no files. Load them first, with run --data DIR.');
  const httpPort = values['http-port'] === undefined ? undefined : portOf(values['http-port'], 0);
  return { command, port: portOf(port, DEFAULT_PROTOCOL_PORT), httpPort, data, strict };
}
