import { once } from 'node:events';
import { connect } from 'node:net';
import cassandra from 'cassandra-driver';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { Conversation } from '../../src/cli/protocol/conversation';
import { FrameDecoder, MAX_BODY_BYTES, Opcode } from '../../src/cli/protocol/frames';
import { PreparedIds } from '../../src/cli/protocol/prepared-ids';
import { serveProtocol } from '../../src/cli/protocol/server';
import { fromInt16, fromInt32, toInt32 } from '../../src/cql/bytes';
import { ErrorCode } from '../../src/cql/errors';
import { openSession } from '../support/session';

const header = (stream, opcode, length, version = 4) =>
  Buffer.from(
    `${String.fromCharCode(version)}\0${fromInt16(stream)}${String.fromCharCode(opcode)}${fromInt32(length)}`,
    'latin1',
  );

describe('the Node driver, unchanged', () => {
  let session, server, client;

  beforeAll(async () => {
    session = await openSession();
    await session.run(`CREATE TYPE address (city text);
      CREATE TABLE t (p int, c int, v text, a frozen<address>, m map<text, int>, d duration, e vector<float, 2>,
        PRIMARY KEY (p, c)) WITH CLUSTERING ORDER BY (c DESC)`);
    server = await serveProtocol(session.engine, 0);
    client = new cassandra.Client({
      contactPoints: [`127.0.0.1:${server.port}`],
      localDataCenter: 'datacenter1',
      keyspace: 'ks',
      refreshSchemaDelay: 1,
    });
    await client.connect();
  }, 30_000);

  afterAll(async () => {
    await client.shutdown();
    await server.close();
  });

  test('reads the schema', async () => {
    const table = await client.metadata.getTable('ks', 't');
    expect([table.partitionKeys[0].name, table.clusteringKeys[0].name, table.clusteringOrder]).toEqual([
      'p',
      'c',
      ['DESC'],
    ]);
    expect((await client.metadata.getUdt('ks', 'address')).fields[0].name).toBe('city');
  });

  test('prepares, binds by name and reads back', async () => {
    const row = {
      p: 1,
      c: 1,
      v: 'é',
      a: { city: 'Oslo' },
      m: { x: 1 },
      d: new cassandra.types.Duration(1, 2, 3),
      e: new Float32Array([1, 2]),
    };
    await client.execute('INSERT INTO t (p, c, v, a, m, d, e) VALUES (:p, :c, :v, :a, :m, :d, :e)', row, {
      prepare: true,
    });
    const read = (await client.execute('SELECT * FROM t WHERE p = 1')).first();
    expect([read.v, read.a, read.m, String(read.d), [...read.e]]).toEqual(['é', row.a, row.m, '1mo2d3ns', [1, 2]]);
  });

  test('sends a batch, and pages', async () => {
    const inserts = [1, 2, 3, 4, 5].map((c) => ({ query: 'INSERT INTO t (p, c) VALUES (2, ?)', params: [c] }));
    await client.batch(inserts, { prepare: true, timestamp: 77 });
    const first = await client.execute('SELECT c FROM t WHERE p = ?', [2], { prepare: true, fetchSize: 2 });
    const all = [];
    for await (const { c } of first) all.push(c);
    expect([first.rows.length, all]).toEqual([2, [5, 4, 3, 2, 1]]);
  });

  test("writes at the client's timestamp", async () => {
    await client.execute("UPDATE t SET v = 'x' WHERE p = 3 AND c = 1", [], { timestamp: 77 });
    expect(await session.rows('SELECT writetime(v) FROM t WHERE p = 3')).toEqual([['77']]);
  });

  test('gets warnings, and errors with their fields', async () => {
    expect((await client.execute('SELECT count(*) FROM t')).info.warnings).toHaveLength(1);
    await expect(client.execute('CREATE TABLE t (k int PRIMARY KEY)')).rejects.toMatchObject({
      code: 0x2400,
      keyspace: 'ks',
      table: 't',
    });
    await expect(client.execute('SELECT * FROM t JOIN u')).rejects.toMatchObject({ code: 0x2000 });
  });

  test("hears of another's schema change", async () => {
    await session.run("CREATE KEYSPACE heard WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}");
    await vi.waitFor(() => expect(client.metadata.keyspaces).toHaveProperty('heard'), { timeout: 10_000 });
  });

  test('runs a nodetool line', async () => {
    expect((await client.execute('nodetool flush ks t')).rows).toBeUndefined();
    expect((await client.execute('nodetool help')).rows.map(({ output }) => output).join()).toContain('flush');
  });

  test('a newer version is refused in the words that drivers look for', async () => {
    const socket = connect(server.port, '127.0.0.1');
    socket.write(header(7, Opcode.options, 0, 5));
    const [reply] = await once(socket, 'data');
    socket.destroy();
    expect([reply[0], reply.readInt16BE(2), reply.readInt32BE(9)]).toEqual([0x84, 7, ErrorCode.protocol]);
    expect(reply.toString()).toContain('Invalid or unsupported protocol version');
  });
});

