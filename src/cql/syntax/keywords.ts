import { NATIVE_KINDS, type NativeKind } from '../types/type';

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** These can be names only in double quotes. All other keywords also serve as names. */
export const RESERVED_WORDS = words(`add allow alter and apply asc authorize batch begin by columnfamily create delete
  desc describe drop entries execute from full grant if in index infinity insert into is keyspace limit materialized
  modify nan norecursive not null of on or order primary rename revoke schema select set table to token truncate
  unlogged update use using view where with`);

/** They look like calls, but have a syntax of their own, so no function or type can have their name. */
export const SPECIAL_FORMS = words('ttl count writetime maxwritetime cast json distinct');

/** Kept for types that Cassandra may add. */
export const RESERVED_TYPE_NAMES = words('byte complex enum interval macaddr bitstring');

/** They take other types, in angle brackets. */
export const GENERIC_TYPES = words('list set map tuple frozen vector');

export const NATIVE_TYPE_WORDS: ReadonlyMap<string, NativeKind> = new Map([
  ...NATIVE_KINDS.map((kind) => [kind, kind] as const),
  ['varchar', 'text'],
]);

/** The other keywords. Unlike plain names, they may stand bare as the value of an option. */
const UNRESERVED_WORDS = words(`access aggregate aggregates all ann as called cidrs cluster clustering
  columnfamilies compact contains custom datacenters default exists filtering finalfunc frozen function functions group
  hashed identity initcond input internals key keys keyspaces language like list login map masked mbean mbeans nologin
  nosuperuser only options partition password per permission permissions replace returns role roles select_masked sfunc
  static storage stype superuser tables trigger tuple type types unmask unset user users values vector`);

export const isUnreservedKeyword = (word: string): boolean =>
  UNRESERVED_WORDS.has(word) || NATIVE_TYPE_WORDS.has(word) || SPECIAL_FORMS.has(word);
