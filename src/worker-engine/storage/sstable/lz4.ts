/**
 * LZ4's block format. A block is a run of sequences, each some literal bytes and then a match: "go back this far,
 * and copy this many". A sequence's first byte holds both lengths, four bits each; 15 means that more bytes follow.
 *
 * It is written here because lz4js checks no bounds as it decodes, so a few hostile bytes can keep it busy for
 * minutes, and it ends blocks with matches that the format forbids.
 */

const MIN_MATCH = 4;
const MAX_DISTANCE = 0xffff;
/** The format's rules for a block's end: five bytes are always literal, and no match starts in the last twelve. */
const LAST_LITERALS = 5;
const LAST_MATCH_START = 12;
const HASH_BITS = 12;
const WORD = 4;

export const lz4Bound = (length: number): number => length + Math.ceil(length / 255) + 16;

const wordAt = (bytes: Uint8Array, at: number): number =>
  bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);

function writeLongLength(target: Uint8Array, start: number, length: number): number {
  let to = start;
  if (length < 15) return to;
  let rest = length - 15;
  for (; rest >= 255; rest -= 255) target[to++] = 255;
  target[to++] = rest;
  return to;
}

/** `target` has room for `lz4Bound` bytes after `start`. Returns where the block ends. */
export function lz4Compress(source: Uint8Array, target: Uint8Array, start: number): number {
  const seen = new Int32Array(1 << HASH_BITS);
  const matchLimit = source.length - LAST_LITERALS;
  let to = start;
  let anchor = 0;
  let misses = 0;
  for (let at = 1; at < source.length - LAST_MATCH_START;) {
    const word = wordAt(source, at);
    const slot = Math.imul(word, 0x9e3779b1) >>> (32 - HASH_BITS);
    const distance = at - seen[slot];
    seen[slot] = at;
    if (distance > MAX_DISTANCE || wordAt(source, at - distance) !== word) {
      // The longer nothing matches, the longer the stride, so that random bytes pass quickly.
      at += 1 + (misses++ >> 6);
      continue;
    }
    let end = at + MIN_MATCH;
    while (end < matchLimit && source[end] === source[end - distance]) end++;
    const extra = end - at - MIN_MATCH;
    target[to] = (Math.min(at - anchor, 15) << 4) | Math.min(extra, 15);
    to = writeLongLength(target, to + 1, at - anchor);
    while (anchor < at) target[to++] = source[anchor++];
    target[to++] = distance;
    target[to++] = distance >> 8;
    to = writeLongLength(target, to, extra);
    anchor = at = end;
    misses = 0;
  }
  target[to] = Math.min(source.length - anchor, 15) << 4;
  to = writeLongLength(target, to + 1, source.length - anchor);
  target.set(source.subarray(anchor), to);
  return to + source.length - anchor;
}

/** Null unless the block is well formed and gives exactly `length` bytes. */
export function lz4Decompress(block: Uint8Array, length: number): Uint8Array | null {
  if (length > 255 * block.length) return null;
  const target = new Uint8Array(length);
  const source = new DataView(block.buffer, block.byteOffset, block.length);
  const copy = new DataView(target.buffer);
  let to = 0;
  let at = 0;
  while (at < block.length) {
    const token = block[at++];
    let literals = token >> 4;
    for (let more = literals === 15 ? 255 : 0; more === 255 && at < block.length;) literals += more = block[at++];
    if (at + literals > block.length || to + literals > length) return null;
    // Whole words are faster than bytes. What is copied past the end is overwritten by what comes next.
    if (at + literals + WORD <= block.length && to + literals + WORD <= length) {
      for (let n = 0; n < literals; n += WORD) copy.setInt32(to + n, source.getInt32(at + n, true), true);
    } else for (let n = 0; n < literals; n++) target[to + n] = block[at + n];
    at += literals;
    to += literals;
    if (at === block.length) break;

    const distance = block[at] | (block[at + 1] << 8);
    at += 2;
    let match = token & 15;
    for (let more = match === 15 ? 255 : 0; more === 255 && at < block.length;) match += more = block[at++];
    const end = to + match + MIN_MATCH;
    if (at >= block.length || distance === 0 || distance > to || end > length) return null;
    if (distance >= WORD && end + WORD <= length) {
      for (; to < end; to += WORD) copy.setInt32(to, copy.getInt32(to - distance, true), true);
    } else for (; to < end; to++) target[to] = target[to - distance];
    to = end;
  }
  return to === length ? target : null;
}