describe('the frame decoder', () => {
  test('finds the same frames wherever the stream is cut', () => {
    fc.assert(
      fc.property(fc.array(fc.uint8Array()), fc.integer({ min: 1, max: 30 }), (bodies, step) => {
        const stream = Buffer.concat(bodies.flatMap((body, n) => [header(n, Opcode.query, body.length), body]));
        const decoder = new FrameDecoder();
        const frames = [];
        for (let at = 0; at < stream.length; at += step) frames.push(...decoder.push(stream.subarray(at, at + step)));
        expect(frames.map(({ body }) => body)).toEqual(bodies.map((body) => Buffer.from(body).toString('latin1')));
      }),
      { seed: 1 },
    );
  });

  test('refuses a frame that is too large at its header, and reads on after it', () => {
    const decoder = new FrameDecoder();
    expect([...decoder.push(header(1, Opcode.query, MAX_BODY_BYTES + 1))]).toMatchObject([{ stream: 1, fatal: false }]);
    expect([...decoder.push(Buffer.alloc(MAX_BODY_BYTES + 1))]).toEqual([]);
    expect([...decoder.push(header(2, Opcode.options, 0))]).toMatchObject([{ stream: 2, opcode: Opcode.options }]);
  });

  test('makes only frames and CQL errors of noise', () => {
    fc.assert(
      fc.property(fc.array(fc.uint8Array({ max: 5, maxLength: 40 })), (chunks) => {
        const decoder = new FrameDecoder();
        for (const found of chunks.flatMap((chunk) => [...decoder.push(Buffer.from(chunk))])) {
          expect('body' in found || found.error.name === 'CqlError').toBe(true);
        }
      }),
      { seed: 2, numRuns: 500 },
    );
  });
});

test('a damaged message never gets a server error', async () => {
  const session = await openSession();
  await session.run('CREATE TABLE t (k int PRIMARY KEY)');
  const conversation = new Conversation(session.engine, new PreparedIds());
  const send = (opcode, body, flags = 0) => conversation.answer({ stream: 1, flags, opcode, body });
  const long = (text) => fromInt32(text.length) + text;
  const values = `\0\x01${long(fromInt32(1))}`;
  const messages = [
    [
      Opcode.query,
      `${long('SELECT * FROM ks.t WHERE k = ?')}\0\x01\x0d${values}${fromInt32(5)}${long('\x04\0\0\0\x01\0\x05\x05')}`,
    ],
    [Opcode.batch, `\0\0\x01\0${long('INSERT INTO ks.t (k) VALUES (?)')}${values}\0\x01\0`],
    [Opcode.execute, '\0\x02id\0\x01\0'],
    [Opcode.register, '\0\x01\0\x0dSCHEMA_CHANGE'],
  ];
  expect(toInt32((await send(...messages[0])).body)).toBe(ErrorCode.protocol);
  await send(Opcode.startup, '\0\x01\0\x0bCQL_VERSION\0\x053.0.0');
  expect((await send(...messages[1])).opcode).toBe(Opcode.result);
  expect(toInt32((await send(...messages[2])).body)).toBe(ErrorCode.unprepared);
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...messages),
      fc.nat(),
      fc.nat(2),
      fc.uint8Array({ maxLength: 2 }),
      async ([opcode, body], place, removed, bytes) => {
        const at = place % body.length;
        const answer = await send(opcode, body.slice(0, at) + String.fromCharCode(...bytes) + body.slice(at + removed));
        expect(answer.opcode === Opcode.error && toInt32(answer.body) === ErrorCode.server ? answer.body : '').toBe('');
      },
    ),
    { seed: 3, numRuns: 2000 },
  );
});
