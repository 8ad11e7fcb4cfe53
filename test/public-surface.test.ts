/**
 * What has been released. Add to these lists, and never take from them. The exported types are in
 * driver/typing/released.ts.
 */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseArguments } from '../src/cli/arguments';
import * as inNode from '../src/cli/library';
import * as inBrowser from '../src/driver';

const EXPORTS = `CqlError Decimal Duration ErrorCode LocalDate LocalTime NoNodeAvailableError TimeoutError alias batch codecs
  column computed constantSpeculation createIndex createKeyspace createMapper createTable createType
  datacenterAware defaultRetry deleteFrom dropIndex dropKeyspace dropTable dropType element entity fn insertInto
  literal marker monotonicTimestamps named neverRetry open percentileSpeculation raw registered roundRobin select
  statement token tokenAware update userType`;
const OF_CODECS = `ascii bigint blob boolean counter custom date decimal double duration float frozen inet int list map set
  smallint text time timestamp timeuuid tinyint tuple udt uuid varint vector`;
const OF_SESSION = `close codecs configure execute executeContinuously executeScript keyspace keyspaces metrics nodes onRequest
  prepare problems replicas schema`;
const OF_ERROR_CODE = `alreadyExists configuration functionFailure invalid overloaded protocol readFailure readTimeout server syntax
  truncate unauthorized unavailable unprepared writeFailure writeTimeout`;

const missing = (names: string, object: object) => names.split(/\s+/).filter((name) => !(name in object));

test.each([
  ['a browser', inBrowser],
  ['Node', inNode],
])('the library in %s has every released name', async (_, library) => {
  expect(missing(EXPORTS, library)).toEqual([]);
  expect(missing(OF_CODECS, library.codecs)).toEqual([]);
  expect(missing(OF_ERROR_CODE, library.ErrorCode)).toEqual([]);
  expect(missing(OF_SESSION, await library.open())).toEqual([]);
});

test.each([
  ['', { command: 'page', port: 4173 }],
  ['--port 1', { command: 'page', port: 1 }],
  ...['help', '--help', '-h'].map((line) => [line, { command: 'help' }]),
  ...['--version', '-v'].map((line) => [line, { command: 'version' }]),
  [
    'run a - --data d --strict --encoding e',
    { command: 'run', files: ['a', '-'], data: 'd', strict: true, encoding: 'e' },
  ],
  ['serve', { command: 'serve', port: 9042 }],
  [
    'serve --port 1 --http-port 2 --data d --strict',
    { command: 'serve', port: 1, httpPort: 2, data: 'd', strict: true },
  ],
  ['--connect h --tls', { connect: { host: 'h', port: 9042, tls: {} } }],
  ['--connect [::1]:1 --user u --password p', { connect: { host: '::1', port: 1, user: 'u', password: 'p' } }],
  [
    '--connect h --tls-ca a --tls-name n --tls-cert c --tls-key k',
    { connect: { tls: { ca: 'a', name: 'n', cert: 'c', key: 'k' } } },
  ],
])('cassette %s keeps its meaning', (line, invocation) => {
  expect(parseArguments(line.split(' ').filter(Boolean))).toMatchObject(invocation);
});

test('the package keeps its name, command and entry', () => {
  expect(JSON.parse(readFileSync('package.json', 'utf8'))).toMatchObject({
    name: 'cassette-cql',
    bin: { cassette: expect.any(String) },
    exports: { '.': { types: expect.any(String), node: expect.any(String), default: expect.any(String) } },
  });
});
