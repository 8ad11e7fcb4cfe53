/** `system_views.index_terms`: a partition for each index of each memtable and SSTable, with its terms in order. */
import type { Task } from '../../host/task';
import type { BrowsedTerm, IndexPart, TermBound } from '../../indexes/contract';
import type { DeferredTable, SystemSources } from '../catalog';
import type { Values, VirtualTable } from '../contract';
import { positionsFor } from './positions';
import { byName, storesOn } from './stores';

const DEFINITION = `CREATE TABLE index_terms (keyspace_name text, table_name text, index_name text, source text,
  position int, term text, postings int, PRIMARY KEY ((keyspace_name, table_name, index_name, source), position))
  WITH comment = 'The terms of each index, in the memtable and in each SSTable'`;

const WINDOW = 256;

/** An index seeks by term, and this table by number. So we note where each window of terms starts. */
interface Bookmarks {
  readonly starts: readonly (TermBound | undefined)[];
  readonly count: number;
  readonly revision: number | undefined;
}

const bookmarks = new WeakMap<IndexPart, Bookmarks>();

const windowAt = (part: IndexPart, from: TermBound | undefined): BrowsedTerm[] =>
  part.browse({ what: 'terms', from, limit: WINDOW, postingsPerTerm: 0 });

function bookmarksOf(part: IndexPart): Bookmarks {
  const revision = part.revision?.();
  const known = bookmarks.get(part);
  if (known && known.revision === revision) return known;
  const starts: (TermBound | undefined)[] = [undefined];
  let window = windowAt(part, undefined);
  while (window.length === WINDOW) {
    starts.push({ term: window[WINDOW - 1].position, inclusive: false });
    window = windowAt(part, starts.at(-1));
  }
  const made = { starts, revision, count: (starts.length - 1) * WINDOW + window.length };
  bookmarks.set(part, made);
  return made;
}

function tableOver(parts: readonly { readonly key: Values; readonly part: IndexPart }[]): VirtualTable {
  return {
    definition: DEFINITION,
    partitions: () => parts.map(({ key }) => key),
    *rows(request): Iterable<Values> {
      const found = parts.find(({ key }) => Object.keys(key).every((name) => key[name] === request.key[name]));
      if (!found) return;
      const { starts, count } = bookmarksOf(found.part);
      let open: { readonly number: number; readonly terms: BrowsedTerm[] } | undefined;
      for (const position of positionsFor(request, count)) {
        const number = Math.floor(position / WINDOW);
        if (open?.number !== number) open = { number, terms: windowAt(found.part, starts[number]) };
        const { term, postingCount } = open.terms[position % WINDOW];
        yield { position, term, postings: postingCount };
      }
    },
  };
}

export const indexTermsTable = (sources: SystemSources): DeferredTable => ({
  definition: DEFINITION,
  *open(work, nodeId): Task<VirtualTable> {
    const { indexes } = work.database;
    const node = sources.storage.nodes.find(({ id }) => id === nodeId);
    if (!node) return tableOver([]);
    const parts = [];
    for (const { table } of storesOn(sources, nodeId)) {
      for (const index of indexes.indexesOf(table).toSorted(byName)) {
        const found = yield* indexes.partsOf(node, table, index, work);
        const owner = { keyspace_name: table.keyspace, table_name: table.name, index_name: index.name };
        const sorted = found.toSorted((a, b) => (a.source < b.source ? -1 : 1));
        parts.push(...sorted.map(({ source, part }) => ({ key: { ...owner, source }, part })));
      }
    }
    return tableOver(parts);
  },
});
