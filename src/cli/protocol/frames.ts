/** The native protocol's envelope: nine bytes (version, flags, stream, opcode, length), and then the body. */
import { type Bytes, fromInt8, fromInt16, fromInt32 } from '../../cql/bytes';
import { CqlError, ErrorCode } from '../../cql/errors';
import { MAX_STATEMENT_BYTES } from '../../cql/syntax/limits';

export const VERSION = 4;
// prettier-ignore
export const Opcode = {
  error: 0, startup: 1, ready: 2, options: 5, supported: 6, query: 7, result: 8, prepare: 9, execute: 10, register: 11,
  event: 12, batch: 13,
} as const;
export const FrameFlag = { compressed: 1, tracing: 2, customPayload: 4, warnings: 8 } as const;

export const HEADER_BYTES = 9;
const RESPONSE_BIT = 0x80;
/** Room for the longest statement, and its parameters. */
export const MAX_BODY_BYTES = MAX_STATEMENT_BYTES + 2 ** 16;

export interface Frame {
  readonly stream: number;
  readonly flags: number;
  readonly opcode: number;
  readonly body: Bytes;
}

/** After a `fatal` one, nothing more can be read from the connection. */
export interface Refusal {
  readonly stream: number;
  readonly error: CqlError;
  readonly fatal: boolean;
}

export const protocolError = (message: string): CqlError => new CqlError(ErrorCode.protocol, message);

export function encodeFrame({ stream, flags, opcode, body }: Frame): Buffer {
  const header = fromInt8(VERSION | RESPONSE_BIT) + fromInt8(flags) + fromInt16(stream) + fromInt8(opcode);
  return Buffer.from(header + fromInt32(body.length) + body, 'latin1');
}

function versionRefusal(header: Buffer): Refusal {
  // Before version 3, a stream id had one byte.
  const stream = header[0] < 3 ? header.readInt8(2) : header.readInt16BE(2);
  // Drivers look for these first words, and then try again with a lower version.
  const message = `Invalid or unsupported protocol version (${header[0]}); this server speaks 4/v4.`;
  return { stream, error: protocolError(message), fatal: true };
}

/** Gathers the chunks of one connection into frames. */
export class FrameDecoder {
  private chunks: Buffer[] = [];
  private length = 0;
  /** How many bytes it takes to get any further. */
  private needed = 1;
  private discarding = 0;

  *push(chunk: Buffer): Generator<Frame | Refusal, void> {
    this.chunks.push(chunk);
    this.length += chunk.length;
    if (this.length < this.needed) return;
    let rest = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    for (;;) {
      const discarded = Math.min(this.discarding, rest.length);
      this.discarding -= discarded;
      rest = rest.subarray(discarded);
      this.needed = rest[0] < 3 ? HEADER_BYTES - 1 : HEADER_BYTES;
      if (rest.length < this.needed) break;
      if (rest[0] !== VERSION) {
        this.discarding = Infinity;
        yield versionRefusal(rest);
        continue;
      }
      const [stream, size] = [rest.readInt16BE(2), rest.readUInt32BE(5)];
      if (size > MAX_BODY_BYTES) {
        this.discarding = HEADER_BYTES + size;
        const message = `The request has ${size} bytes, and the limit is ${MAX_STATEMENT_BYTES / 2 ** 20} MB.`;
        yield { stream, error: new CqlError(ErrorCode.invalid, message), fatal: false };
        continue;
      }
      this.needed += size;
      if (rest.length < this.needed) break;
      const frame = {
        stream,
        flags: rest[1],
        opcode: rest[4],
        body: rest.toString('latin1', HEADER_BYTES, this.needed),
      };
      rest = rest.subarray(this.needed);
      yield frame;
    }
    this.chunks = rest.length > 0 ? [rest] : [];
    this.length = rest.length;
  }
}
