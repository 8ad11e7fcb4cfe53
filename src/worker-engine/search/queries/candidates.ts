/**
 * Which posting lists a query needs. Every match is in all of them, so their intersection holds every match, and
 * perhaps more: word order, `must_not` and the like are left to the judging of each row.
 *
 *     must: [a, b]      two lists, intersected
 *     should: [a, b]    one list, the union of a's first and b's first
 *     must_not: [a]     no list, so the table is scanned
 */
import { compareBytes } from '../../../cql/bytes';
import { makeKey, type PartitionKey } from '../../data/keys';
import { exactly, type IndexPart, type Lookup, type TermQuery } from '../../indexes/contract';
import { partitionPosting } from '../../indexes/postings/postings';
import { describeQuery, termMatches } from '../../indexes/postings/term-query';
import type { Table } from '../../schema/model';
import { keyOfId } from '../documents/id';
import { asSearchError } from '../errors';
import { isPerPartition } from '../inverted/leaves';
import { qualify, showSearchTerm, singleTerm, termOf } from '../inverted/terms';
import type { Leaf } from '../mapping/model';
import type { Query } from './model';

const DESCRIBED = 6;
/** Merging more lists than this costs more than reading every row that has the field. */
const MOST_MERGED = 512;
const ANY_TERM: TermQuery = { kind: 'range' };

interface Wanted {
  readonly leaf: Leaf;
  readonly terms: TermQuery;
}

/** The union of the postings of all these terms. With none, nothing matches. */
type List = readonly Wanted[];

function listOn(leaf: Leaf, anyOf: readonly TermQuery[]): List[] {
  // A cell that expires leaves null behind, and no write tells the index.
  const { nullValue } = leaf;
  const findsNull =
    nullValue !== undefined && anyOf.some((terms) => termMatches(terms, termOf(leaf, nullValue), compareBytes));
  return findsNull ? [] : [anyOf.map((terms) => ({ leaf, terms }))];
}

function unionOf(queries: readonly Query[]): List[] {
  const branches = queries.map(listsFor);
  if (branches.length === 1) return branches[0];
  return branches.some((lists) => lists.length === 0) ? [] : [branches.flatMap((lists) => lists[0])];
}

function listsFor(query: Query): List[] {
  switch (query.kind) {
    case 'none':
      return [[]];
    case 'phrase':
      return [...new Set(query.terms)].flatMap((term) => listOn(query.leaf, [exactly(term)]));
    case 'terms':
      return listOn(query.leaf, query.anyOf.length > MOST_MERGED ? [ANY_TERM] : query.anyOf);
    case 'exists':
      // A text with no words has no terms, and exists all the same.
      return query.leaf.type === 'text' ? [] : listOn(query.leaf, [ANY_TERM]);
    case 'bool': {
      const needsAll = query.minimum >= query.should.length;
      const required = [...query.must, ...query.filter, ...(needsAll ? query.should : [])].flatMap(listsFor);
      return [...required, ...(query.minimum > 0 && !needsAll ? unionOf(query.should) : [])];
    }
    case 'best':
      return unionOf(query.queries);
    case 'nested':
    case 'boost':
      return listsFor(query.query);
    default:
      return [];
  }
}

function lookupOf(list: List): Lookup {
  const some = (texts: readonly string[], joiner: string): string =>
    texts.slice(0, DESCRIBED).join(joiner) + (texts.length > DESCRIBED ? `${joiner}…` : '');
  const wanted = ({ terms }: Wanted): string => {
    const single = singleTerm(terms);
    return describeQuery(single === undefined ? terms : exactly(single), (term) => `“${showSearchTerm(term)}”`);
  };
  return {
    anyOf: list.map(({ leaf, terms }) => qualify(leaf, terms)),
    predicates: [],
    explain: () => ({
      restriction: some([...new Set(list.map((one) => `${one.leaf.path} ${wanted(one)}`))], ' or '),
      wanted: some([...new Set(list.map(wanted))], ', or '),
      analysis: [],
    }),
  };
}

export interface Nomination {
  readonly lookup: Lookup;
  readonly knowsRows: boolean;
}

/** Lists of rows come first, since the first list leads an intersection. With none at all, every row is a candidate. */
export function nominations(query: Query, table: Table, parts: readonly IndexPart[]): Nomination[] {
  const share = (list: List): number => list.filter(({ leaf }) => isPerPartition(table, leaf)).length;
  const occurs = ({ leaf, terms }: Wanted): boolean =>
    parts.some((part) => part.find(qualify(leaf, terms)).lists.some((list) => list.seek(partitionPosting(''))));
  // A word that is sought in all fields seldom occurs in both kinds.
  const lists = listsFor(query).map((list) => (share(list) % list.length > 0 ? list.filter(occurs) : list));
  const ofRows = lists.filter((list) => list.length > 0 && share(list) === 0);
  const ofPartitions = lists.filter((list) => share(list) === list.length);
  const mixed = lists.filter((list) => !ofRows.includes(list) && !ofPartitions.includes(list));
  // A list of both kinds stands for whole partitions, which works beside a list of rows, or alone.
  const usable = ofRows.length > 0 ? mixed : ofPartitions.length > 0 ? [] : mixed.slice(0, 1);
  return [...ofRows, ...ofPartitions, ...usable].map((list) => ({
    lookup: lookupOf(list),
    knowsRows: ofRows.includes(list),
  }));
}

/** The only partitions that can match, when the query names documents by their ids. */
export function partitionsNamed(query: Query, table: Table): PartitionKey[] | undefined {
  if (query.kind === 'boost') return partitionsNamed(query.query, table);
  if (query.kind === 'bool')
    return [...query.must, ...query.filter].map((one) => partitionsNamed(one, table)).find(Boolean);
  if (query.kind !== 'ids') return undefined;
  const keys = [...query.ids].flatMap((id) => {
    try {
      const values = keyOfId(table, id).slice(0, table.partitionKey.length);
      return values.length < table.partitionKey.length ? [] : [makeKey(table, values)];
    } catch (error) {
      asSearchError(error);
      return [];
    }
  });
  return [...new Set(keys)].sort();
}
