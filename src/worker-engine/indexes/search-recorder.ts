/** Tells the trace what a search looked up, and how its lists moved. */
import { toText } from '../../cql/bytes';
import { describePredicate } from '../read/describe-command';
import type { Table } from '../schema/model';
import type { Trace } from '../trace/trace';
import { type Postings, type StepListener, describePosting } from './postings/postings';
import { describeQuery } from './postings/term-query';
import type { PartsLookup } from './search';
import { isText, showTerm } from './term-storage';

function traceLookup(trace: Trace, list: number, { index, lookup, parts }: PartsLookup): void {
  if (!trace.wants('index-lookup')) return;
  const { termType } = index;
  const show = (term: string): string =>
    isText(termType) ? `“${showTerm(termType, term)}”` : showTerm(termType, term);
  const [first] = lookup.predicates;
  trace.add({
    type: 'index-lookup',
    list,
    index: index.name,
    family: index.family,
    knowsRows: index.knowsRows,
    column: index.column?.name ?? '',
    restriction: lookup.predicates.map(describePredicate).join(' AND '),
    wanted: lookup.anyOf.map((query) => describeQuery(query, show)).join(', or '),
    analysis: (first && index.analyze?.(toText(first.values[0]))) ?? [],
    ...lookup.explain?.(),
    sources: parts.flatMap(({ source, part }) =>
      lookup.anyOf.map((query) => ({ source, ...part.find(query).describe() })),
    ),
  });
}

export class SearchRecorder {
  private readonly trace: Trace;
  private readonly table: Table;
  private readonly totals: { partitions: number; postings: number; skipped: number };
  private readonly skippedSoFar = new WeakMap<Postings, number>();

  constructor(trace: Trace, table: Table, lookups: readonly PartsLookup[]) {
    this.trace = trace;
    this.table = table;
    lookups.forEach((lookup, list) => traceLookup(trace, list, lookup));
    const totals = { partitions: 0, postings: 0, skipped: 0 };
    this.totals = trace.add({ type: 'index-candidates', ...totals }) ?? totals;
  }

  candidates(partitions: number, postings: number): void {
    this.totals.partitions += partitions;
    this.totals.postings += postings;
  }

  listenTo(lists: readonly Postings[]): StepListener {
    return (list, at, agreed) => {
      const total = lists[list].skipped();
      const skipped = total - (this.skippedSoFar.get(lists[list]) ?? 0);
      this.skippedSoFar.set(lists[list], total);
      this.totals.skipped += skipped;
      if (!this.trace.wants('index-step')) return;
      this.trace.add({ type: 'index-step', list, at: at && describePosting(this.table, at), skipped, agreed });
    };
  }
}
