import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toArray } from '../../../../src/cql/bytes';
import { crc32 } from '../../../../src/worker-engine/storage/sstable/crc32';
import { lz4Bound, lz4Compress, lz4Decompress } from '../../../../src/worker-engine/storage/sstable/lz4';

function compress(bytes: Uint8Array) {
  const room = new Uint8Array(lz4Bound(bytes.length));
  return room.slice(0, lz4Compress(bytes, room, 0));
}

it('gives back what was compressed', () => {
  const repeats = fc.array(fc.tuple(fc.uint8Array({ maxLength: 300, size: 'max' }), fc.nat(30)), { maxLength: 6 });
  const property = fc.property(repeats, (parts) => {
    const bytes = Buffer.concat(parts.flatMap(([part, times]) => Array.from({ length: times }, () => part)));
    expect(bytes.equals(lz4Decompress(compress(bytes), bytes.length)!)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('writes one literal, one match, and the five literals that must end a block', () => {
  expect([...compress(new Uint8Array(30).fill(7))]).toEqual([0x1f, 7, 1, 0, 5, 0x50, 7, 7, 7, 7, 7]);
});

it.each([
  ['a match from before the start', [0x10, 7, 2, 0, 0], 5],
  ['a match at no distance', [0x10, 7, 0, 0, 0], 5],
  ['a match past the end', [0x1f, 7, 1, 0, 255, 255, 0, 0], 100],
  ['literals that are not there', [0xf0, 255, 255], 100],
  ['a length that no block of its size could give', [0x10, 7], 2 ** 40],
])('refuses %s', (_, block, length) => {
  expect(lz4Decompress(new Uint8Array(block), length)).toBeNull();
});

it('computes the standard CRC-32, in one piece or two', () => {
  expect(crc32(toArray('123456789'))).toBe(0xcbf43926);
  expect(crc32(toArray('456789'), crc32(toArray('123')))).toBe(0xcbf43926);
});

it('gives null or the stated length for a damaged block, and never reads outside it', () => {
  const bytes = toArray('abcabcabcabcdefgdefgdefg-abcdefg-a-a-a-a-a-hijklmnopq'.repeat(3));
  const block = compress(bytes);
  const outcomes = new Set();
  for (let at = 0; at < block.length; at++) {
    expect(lz4Decompress(block.subarray(0, at), bytes.length)).toBeNull();
    for (let byte = 0; byte < 256; byte++) outcomes.add(lz4Decompress(block.with(at, byte), bytes.length)?.length);
  }
  expect(outcomes).toEqual(new Set([undefined, bytes.length]));
});
