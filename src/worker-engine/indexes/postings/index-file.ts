/**
 * The file that an index keeps beside an SSTable:
 *
 *     "CIDX"  version  CRC-32 of the rest  sections: the signature, then each segment
 *
 * The signature says what was indexed and how. A file that fails any of these checks is built again from the data.
 */
import { fromArray, fromInt32, fromText, toArray } from '../../../cql/bytes';
import { crc32 } from '../../storage/sstable/crc32';
import { packSections, unpackSections } from './packing';

const MAGIC = 'CIDX';
const VERSION = 1;
const HEADER_BYTES = 12;

/** Files that were written here need no checking. */
const written = new WeakSet<Uint8Array>();

const headerOf = (body: Uint8Array): string => MAGIC + fromInt32(VERSION) + fromInt32(crc32(body));

export function writeIndexFile(signature: string, segments: readonly Uint8Array[]): Uint8Array {
  const file = packSections([toArray(fromText(signature)), ...segments], HEADER_BYTES);
  file.set(toArray(headerOf(file.subarray(HEADER_BYTES))));
  written.add(file);
  return file;
}

export function readIndexFile(signature: string, file: Uint8Array): Uint8Array[] | null {
  const body = file.subarray(HEADER_BYTES);
  const isSound =
    written.has(file) || (body.length > 0 && fromArray(file.subarray(0, HEADER_BYTES)) === headerOf(body));
  if (!isSound) return null;
  const [signed, ...segments] = unpackSections(body);
  return fromArray(signed) === fromText(signature) ? segments : null;
}
