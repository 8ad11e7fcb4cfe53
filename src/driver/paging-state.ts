/**
 * Cassandra's paging state says where a page ended, and nothing of which query it belongs to: given to another, it
 * yields wrong rows. The safe form adds a hash of the keyspace, the text, the values and the state itself:
 *
 *     01 | 16 bytes of Murmur3 | Cassandra's state          in hexadecimal
 *
 * The hash has no secret key. It catches mistakes, not forgery.
 */
import { type Bytes, fromHex, fromInt32, fromText, toHex } from '../cql/bytes';
import { invalid } from '../cql/errors';
import type { Request } from '../cql/requests';
import { murmur3 } from '../worker-engine/data/murmur3';

const VERSION = '01';
const HEADER_DIGITS = 34;

export function sealPagingState({ keyspace = '', cql, values = [] }: Request, state: Bytes): string {
  const parts = [fromText(keyspace), fromText(cql), state, ...values];
  const framed = parts.map((part) =>
    part == null ? fromInt32(part === null ? -1 : -2) : fromInt32(part.length) + part,
  );
  const hash = Array.from(murmur3(framed.join('')).subarray(0, 4), fromInt32).join('');
  return VERSION + toHex(hash + state);
}

export function unsealPagingState(request: Request, sealed: string): Bytes {
  if (!sealed.startsWith(VERSION) || sealed.length <= HEADER_DIGITS || sealed.length % 2 || /[^0-9a-f]/.test(sealed)) {
    throw invalid('This pagingState did not come from a result.');
  }
  const state = fromHex(sealed.slice(HEADER_DIGITS));
  if (sealPagingState(request, state) === sealed) return state;
  throw invalid(
    'This pagingState is for another statement, other values or another keyspace, or it has been altered.',
    {
      hint: 'It only marks a place in one result. The page size and the consistency may change between pages; nothing else may.',
    },
  );
}
