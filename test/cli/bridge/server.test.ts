import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { parseArguments } from '../../../src/cli/arguments';
import { Cluster } from '../../../src/cli/bridge/cluster';
import { endpointOf } from '../../../src/cli/bridge/endpoint';
import { MAX_CALL_BYTES } from '../../../src/cli/bridge/guards';
import { serveBridge } from '../../../src/cli/bridge/server';
import { listen } from '../../../src/cli/listen';
import { encodeFrame, FrameDecoder, Opcode } from '../../../src/cli/protocol/frames';
import { serveProtocol } from '../../../src/cli/protocol/server';
import { decodeArguments, encodeArguments } from '../../../src/cql/bridge';
import { fromInt16, fromInt32 } from '../../../src/cql/bytes';
import { openSession } from '../../support/session';

const host = '127.0.0.1';
let folder, session, database, bridge;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'cassette-bridge-'));
  writeFileSync(join(folder, 'index.html'), 'page');
  session = await openSession();
  await session.run('CREATE TABLE t (k int PRIMARY KEY)');
  database = await serveProtocol(session.engine, 0);
  bridge = await serveBridge(folder, 0, { host, port: database.port });
}, 60_000);

afterAll(async () => {
  await bridge.close();
  await database.close();
  rmSync(folder, { recursive: true });
});

describe('guards', () => {
  const WRITE = encodeArguments([{ cql: 'INSERT INTO ks.t (k) VALUES (1)' }]);

  /** As the page sends it, but for what is given. */
  function send({ path = '/bridge/execute', method = 'POST', body = WRITE, ...changes } = {}) {
    const { origin, hash } = new URL(bridge.url);
    const all = { origin, authorization: `Bearer ${hash.slice('#live='.length)}`, ...changes };
    const headers = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== null));
    return new Promise((resolve, reject) => {
      request({ host, port: bridge.port, path, method, headers, agent: false }, (response) => {
        resolve(response.resume().statusCode);
      })
        .on('error', reject)
        .end(method === 'POST' ? body : undefined);
    });
  }

  test.each([
    [403, { host: 'other.test', origin: 'http://other.test' }],
    [403, { host: 'other.test', path: '/', method: 'GET' }],
    [403, { origin: 'http://other.test' }],
    [403, { origin: 'http://127.0.0.1' }],
    [403, { origin: 'null' }],
    [403, { origin: null }],
    [401, { authorization: null }],
    [401, { authorization: 'Bearer wrong' }],
    [405, { method: 'GET' }],
    [405, { method: 'OPTIONS' }],
    [404, { path: '/bridge/constructor' }],
    [400, { body: '{' }],
    [400, { body: '{}' }],
    [413, { 'content-length': MAX_CALL_BYTES + 1 }],
  ])('%i for %j, and nothing runs', async (status, changes) => {
    expect(await send(changes)).toBe(status);
    expect(await session.rows('SELECT * FROM t')).toEqual([]);
  });

  test('a body that does not say its length is bounded too', async () => {
    const body = WRITE.padEnd(MAX_CALL_BYTES + 1);
    expect(await send({ 'transfer-encoding': 'chunked', connection: 'keep-alive', body })).toBe(413);
  });

  test("the page's own call runs", async () => {
    expect([await send({ path: '/', method: 'GET' }), await send()]).toEqual([200, 200]);
    expect(await session.rows('SELECT * FROM t')).toEqual([['1']]);
  });

  test('each start makes a new token', async () => {
    const second = await serveBridge(folder, 0, { host, port: database.port });
    onTestFinished(second.close);
    expect(second.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#live=[\w-]{43}$/);
    expect(new URL(second.url).hash).not.toBe(new URL(bridge.url).hash);
  });
});

test('unset values and 64-bit timestamps cross as JSON', () => {
  const args = [{ values: [undefined, null, '\0\xff'], timestamp: 2n ** 62n + 1n }];
  expect(decodeArguments(encodeArguments(args))).toStrictEqual(args);
});

