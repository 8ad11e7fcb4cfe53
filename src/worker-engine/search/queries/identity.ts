/** `_id`, `_index` and `_type` are in no mapping and no posting list, yet they are searched and counted as keywords. */
import { fromText, toText } from '../../../cql/bytes';
import { idOf } from '../documents/id';
import { unsupported } from '../errors';
import type { MappedIndex } from '../indices/state';
import { singleTerm } from '../inverted/terms';
import { objectWith } from '../json';
import type { Leaf } from '../mapping/model';
import { parseMapping, RESERVED } from '../mapping/parse';
import type { Hit } from './find';
import { ALL, NONE, type Query } from './model';

const KEYWORD = parseMapping(
  objectWith({ properties: objectWith({ any: objectWith({ type: 'keyword' }) }) }),
).leaves.get('any')!;

/** Undefined for the name of an ordinary field. */
export function identityLeaf(name: string): Leaf | undefined {
  if (name === '_id' || name === '_index' || name === '_type') return { ...KEYWORD, name, path: name };
  if (RESERVED.includes(name)) throw unsupported(`Searching by [${name}]`);
  return undefined;
}

const nameOf = ({ path }: Leaf, index: MappedIndex): string => (path === '_index' ? index.name : index.type.name);

export const identityOf = (leaf: Leaf, hit: Hit): string => (leaf.path === '_id' ? idOf(hit) : nameOf(leaf, hit.index));

/** Turns a query on the keyword into one that needs no terms. */
export function identityQuery(leaf: Leaf, query: Query, index: MappedIndex): Query {
  if (query.kind !== 'phrase' && query.kind !== 'terms') return query.kind === 'exists' ? ALL : query;
  if (leaf.path !== '_id') {
    const term = fromText(nameOf(leaf, index));
    return (query.kind === 'terms' ? query.fits(term) : query.terms[0] === term) ? ALL : NONE;
  }
  const terms = query.kind === 'terms' ? query.anyOf.map(singleTerm) : query.terms;
  if (terms.every((term) => term !== undefined)) return { kind: 'ids', ids: new Set(terms.map((id) => toText(id))) };
  throw unsupported('A range, prefix or wildcard on [_id]', 'Search the fields of the key.');
}
