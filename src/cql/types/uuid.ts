import { type Bytes, fromHalves, fromHex, toHex, toInt32, toUint16 } from '../bytes';
import { invalid } from '../errors';

const SPELLING = /^[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}$/i;

/** A timeuuid counts ticks of 100 ns from 15 October 1582. */
const TICKS_BEFORE_1970 = 122_192_928_000_000_000n;
export const TICKS_PER_MILLI = 10_000n;

export const isUuidText = (text: string): boolean => SPELLING.test(text);

export function parseUuid(text: string): Bytes {
  if (!isUuidText(text)) throw invalid('A uuid is written like 123e4567-e89b-42d3-a456-426614174000.');
  return fromHex(text.replaceAll('-', ''));
}

export function formatUuid(bytes: Bytes): string {
  const hex = toHex(bytes);
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
}

export const uuidVersion = (bytes: Bytes): number => bytes.charCodeAt(6) >> 4;

export function timeuuidMillis(bytes: Bytes): bigint {
  const high = (toUint16(bytes, 6) & 0x0fff) * 0x10000 + toUint16(bytes, 4);
  const ticks = (BigInt(high) << 32n) + BigInt(toInt32(bytes) >>> 0);
  return (ticks - TICKS_BEFORE_1970) / TICKS_PER_MILLI;
}

/** The first eight bytes of a timeuuid, from ticks since 1970. */
export function timeuuidPrefix(ticks: bigint): Bytes {
  const time = BigInt.asUintN(64, ticks + TICKS_BEFORE_1970);
  const high = Number(time >> 32n);
  return fromHalves(Number(time & 0xffffffffn), (high << 16) | 0x1000 | (high >>> 16));
}