describe('options', () => {
  const connect = (...args) => parseArguments(['--connect', ...args]).connect;

  test('an address', () => {
    expect(connect('db.test')).toEqual({ host: 'db.test', port: 9042 });
    expect(connect('[::1]:1', '--tls-name', 'db.test')).toEqual({ host: '::1', port: 1, tls: { name: 'db.test' } });
  });

  test.each([
    ['--connect ada:secret@db.test', /^(?!.*secret).*HOST:PORT/],
    ['--connect db.test:x', /port must be/],
    ['--user ada', /needs --connect/],
    ['--connect db.test --password p', /needs --user/],
    ['--connect db.test --tls-cert c.pem', /go together/],
    ['serve --connect db.test', /does not go with serve/],
  ])('%s is refused', (line, message) => expect(() => parseArguments(line.split(' '))).toThrow(message));

  test('the password comes from the environment', async () => {
    const options = connect('db.test', '--user', 'ada');
    expect(await endpointOf(options, { CASSETTE_PASSWORD: 'p' })).toMatchObject({ user: 'ada', password: 'p' });
    await expect(endpointOf(options, {})).rejects.toThrow('CASSETTE_PASSWORD');
  });

  test('TLS checks the certificate, and names a file that is wrong', async () => {
    const { tls } = await endpointOf(connect('db.test', '--tls'), {});
    expect(tls).toMatchObject({ rejectUnauthorized: true, servername: 'db.test' });
    const withAuthority = (name) => endpointOf(connect('db.test', '--tls-ca', join(folder, name)), {});
    await expect(withAuthority('none.pem')).rejects.toThrow('none.pem cannot be read');
    await expect(withAuthority('index.html')).rejects.toThrow('not in the PEM format');
  });
});

test('signs in, and says what is wrong when it cannot', async () => {
  const [AUTHENTICATE, AUTH_RESPONSE, AUTH_SUCCESS, BAD_CREDENTIALS] = [3, 15, 16, 0x100];
  const string = (text) => fromInt16(text.length) + text;
  function answer({ opcode, body }) {
    if (opcode === Opcode.startup) return [AUTHENTICATE, string('org.apache.cassandra.auth.PasswordAuthenticator')];
    if (opcode !== AUTH_RESPONSE) return [Opcode.result, fromInt32(1)];
    if (body.endsWith('\0ada\0right')) return [AUTH_SUCCESS, fromInt32(-1)];
    return [Opcode.error, fromInt32(BAD_CREDENTIALS) + string('No such user')];
  }
  const server = createServer((socket) => {
    const decoder = new FrameDecoder();
    socket.on('error', () => socket.destroy());
    socket.on('data', (chunk) => {
      for (const frame of decoder.push(chunk)) {
        const [opcode, body] = answer(frame);
        socket.write(encodeFrame({ stream: frame.stream, flags: 0, opcode, body }));
      }
    });
  });
  const port = await listen(server, 0);
  onTestFinished(() => void server.close());
  function ask(credentials) {
    const cluster = new Cluster({ host, port, ...credentials });
    return cluster.execute({ cql: 'TRUNCATE t' }).finally(() => cluster.close());
  }
  expect((await ask({ user: 'ada', password: 'right' })).result).toEqual({ kind: 'void' });
  await expect(ask({ user: 'ada', password: 'wrong' })).rejects.toThrow('refused the sign-in: No such user');
  await expect(ask({})).rejects.toThrow('wants a user and a password');
});

test('a server that hangs up during the handshake is reported, with a hint', async () => {
  const server = createServer((socket) => socket.once('data', () => socket.end()));
  const port = await listen(server, 0);
  onTestFinished(() => void server.close());
  await expect(serveBridge(folder, 0, { host, port })).rejects.toMatchObject({
    message: expect.stringContaining('closed'),
    hint: 'If it uses TLS, add --tls.',
  });
});
