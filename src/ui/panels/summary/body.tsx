import { type ReactElement, useState } from 'react';
import type { FileView, LookupView } from '../../../worker-engine/inspect/summary-lookup';
import type { Table } from '../../../worker-engine/schema/model';
import { Button, Controls, EmptyState, formatCount, Legend, type LegendItem, Note, Picture, Select } from '../kit';
import { TextField, useInspect, usePanel, Why } from '../kit';
import { BinarySearch, searchHeight } from './binary-search';
import { Budget } from './budget';
import { EXAMPLE } from './example';
import { Lanes, LANES_HEIGHT } from './lanes';
import { isSpared } from './outcome';
import { SamplingLevel } from './sampling';
import { Sentence } from './sentence';
import './summary.css';
import { tracedIn } from './traced';

const OUTCOMES: Record<FileView['outcome'], string> = {
  found: 'has the key',
  'false-positive': 'searched in vain',
  'bloom-filter': 'ruled out by its filter',
  'outside-key-range': 'out of its range',
};

const LEGEND: readonly LegendItem[] = [
  { label: 'sampled key', tone: 'partition', shape: 'solid' },
  { label: 'dropped sample', tone: 'skipped' },
  { label: 'read by this look-up', tone: 'accent' },
  { label: 'not read', tone: 'plain' },
];

function LookupPicture({ view }: { view: LookupView }): ReactElement {
  const top = searchHeight(view);
  return (
    <Picture label={`Looking up ${view.key.text} in ${view.file.name}`} height={top + LANES_HEIGHT}>
      {(width) => (
        <g className={isSpared(view.file.outcome) ? 'tone-skipped summary-spared' : 'tone-accent'}>
          {top > 0 && <BinarySearch view={view} width={width} />}
          <g transform={`translate(0 ${top})`}>
            <Lanes view={view} width={width} />
          </g>
        </g>
      )}
    </Picture>
  );
}

function Explanation({ view }: { view: LookupView }): ReactElement {
  return (
    <Why question="Why a summary?">
      <p>
        An SSTable is a file of rows that never changes. Its index lists every partition key, sorted by the key’s hash,
        the token. The index is too large to keep in memory, and its entries differ in length, so it cannot be searched
        by halving.
      </p>
      <p>
        The summary keeps one key in {formatCount(view.full.minInterval)} (<code>min_index_interval</code>), like the
        guide words at the top of a dictionary’s pages. Halving finds the page, and a short scan finds the word.
      </p>
      <p>
        Each sampling level below 128 drops one more sample from every run of 128, in an order that keeps the gaps even.
        Every key is still found, by a longer scan. When memory is short, Cassandra thins the summaries of the files it
        reads least.
      </p>
    </Why>
  );
}

function TableSummaries({ table }: { table: Table }): ReactElement | null {
  const { events, node, focus, actions, busy } = usePanel();
  const traced = tracedIn(events, table.id, node, focus);
  const [chosen, setChosen] = useState(traced.start);
  const [level, setLevel] = useState<number>();
  const [typed, setTyped] = useState<string>();
  const args = { tableId: table.id, node, ...chosen, level };
  const { data: view, error } = useInspect('summary-lookup', args);
  if (error) return <Note tone="tombstone">{error}</Note>;
  if (view === undefined) return null;
  if (view === null) {
    return (
      <>
        <EmptyState example={EXAMPLE}>
          A summary helps to find a key in an SSTable, a file on disk, and {table.name}{' '}
          {table.generated ? 'is made up on request, so it has no files' : 'has no files yet'}.
        </EmptyState>
        {!table.generated && (
          <Controls>
            <Button
              disabled={busy}
              onClick={() =>
                void actions.run(`nodetool flush ${table.keyspace} ${table.name}`, { keepSelection: true })
              }
            >
              Flush {table.name} to a file
            </Button>
          </Controls>
        )}
      </>
    );
  }

  const { file, files, otherKey, absentKey } = view;
  const lookUp = (key: string): void => {
    setChosen({ key, generation: file.generation });
    setTyped(undefined);
  };
  const lookUpTyped = (): void =>
    setChosen({ key: typed?.trim() ?? view.key.text, generation: level === undefined ? undefined : file.generation });
  const showFile = (generation: number): void => {
    setChosen({ key: view.key.text, generation });
    setLevel(undefined);
  };
  return (
    <>
      <Sentence view={view} traced={traced} isTraced={traced.start.key === (chosen.key && view.key.text)} />
      <LookupPicture view={view} />
      <Controls>
        <TextField label="Key" size={14} value={typed ?? view.key.text} onChange={setTyped} onEnter={lookUpTyped} />
        <Button onClick={lookUpTyped}>Look up</Button>
        <Button kind="quiet" onClick={() => lookUp(otherKey)}>
          Another key
        </Button>
        {absentKey !== null && (
          <Button kind="quiet" onClick={() => lookUp(absentKey)}>
            An absent key
          </Button>
        )}
        {files.length > 1 && (
          <Select
            label="File"
            value={file.generation}
            options={files.map((each) => ({
              value: each.generation,
              label: `${each.name}: ${OUTCOMES[each.outcome]}`,
            }))}
            onChange={showFile}
          />
        )}
      </Controls>
      {view.keyError !== null && (
        <Note tone="tombstone">
          <span role="alert">
            That is not a key of {table.name}. {view.keyError}
          </span>
        </Note>
      )}
      {view.full.entries > 1 ? (
        <SamplingLevel view={view} table={table} level={level ?? file.level} onLevel={setLevel} />
      ) : (
        <Note>
          <p className="summary-offer">
            A summary takes one key in {formatCount(view.full.minInterval)}, so it earns its keep in larger files.
          </p>
          <Button disabled={busy} onClick={() => void actions.run(EXAMPLE)}>
            Try it on 20,000 keys
          </Button>
        </Note>
      )}
      <Budget />
      <Legend items={LEGEND} />
      <Explanation view={view} />
    </>
  );
}

export default function Body(): ReactElement {
  const { table, result, pageIndex, node, focus } = usePanel();
  if (!table)
    return (
      <EmptyState example={EXAMPLE}>
        A summary helps to find a key in a table’s files, and there is no table yet.
      </EmptyState>
    );
  return <TableSummaries key={[table.id, result?.id, pageIndex, node, focus?.generation].join()} table={table} />;
}
