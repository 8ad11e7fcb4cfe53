/**
 * The manifest and each segment of the commit log are wrapped alike. The wrapping never changes, so that any
 * version can tell a file from a newer one apart from a damaged one.
 *
 *     'CSST'   CRC-32 of all that follows   format version   payload
 *      4        4                            4
 */
import { CqlError, ErrorCode } from '../../../cql/errors';
import { crc32 } from '../sstable/crc32';

const FORMAT_VERSION = 1;

const MAGIC = 0x43535354;
const HEADER_BYTES = 12;

const newerFormat = (name: string, version: number): CqlError =>
  new CqlError(
    ErrorCode.server,
    `This database was saved by a newer Cassette: ${name} has format ${version}, and this version reads format ${FORMAT_VERSION}. Nothing was changed.`,
    { hint: 'Reload the page, or update the package.' },
  );

export function seal(payload: Uint8Array, version = FORMAT_VERSION): Uint8Array {
  const file = new Uint8Array(HEADER_BYTES + payload.length);
  const header = new DataView(file.buffer);
  file.set(payload, HEADER_BYTES);
  header.setUint32(0, MAGIC);
  header.setUint32(8, version);
  header.setUint32(4, crc32(file.subarray(8)));
  return file;
}

/** Null if the file is missing, cut short or altered. Throws if it is sound, but of a newer format. */
export function unseal(name: string, file: Uint8Array | undefined): Uint8Array | null {
  if (!(file instanceof Uint8Array) || file.length < HEADER_BYTES) return null;
  const header = new DataView(file.buffer, file.byteOffset);
  if (header.getUint32(0) !== MAGIC || header.getUint32(4) !== crc32(file.subarray(8))) return null;
  if (header.getUint32(8) > FORMAT_VERSION) throw newerFormat(name, header.getUint32(8));
  return file.subarray(HEADER_BYTES);
}
