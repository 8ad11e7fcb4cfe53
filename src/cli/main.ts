#!/usr/bin/env node
/** The `cassette` command. It only wires; each command's code is loaded when it is asked for. */
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type ErrorData, toErrorData } from '../cql/errors';
import { type ConnectOptions, type Invocation, parseArguments, USAGE } from './arguments';
import { type Listening, LOOPBACK } from './listen';
import { errorCode } from './system-errors';

/** This file is in src/cli, or in lib once built. */
function packageFolder(): string {
  const parent = dirname(dirname(fileURLToPath(import.meta.url)));
  return existsSync(join(parent, 'package.json')) ? parent : dirname(parent);
}

function untilStopped(): Promise<unknown> {
  return new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
}

async function bridge(folder: string, port: number, options: ConnectOptions): Promise<void> {
  const endpoint = await (await import('./bridge/endpoint')).endpointOf(options, process.env);
  const server = await (await import('./bridge/server')).serveBridge(folder, port, endpoint);
  const stopped = untilStopped();
  console.log(`The live console is at ${server.url}`);
  console.log('Whoever on this machine has that address can use the cluster as you. Ctrl-C ends it.');
  await stopped;
  await server.close();
}

async function page({ port, connect }: Extract<Invocation, { command: 'page' }>): Promise<void> {
  const folder = join(packageFolder(), 'dist');
  if (!existsSync(join(folder, 'index.html'))) throw new Error('The playground is not built. Run: npm run build');
  if (connect) return bridge(folder, port, connect);
  const server = await (await import('./serve-page')).servePage(folder, port);
  const stopped = untilStopped();
  console.log(`The playground is at http://${LOOPBACK}:${server.port}/`);
  await stopped;
  await server.close();
}

async function serve(options: Extract<Invocation, { command: 'serve' }>): Promise<void> {
  const engine = await (await import('./database')).openDatabase(options);
  const { port, httpPort } = options;
  let server: Listening | undefined, search: Listening | undefined;
  try {
    server = await (await import('./protocol/server')).serveProtocol(engine, port);
    if (httpPort !== undefined) search = await (await import('./http-search')).serveSearch(engine, httpPort);
    const stopped = untilStopped();
    console.log(`Listening for CQL clients on ${LOOPBACK}:${server.port}`);
    if (search) console.log(`Listening for search requests at http://${LOOPBACK}:${search.port}/`);
    await stopped;
  } finally {
    await search?.close();
    await server?.close();
    await engine.close();
  }
}

async function perform(invocation: Invocation): Promise<void> {
  switch (invocation.command) {
    case 'help':
      return console.log(USAGE);
    case 'version':
      return console.log(JSON.parse(await readFile(join(packageFolder(), 'package.json'), 'utf8')).version);
    case 'page':
      return page(invocation);
    case 'serve':
      return serve(invocation);
    case 'run':
      process.exitCode = await (await import('./run')).runFiles(invocation);
  }
}

function report({ message, hint }: ErrorData): void {
  console.error(`cassette: ${message}${hint ? ` ${hint}` : ''}`);
  process.exitCode = 1;
}

// When a reader such as `head` has seen enough, the script still runs to its end.
process.stdout.on('error', (error) => errorCode(error) === 'EPIPE' || report(toErrorData(error)));

async function main(): Promise<void> {
  await perform(parseArguments(process.argv.slice(2)));
}

main().catch((error: unknown) => report(toErrorData(error)));
