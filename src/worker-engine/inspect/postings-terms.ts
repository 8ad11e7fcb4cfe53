/** A window on the terms of one index, in the memtable or in one SSTable. */
import { type Bytes, fromText } from '../../cql/bytes';
import { CqlError } from '../../cql/errors';
import { isScalar, parseText } from '../../cql/types/text';
import type { Task } from '../host/task';
import type { Browse, BrowsedTerm, Index, IndexPart, PartStatistics } from '../indexes/contract';
import { isText } from '../indexes/term-storage';
import type { Database } from '../query/statement';
import type { Work } from '../storage/contracts';
import { type IndexAddress, indexAt } from './support/index-at';

const TERMS_SHOWN = 8;
const POSTINGS_SHOWN = 12;
const MOST_COUNTED = 2000;

export interface TermsQuestion extends IndexAddress {
  /** The one with the most terms, unless given. */
  readonly source?: string;
  readonly what: Browse['what'];
  /** Start at this term, as it was typed. */
  readonly find: string;
  /** Or start after this position. */
  readonly after?: Bytes;
}

export interface TermsWindow {
  readonly index: string;
  readonly description: string;
  readonly column: string | undefined;
  readonly hasAnalyzer: boolean;
  readonly knowsRows: boolean;
  readonly sources: readonly (PartStatistics & { readonly source: string; readonly bytes: number })[];
  readonly source: string;
  /** Of that source. Null if it has several segments, and too many terms to count those that they share. */
  readonly distinctTerms: number | null;
  /** Terms, if the source has none of what was asked for. */
  readonly what: Browse['what'];
  readonly terms: readonly BrowsedTerm[];
  readonly hasMore: boolean;
  /** Why `find` could not be read. */
  readonly problem?: string;
}

const counted = new WeakMap<IndexPart, { readonly postings: number; readonly terms: number | null }>();

/** Each segment counts its own terms, so the statistics count a term again for each segment that has it. */
function distinctTermsOf(part: IndexPart): number | null {
  const { terms, segments, postings } = part.statistics();
  if (segments <= 1) return terms;
  if (terms > MOST_COUNTED * segments) return null;
  // A memtable's part grows.
  const known = counted.get(part);
  if (known?.postings === postings) return known.terms;
  const { length } = part.browse({ what: 'terms', limit: MOST_COUNTED + 1, postingsPerTerm: 0 });
  const distinct = length > MOST_COUNTED ? null : length;
  counted.set(part, { postings, terms: distinct });
  return distinct;
}

/** Typed text goes through the analyzer, as it would in a query. */
function startOf(
  { termType, analyze }: Index,
  { find, after }: TermsQuestion,
): Pick<Browse, 'from'> & { problem?: string } {
  if (after !== undefined) return { from: { term: after, inclusive: false } };
  if (find === '') return {};
  if (isText(termType)) return { from: { term: fromText(analyze?.(find).at(-1)?.words[0] ?? find), inclusive: true } };
  if (!isScalar(termType)) return { problem: 'Terms of this type can be paged through, but not searched for.' };
  try {
    return { from: { term: parseText(termType, find), inclusive: true } };
  } catch (error) {
    if (error instanceof CqlError) return { problem: error.message };
    throw error;
  }
}

export default function* inspectTerms(database: Database, question: TermsQuestion, work: Work): Task<TermsWindow> {
  const { store, index } = indexAt(database, question);
  const parts = yield* database.indexes.partsOf({ table: () => store }, store.table, index, work);
  const sources = parts.map(({ source, part, bytes }) => ({ source, bytes, ...part.statistics() }));
  const shown =
    sources.find(({ source }) => source === question.source) ??
    sources.reduce((most, next) => (next.terms > most.terms ? next : most));
  const available = { terms: 1, suffixes: shown.suffixes, blocks: shown.mergedBlocks };
  const what = available[question.what] > 0 ? question.what : 'terms';
  const { from, problem } = startOf(index, question);
  const { part } = parts[sources.indexOf(shown)];
  const terms = part.browse({
    what,
    from,
    limit: TERMS_SHOWN + 1,
    postingsPerTerm: POSTINGS_SHOWN,
  });
  return {
    index: index.name,
    description: index.description,
    column: index.column?.name,
    hasAnalyzer: (index.analyze?.('').length ?? 0) > 1,
    knowsRows: index.knowsRows,
    sources,
    source: shown.source,
    distinctTerms: distinctTermsOf(part),
    what,
    terms: terms.slice(0, TERMS_SHOWN),
    hasMore: terms.length > TERMS_SHOWN,
    problem,
  };
}

declare module './inspectors' {
  interface Inspectors {
    'postings-terms': typeof inspectTerms;
  }
}
