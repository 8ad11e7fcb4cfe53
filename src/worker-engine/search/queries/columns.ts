/** A field's values across hits, for sorting and aggregating. The hits may come from indices that map it differently. */
import { compareBytes } from '../../../cql/bytes';
import { valuesOf } from '../documents/stored';
import { illegal } from '../errors';
import type { MappedIndex } from '../indices/state';
import { isLeftOut } from '../inverted/leaves';
import { termOf } from '../inverted/terms';
import type { Leaf, Value } from '../mapping/model';
import type { Hit } from './find';
import { identityLeaf, identityOf } from './identity';

export interface FieldColumn {
  /** In the first index that has it. */
  readonly leaf: Leaf | undefined;
  valuesIn(hit: Hit): Value[];
}

export function fieldColumn(name: string, indices: readonly MappedIndex[]): FieldColumn {
  const identity = identityLeaf(name);
  if (identity) return { leaf: identity, valuesIn: (hit) => [identityOf(identity, hit)] };
  const leaves = new Map<MappedIndex, Leaf>();
  for (const index of indices) {
    const leaf = index.mapping.leaves.get(name);
    if (leaf?.type === 'text') {
      const keyword = leaf.variants.find(({ type }) => type === 'keyword');
      const instead = keyword ? `Use [${keyword.path}].` : 'Give it a keyword under its [fields], and use that.';
      throw illegal(
        `Field [${name}] is text, which is indexed as separate words, so it cannot be sorted or aggregated. ${instead}`,
      );
    }
    if (leaf) leaves.set(index, leaf);
  }
  const readable = new Map(
    [...leaves].filter(([index, leaf]) => leaf.scope === '' && !isLeftOut(index, index.table, leaf)),
  );
  return {
    leaf: [...leaves.values()][0],
    valuesIn(hit) {
      const leaf = readable.get(hit.index);
      return leaf ? valuesOf(hit, leaf) : [];
    },
  };
}

/** Text is in the order of its UTF-8 bytes, and addresses in that of theirs. NaN, which CQL can write, is last. */
export function compareValues(a: Value, b: Value, type: Leaf['type'] = 'keyword'): number {
  if (typeof a === 'string' && typeof b === 'string') return compareBytes(termOf({ type }, a), termOf({ type }, b));
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}
