const POLYNOMIAL = 0xedb88320;

/** Eight tables of 256, so that the loop can take eight bytes at a time. */
const TABLE = new Int32Array(8 * 256);
for (let byte = 0; byte < 256; byte++) {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? POLYNOMIAL ^ (crc >>> 1) : crc >>> 1;
  TABLE[byte] = crc;
}
for (let at = 256; at < TABLE.length; at++) TABLE[at] = TABLE[TABLE[at - 256] & 255] ^ (TABLE[at - 256] >>> 8);

/** What four bytes add to the sum, by the four tables from `first` on. */
const fold = (word: number, first: number): number =>
  TABLE[first + 768 + (word & 255)] ^
  TABLE[first + 512 + ((word >>> 8) & 255)] ^
  TABLE[first + 256 + ((word >>> 16) & 255)] ^
  TABLE[first + (word >>> 24)];

/** The CRC-32 of zip and Java, unsigned. Pass an earlier result as `previous` to go on from it. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  let crc = ~previous;
  let at = 0;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (const end = bytes.length - 7; at < end; at += 8) {
    crc = fold(crc ^ view.getInt32(at, true), 1024) ^ fold(view.getInt32(at + 4, true), 0);
  }
  for (; at < bytes.length; at++) crc = TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
