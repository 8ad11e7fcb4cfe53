import { type ReactElement, useState } from 'react';
import type { Table } from '../../../worker-engine/schema/model';
import { Controls, EmptyState, eventsOf, Legend, Note, Section, useInspect, usePanel, Why } from '../kit';
import { TableActions } from './actions';
import { AddButton, DropZone } from './add-files';
import { FileContents } from './file-contents';
import { Files } from './files';
import { Memory } from './memory';
import { Sentence } from './sentence';
import { STRATEGIES } from './strategies';
import { TombstoneList } from './tombstones';
import './storage.css';

const EXAMPLE = `
CREATE KEYSPACE IF NOT EXISTS storage_tour WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};
CREATE TABLE IF NOT EXISTS storage_tour.notes (author text, id int, body text, PRIMARY KEY (author, id));
INSERT INTO storage_tour.notes (author, id, body) VALUES ('ada', 1, 'draft');
INSERT INTO storage_tour.notes (author, id, body) VALUES ('alan', 1, 'hello');
nodetool flush storage_tour notes
DELETE FROM storage_tour.notes WHERE author = 'alan' AND id = 1;
INSERT INTO storage_tour.notes (author, id, body) VALUES ('grace', 1, 'soon gone') USING TTL 3600;
nodetool flush storage_tour notes
UPDATE storage_tour.notes SET body = 'final' WHERE author = 'ada' AND id = 1;
`;

function TableStorage({ table }: { table: Table }): ReactElement {
  const { node, events, focus } = usePanel();
  const address = { tableId: table.id, node };
  const { data: layout, error } = useInspect('storage-layout', address);
  const [chosen, setChosen] = useState(Number(focus?.generation));
  if (error) return <Note tone="tombstone">{error}</Note>;
  if (!layout) return <></>;

  const label = `${table.keyspace}.${table.name}`;
  const own = events.filter((event) => event.node === node && 'table' in event && event.table === label);
  const compactions = eventsOf(own, 'compaction');
  const written = [...eventsOf(own, 'flush'), ...compactions].flatMap(({ outputs }) =>
    outputs.map((file) => file.sstable),
  );
  const files = layout.groups.flatMap((group) => group.files).sort((a, b) => a.generation - b.generation);
  const open = files.find((file) => file.generation === chosen) ?? files.at(-1);
  const replaced = compactions
    .flatMap(({ inputs }) => inputs)
    .filter(({ sstable }) => !files.some(({ name }) => name === sstable));
  const strategy = STRATEGIES[layout.strategy];

  return (
    <DropZone table={table}>
      <Sentence label={label} layout={layout} events={own} />
      {layout.problems.map((problem) => (
        <Note key={problem} tone="tombstone">
          {problem}
        </Note>
      ))}
      <Section title="1. Writes wait here">
        <Memory layout={layout} isTouched={eventsOf(own, 'memtable-write').length > 0} />
      </Section>
      <Section title="2. A flush makes a file" aside={<span className="soft storage-aside">{strategy.name}</span>}>
        <Files layout={layout} written={written} replaced={replaced} open={open?.generation} onOpen={setChosen} />
      </Section>
      <TableActions table={table} layout={layout} />
      <Legend
        items={[
          { label: 'Data', tone: 'live' },
          { label: 'Partition', tone: 'partition' },
          { label: 'Tombstone', tone: 'tombstone' },
          { label: 'Has a TTL', tone: 'expired' },
          { label: 'Just written', tone: 'accent' },
          { label: 'Replaced', tone: 'skipped' },
        ]}
      />
      <TombstoneList address={address} />
      {open && <FileContents address={address} file={open} />}
      <Why question="Why does a table have many files?">
        <p>
          Cassandra never changes a file. A write is added to the commit log, so that it survives a crash, and to the
          memtable, so that it can be read. A full memtable is written out in one go as a sorted file, an SSTable. That
          makes writes fast, and leaves a read to merge the memtable with every file that has a piece of the row.
        </p>
        <p>Compaction merges files to keep reads short. {strategy.explanation}</p>
        <p>
          Even a delete is a write: a tombstone, which hides older data. It is kept for <code>gc_grace_seconds</code>,
          so that a replica that missed the delete learns of it instead of bringing the row back.
        </p>
      </Why>
    </DropZone>
  );
}

export default function StorageBody(): ReactElement {
  const { table, focus } = usePanel();
  if (table && !table.generated) return <TableStorage key={`${table.id} ${focus?.generation}`} table={table} />;
  return (
    <DropZone table={undefined}>
      <EmptyState example={EXAMPLE}>
        {table
          ? `${table.name} is made up on request, so it has no files.`
          : 'There is no table yet, so nothing is stored.'}
      </EmptyState>
      <Controls>
        <AddButton />
      </Controls>
    </DropZone>
  );
}
