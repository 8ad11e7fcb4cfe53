import { type ReactElement, useState } from 'react';
import type { Table } from '../../../worker-engine/schema/model';
import type { EventOf } from '../../../worker-engine/trace/trace';
import { Button, Controls, EmptyState, Lead, Section, Select, Why, clip, eventsOf, plural, usePanel } from '../kit';
import { Browser } from './browser';
import { EXAMPLE } from './example';
import { Intersection } from './intersection';
import { Matches } from './matches';
import { RequestSentence } from './request';
import { type Search, searchIn } from './search';
import { SearchSentence } from './sentence';
import './postings.css';

const LOOKUPS_SHOWN = 6;

function SearchView({ search }: { search: Search }): ReactElement {
  const { lookups, steps, shards } = search;
  const { node } = usePanel();
  return (
    <>
      {shards.length > 0 ? <RequestSentence search={search} node={node} /> : <SearchSentence search={search} />}
      {lookups.length > 0 && (
        <Section title="1. Look up: term → keys of the rows that hold it">
          {lookups.slice(0, LOOKUPS_SHOWN).map((lookup) => (
            <Matches key={lookup.list} lookup={lookup} lines={lookups.length > 1 ? 3 : 5} />
          ))}
        </Section>
      )}
      {steps.some(({ at }) => at) && (
        <Section
          title={
            lookups.length > 1
              ? '2. Intersect the lists, then check the rows'
              : '2. Merge the keys, then check the rows'
          }
        >
          <Intersection search={search} />
        </Section>
      )}
    </>
  );
}

function WriteSentence({ writes }: { writes: readonly EventOf<'index-write'>[] }): ReactElement {
  const terms = [...new Set(writes.flatMap((write) => write.terms))];
  return (
    <Lead>
      This write added <strong>{clip(terms.join(', '), 80)}</strong> to the memtable’s index. Older entries for the same
      row stay where they are, and are dropped when a query checks them.
    </Lead>
  );
}

function Unused({ table }: { table: Table }): ReactElement {
  const { actions, busy, page } = usePanel();
  return (
    <>
      <Lead>
        {page?.trace && 'This statement searched no index. '}Table {table.name} has{' '}
        <strong>{plural(table.indexes.length, 'index', 'indexes')}</strong>: sorted terms, each with the keys of the
        rows that hold it.
      </Lead>
      <Controls>
        <Button disabled={busy} onClick={() => void actions.run(EXAMPLE)}>
          Run an example search
        </Button>
      </Controls>
    </>
  );
}

function Indexes({
  table,
  search,
  first,
}: {
  table: Table;
  search: Search | undefined;
  first: string | undefined;
}): ReactElement {
  const { node } = usePanel();
  const [picked, setPicked] = useState(first);
  const names = table.indexes.map(({ name }) => name);
  const index = names.find((name) => name === picked) ?? names[0];
  const chooser = names.length > 1 && (
    <Select
      label="Index"
      value={index}
      options={names.map((name) => ({ value: name, label: name }))}
      onChange={setPicked}
    />
  );
  return (
    <Browser
      key={index}
      address={{ tableId: table.id, node, index }}
      lookups={search?.lookups ?? []}
      indexChooser={chooser}
    />
  );
}

export default function PostingsBody(): ReactElement {
  const { result, page, pageIndex, events, table, node } = usePanel();
  const search = searchIn(events, node, page?.trace?.omitted);
  const writes = eventsOf(events, 'index-write', node);
  const indexed = table && table.indexes.length > 0 ? table : undefined;
  if (!search && !indexed) {
    return (
      <EmptyState example={EXAMPLE}>
        {table ? `Table ${table.name} has no index` : 'There is no index yet'}. An index finds rows by a column that is
        not their key, without scanning the table.
      </EmptyState>
    );
  }
  const shown = `${result?.id} ${pageIndex} ${node}`;
  return (
    <>
      {search ? (
        <SearchView key={shown} search={search} />
      ) : writes.length > 0 ? (
        <WriteSentence writes={writes} />
      ) : (
        indexed && <Unused table={indexed} />
      )}
      {indexed && (
        <Indexes
          key={`${indexed.id} ${result?.id}`}
          table={indexed}
          search={search}
          first={search?.lookups[0]?.index ?? writes[0]?.index}
        />
      )}
      <Why question="Why are the rows checked again?">
        <p>
          An index is kept in parts: one beside the memtable, which holds recent writes, and one beside each SSTable,
          which is a file that never changes. An update or a delete cannot reach back into an old part, so its entry
          goes stale until compaction rewrites the file. The index only nominates; the real row decides.
        </p>
        <p>
          Every list of keys is in token order, the order of the table itself. So the lists of one condition merge as
          they are read, and two conditions intersect by leapfrog: each list jumps to where the other stands, and no row
          in between is read.
        </p>
        <p>
          SASI lists partitions, and reads all their rows. In CONTAINS mode it also sorts every suffix of every term,
          and in SPARSE mode it merges the lists of each 64 terms ahead of time. SAI lists single rows. A legacy index
          is a hidden table with a partition for each value, in the order of their hashes, so it answers only equality.
        </p>
      </Why>
    </>
  );
}
