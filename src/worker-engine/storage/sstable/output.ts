import type { Bytes } from '../../../cql/bytes';
import type { Long } from '../../../cql/long';
import { fromUnsignedVint } from '../../../cql/vint';

const INITIAL_BYTES = 256;
const WORTH_A_BLOCK_COPY = 64;

export function vintSize(value: number): number {
  return value < 0x80 ? 1 : fromUnsignedVint(value).length;
}

/** A growing array of bytes. Numbers are big-endian, as Java writes them. */
export class Output {
  private buffer = new Uint8Array(INITIAL_BYTES);
  length = 0;

  /** Makes room for more bytes, and returns where they go. */
  private claim(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.buffer.length) {
      const grown = new Uint8Array(Math.max(this.length, 2 * this.buffer.length));
      grown.set(this.buffer);
      this.buffer = grown;
    }
    return at;
  }

  byte(value: number): this {
    const at = this.claim(1);
    this.buffer[at] = value;
    return this;
  }

  int16(value: number): this {
    return this.byte(value >> 8).byte(value);
  }

  int32(value: number): this {
    return this.int16(value >> 16).int16(value);
  }

  littleInt32(value: number): this {
    for (let shift = 0; shift < 32; shift += 8) this.byte(value >> shift);
    return this;
  }

  int64(value: Long): this {
    if (typeof value === 'number') return this.int32(Math.floor(value / 2 ** 32)).int32(value);
    return this.int32(Number(value >> 32n)).int32(Number(value & 0xffffffffn));
  }

  /** An unsigned variable-length integer. */
  vint(value: Long): this {
    if (typeof value === 'number' && value >= 0) {
      if (value < 0x80) return this.byte(value);
      if (value < 0x4000) return this.int16(value | 0x8000);
      if (value < 0x200000) return this.byte((value >> 16) | 0xc0).int16(value);
      if (value < 0x10000000) return this.int32(value | 0xe0000000);
    }
    return this.bytes(fromUnsignedVint(value));
  }

  bytes(bytes: Bytes): this {
    const at = this.claim(bytes.length);
    const { buffer } = this;
    for (let n = 0; n < bytes.length; n++) buffer[at + n] = bytes.charCodeAt(n);
    return this;
  }

  /** The bytes, after their length as a vint. */
  sized(bytes: Bytes): this {
    return this.vint(bytes.length).bytes(bytes);
  }

  /** The bytes, after their length in 16 bits. */
  shortSized(bytes: Bytes): this {
    return this.int16(bytes.length).bytes(bytes);
  }

  array(array: Uint8Array): this {
    const at = this.claim(array.length);
    this.buffer.set(array, at);
    return this;
  }

  /** Moves all that `other` holds to the end of this, and leaves `other` empty. */
  take(other: Output): this {
    if (other.length >= WORTH_A_BLOCK_COPY) this.array(other.view());
    else {
      const at = this.claim(other.length);
      for (let n = 0; n < other.length; n++) this.buffer[at + n] = other.buffer[n];
    }
    other.length = 0;
    return this;
  }

  /** Valid until the next write. */
  view(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** Forgets the first bytes. */
  drop(count: number): void {
    this.buffer.copyWithin(0, count, this.length);
    this.length -= count;
  }

  finish(): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(0, this.length);
  }
}
