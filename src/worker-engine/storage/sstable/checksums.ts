/** A component is replaced, never changed, so each is summed once. */
import type { Pacer, Task } from '../../host/task';
import type { Components } from '../contracts';
import { crc32 } from './crc32';

const BYTES_PER_STEP = 1 << 20;

const checksums = new WeakMap<Uint8Array, number>();

export function checksumOf(bytes: Uint8Array): number {
  const checksum = checksums.get(bytes) ?? crc32(bytes);
  checksums.set(bytes, checksum);
  return checksum;
}

/** The commit that saves new files needs their sums, and cannot pause. Whoever made the files can. */
export function* sumAhead(components: Components, pacer: Pacer): Task<void> {
  for (const bytes of components.values()) {
    let checksum = 0;
    for (let at = 0; at < bytes.length; at += BYTES_PER_STEP) {
      if (pacer.overdue()) yield;
      checksum = crc32(bytes.subarray(at, at + BYTES_PER_STEP), checksum);
    }
    checksums.set(bytes, checksum);
  }
}
