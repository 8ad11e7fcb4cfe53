/**
 * A HyperLogLog++ sketch of a file's keys. Cassandra merges these to guess how many distinct keys a compaction will
 * write. We size filters from exact counts, and write the sketch only because Cassandra needs it in our files.
 *
 * The top bits of a key's hash choose a register, which keeps the longest run of zeros seen in the other bits. While
 * there are few keys, the sketch is instead a sorted list of the top 25 bits of each hash.
 */
import { type Bytes, fromArray } from '../../../cql/bytes';
import { murmur2 } from './murmur2';
import { Output } from './output';

const VERSION = 2;
const PRECISION = 13;
const SPARSE_PRECISION = 25;
const REGISTERS = 1 << PRECISION;
const MAX_SPARSE = 0.75 * REGISTERS;
const REGISTERS_PER_WORD = 6;
const BITS_PER_REGISTER = 5;

/** Seven bits a byte, lowest first: this library's own kind of variable-length integer. */
function writeVarint(out: Output, value: number): void {
  let rest = value >>> 0;
  for (; rest >= 0x80; rest >>>= 7) out.byte(rest | 0x80);
  out.byte(rest);
}

export class CardinalitySketch {
  private readonly registers = new Uint8Array(REGISTERS);
  /** From the top bits of a hash to its entry in the list. */
  private readonly sparse = new Map<number, number>();

  add(key: Bytes): void {
    const [high, low] = murmur2(key);
    const register = high >>> (32 - PRECISION);
    const run = 1 + Math.clz32((high << PRECISION) | (low >>> (32 - PRECISION)));
    this.registers[register] = Math.max(this.registers[register], Math.min(run, 31));
    if (this.sparse.size > MAX_SPARSE) return;
    // The run of zeros is spelt out only if the top bits do not show where it ends.
    const top = high >>> (32 - SPARSE_PRECISION);
    const hidden = top % (1 << (SPARSE_PRECISION - PRECISION)) === 0;
    this.sparse.set(top, hidden ? (top << 7) | ((run ^ 63) << 1) | 1 : top << 1);
  }

  finish(): Bytes {
    const out = new Output().int32(-VERSION).byte(PRECISION).byte(SPARSE_PRECISION);
    if (this.sparse.size <= MAX_SPARSE) {
      writeVarint(out.byte(1), this.sparse.size);
      let previous = 0;
      for (const [, entry] of [...this.sparse].sort(([a], [b]) => a - b)) {
        writeVarint(out, entry - previous);
        previous = entry;
      }
    } else {
      const words = new Int32Array(Math.ceil(REGISTERS / REGISTERS_PER_WORD));
      this.registers.forEach((run, register) => {
        words[Math.floor(register / REGISTERS_PER_WORD)] |=
          run << (BITS_PER_REGISTER * (register % REGISTERS_PER_WORD));
      });
      writeVarint(out.byte(0), words.byteLength);
      for (const word of words) out.int32(word);
    }
    return fromArray(out.view());
  }
}
