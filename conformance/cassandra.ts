/** Just enough of a client to get a real Cassandra's answers as bytes. A driver would decode them, and so round them. */
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { decodeResult } from '../src/cli/bridge/results';
import { BodyReader } from '../src/cli/protocol/body-reader';
import { FrameFlag, HEADER_BYTES, Opcode, VERSION } from '../src/cli/protocol/frames';
import { QueryFlag } from '../src/cli/protocol/requests';
import { type Bytes, fromInt8, fromInt16, fromInt32, fromText } from '../src/cql/bytes';
import { CqlError, type ErrorCode } from '../src/cql/errors';
import { CONSISTENCY_LEVELS, type Result } from '../src/cql/requests';
import { createKeyspace, isTool, type Side } from './steps';

const VOID: Result = { kind: 'void' };

const short = (bytes: Bytes): Bytes => fromInt16(bytes.length) + bytes;
const long = (bytes: Bytes): Bytes => fromInt32(bytes.length) + bytes;

/** One request at a time. */
function requester(socket: Socket): (opcode: number, body: Bytes) => Promise<Result> {
  const chunks = socket[Symbol.asyncIterator]();
  return async (opcode, request) => {
    socket.write(fromInt8(VERSION) + '\0\0\0' + fromInt8(opcode) + long(request), 'latin1');
    let frame = Buffer.alloc(0);
    while (frame.length < HEADER_BYTES || frame.length < HEADER_BYTES + frame.readInt32BE(5)) {
      const chunk = await chunks.next();
      if (chunk.done) throw new Error('Cassandra closed the connection.');
      frame = Buffer.concat([frame, chunk.value]);
    }
    const body = new BodyReader(frame.toString('latin1', HEADER_BYTES));
    if (frame[1] & FrameFlag.warnings) body.list(() => body.string());
    if (frame[4] === Opcode.error) throw new CqlError(body.int() as ErrorCode, body.string());
    if (frame[4] === Opcode.result) return decodeResult(body.rest());
    if (frame[4] === Opcode.ready) return VOID;
    throw new Error('This Cassandra wants a password, and the differential test has none to give.');
  };
}

/** It makes the keyspace, failing if there is one of that name, and drops it on closing. */
export async function openCassandra(address: string, keyspace: string): Promise<Side> {
  const { hostname, port } = new URL(`cql://${address}`);
  const socket = connect({ host: hostname, port: Number(port || 9042), noDelay: true });
  await once(socket, 'connect');
  const request = requester(socket);

  async function execute(cql: string, pageSize = 0, pagingState?: Bytes): Promise<Result> {
    // A stock node is flushed only through JMX. Its answers should not depend on it.
    if (isTool({ cql, pageSize })) return VOID;
    const flags = (pageSize ? QueryFlag.pageSize : 0) | (pagingState ? QueryFlag.pagingState : 0);
    const paging = (pageSize ? fromInt32(pageSize) : '') + (pagingState ? long(pagingState) : '');
    return request(
      Opcode.query,
      long(fromText(cql)) + fromInt16(CONSISTENCY_LEVELS.indexOf('ONE')) + fromInt8(flags) + paging,
    );
  }
  async function close(): Promise<void> {
    await execute(`DROP KEYSPACE ${keyspace}`).finally(() => socket.destroy());
  }

  try {
    await request(Opcode.startup, fromInt16(1) + short('CQL_VERSION') + short('3.0.0'));
    await execute(createKeyspace(keyspace));
    await execute(`USE ${keyspace}`);
  } catch (error) {
    socket.destroy();
    throw error;
  }
  return { execute, close };
}
