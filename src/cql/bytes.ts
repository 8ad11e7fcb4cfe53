/**
 * Every value, key and token in Cassette is a byte string: a JavaScript string with one character, 0 to 255, for
 * each byte that Cassandra would send or store. The int 1 is '\0\0\0\x01', and ASCII text is itself.
 *
 * So `===` is equality, `<` is unsigned byte order, a value can key a Map, and nothing is rounded on the way.
 * `npm run bench:forms` shows what the alternative, a Uint8Array for each cell, would cost.
 */
export type Bytes = string;

const NOT_ASCII = /[\u0080-\uffff]/;
const ARGUMENTS_PER_CALL = 1024;
const scratch = new DataView(new ArrayBuffer(8));
const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export const isAscii = (text: string): boolean => !NOT_ASCII.test(text);
export const compareBytes = (a: Bytes, b: Bytes): number => (a === b ? 0 : a < b ? -1 : 1);

export function fromArray(array: Uint8Array): Bytes {
  // V8 passes a plain array as arguments twice as fast as a typed one, copying included.
  const codes = new Array<number>(Math.min(array.length, ARGUMENTS_PER_CALL));
  const parts: string[] = [];
  for (let at = 0; at < array.length; at += ARGUMENTS_PER_CALL) {
    if (at + codes.length > array.length) codes.length = array.length - at;
    for (let n = 0; n < codes.length; n++) codes[n] = array[at + n];
    parts.push(String.fromCharCode.apply(null, codes));
  }
  return parts.length === 1 ? parts[0] : parts.join('');
}

export function toArray(bytes: Bytes): Uint8Array<ArrayBuffer> {
  const array = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) array[at] = bytes.charCodeAt(at);
  return array;
}

export const fromText = (text: string): Bytes => (isAscii(text) ? text : fromArray(encoder.encode(text)));
export const toText = (bytes: Bytes): string => (isAscii(bytes) ? bytes : decoder.decode(toArray(bytes)));

export function toHex(bytes: Bytes): string {
  let hex = '';
  for (let at = 0; at < bytes.length; at++) hex += (bytes.charCodeAt(at) + 0x100).toString(16).slice(1);
  return hex;
}

/** The caller has checked that `hex` is an even number of hexadecimal digits. */
export function fromHex(hex: string): Bytes {
  const array = new Uint8Array(hex.length >> 1);
  for (let at = 0; at < array.length; at++) array[at] = parseInt(hex.slice(2 * at, 2 * at + 2), 16);
  return fromArray(array);
}

export const fromInt8 = (value: number): Bytes => String.fromCharCode(value & 255);
export const toInt8 = (bytes: Bytes, at = 0): number => (bytes.charCodeAt(at) << 24) >> 24;

export const fromInt16 = (value: number): Bytes => String.fromCharCode((value >> 8) & 255, value & 255);
export const toUint16 = (bytes: Bytes, at = 0): number => (bytes.charCodeAt(at) << 8) | bytes.charCodeAt(at + 1);
export const toInt16 = (bytes: Bytes, at = 0): number => (toUint16(bytes, at) << 16) >> 16;

export const fromInt32 = (value: number): Bytes =>
  String.fromCharCode(value >>> 24, (value >>> 16) & 255, (value >>> 8) & 255, value & 255);
export const toInt32 = (bytes: Bytes, at = 0): number =>
  (bytes.charCodeAt(at) << 24) |
  (bytes.charCodeAt(at + 1) << 16) |
  (bytes.charCodeAt(at + 2) << 8) |
  bytes.charCodeAt(at + 3);

/** Eight bytes from two 32-bit halves, as one flat string. */
export const fromHalves = (high: number, low: number): Bytes =>
  // prettier-ignore
  String.fromCharCode(
    high >>> 24, (high >>> 16) & 255, (high >>> 8) & 255, high & 255,
    low >>> 24, (low >>> 16) & 255, (low >>> 8) & 255, low & 255,
  );

const fromScratch = (): Bytes => fromHalves(scratch.getInt32(0), scratch.getInt32(4));

function intoScratch(bytes: Bytes, at: number): DataView {
  scratch.setInt32(0, toInt32(bytes, at));
  scratch.setInt32(4, toInt32(bytes, at + 4));
  return scratch;
}

/** Wraps around, as Java's long does. A number must be an integer. */
export function fromInt64(value: bigint | number): Bytes {
  if (typeof value === 'number') return fromHalves(Math.floor(value / 2 ** 32), value >>> 0);
  scratch.setBigInt64(0, value);
  return fromScratch();
}

export const toInt64 = (bytes: Bytes, at = 0): bigint => intoScratch(bytes, at).getBigInt64(0);

export function fromFloat(value: number): Bytes {
  scratch.setFloat32(0, value);
  return fromInt32(Number.isNaN(value) ? 0x7fc00000 : scratch.getInt32(0));
}

export function toFloat(bytes: Bytes, at = 0): number {
  scratch.setInt32(0, toInt32(bytes, at));
  return scratch.getFloat32(0);
}

export function fromDouble(value: number): Bytes {
  // The sign of a computed NaN depends on the processor; Java has one spelling.
  if (Number.isNaN(value)) return fromHalves(0x7ff80000, 0);
  scratch.setFloat64(0, value);
  return fromScratch();
}

export const toDouble = (bytes: Bytes, at = 0): number => intoScratch(bytes, at).getFloat64(0);
