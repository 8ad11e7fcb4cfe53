import { murmur3 } from '../../worker-engine/data/murmur3';

/** The number by which a request names its coordinator: N for 127.0.0.N, as in the simulated ring, and else a hash. */
export function nodeIdOf(address: string): number {
  const last = /^127\.0\.0\.(\d+)$/.exec(address)?.[1];
  return last ? Number(last) : 256 + (murmur3(address)[0] >>> 0);
}
