/** Cassandra walks a graph to find vectors that are probably the nearest. Here every vector is scored, so they are. */
import { type Bytes, toFloat } from '../../../cql/bytes';

export const SIMILARITIES = ['cosine', 'euclidean', 'dot_product'] as const;
export type Similarity = (typeof SIMILARITIES)[number];

/** As in Cassandra, a component larger than this could overflow a score. */
const LARGEST_COMPONENT = 1e17;

/** Why no distance to this vector can be measured, if none can. */
export function vectorFault(similarity: Similarity, vector: Bytes): string | undefined {
  if (vector === '') return 'it is empty';
  let largest = 0;
  for (let at = 0; at < vector.length; at += 4) largest = Math.max(largest, Math.abs(toFloat(vector, at)));
  if (!(largest <= LARGEST_COMPONENT)) return 'it holds NaN, or a number beyond 1e17';
  return similarity === 'cosine' && largest === 0 ? 'it is all zeros, and so has no direction' : undefined;
}

/** Higher is nearer. Only the order of the scores has meaning. */
export function scorer(similarity: Similarity, sought: Bytes): (vector: Bytes) => number {
  const components = Array.from({ length: sought.length / 4 }, (_, n) => toFloat(sought, 4 * n));
  return (vector) => {
    let [product, norm, distance] = [0, 0, 0];
    for (let n = 0; n < components.length; n++) {
      const value = toFloat(vector, 4 * n);
      product += value * components[n];
      norm += value * value;
      distance += (value - components[n]) ** 2;
    }
    if (similarity === 'euclidean') return -distance;
    return similarity === 'cosine' ? product / Math.sqrt(norm) : product;
  };
}
