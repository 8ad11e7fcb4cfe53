import { type Bytes, fromInt32 } from '../../cql/bytes';

function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/** A small fast counting generator (sfc32). The same two seeds always give the same sequence. */
export class Random {
  private a: number;
  private b: number;
  private c: number;
  private count = 1;

  /** Both are safe integers. */
  constructor(seed: number, stream = 0) {
    this.a = scramble(seed) ^ Math.floor(seed / 2 ** 32);
    this.b = scramble(stream);
    this.c = scramble(Math.floor(stream / 2 ** 32) + 0x9e3779b9);
    for (let n = 0; n < 12; n++) this.uint32();
  }

  uint32(): number {
    const result = (this.a + this.b + this.count++) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + result) | 0;
    return result >>> 0;
  }

  /** From 0 up to, and not including, 1. */
  fraction(): number {
    return this.uint32() / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  bytes(length: number): Bytes {
    let bytes = '';
    while (bytes.length < length) bytes += fromInt32(this.uint32());
    return bytes.slice(0, length);
  }
}
