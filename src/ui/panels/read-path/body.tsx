import { type ReactElement, useState } from 'react';
import {
  clip,
  EmptyState,
  eventsOf,
  formatCount,
  Lead,
  Legend,
  plural,
  Section,
  Select,
  shortToken,
  useHoveredRow,
  usePanel,
  Why,
} from '../kit';
import { READ_PATH_EXAMPLE } from '../reads/example';
import { type Read, readIn, resultNoun } from '../reads/read';
import { RowFunnel } from '../reads/row-funnel';
import { Searched } from '../reads/searched';
import { Gates } from './gates';
import './read-path.css';
import { type Step, Steps } from './steps';
import { type Visit, visitsIn } from './tracks';
import { replicaSteps, wasTurnedDown, WritePath, writeSteps } from './write-path';

const CACHE_FACTS = {
  hit: 'had the answer',
  filled: 'missed, and was filled',
  miss: 'missed',
  'not-covered': 'held too little',
  invalidated: 'was emptied',
};

function Sentence({ read, visit, cached }: { read: Read; visit: Visit | undefined; cached: boolean }): ReactElement {
  const { counts } = read.closed;
  const files = visit?.tracks.filter(({ source }) => source !== 'memtable') ?? [];
  const skipped = files.filter(({ stop }) => stop).length;
  const returned = <strong>{plural(read.returned, resultNoun(read))}</strong>;
  const rows =
    counts.rowsRead === read.returned ? (
      <>{returned} came back.</>
    ) : (
      <>
        <strong>{plural(counts.rowsRead, 'row')}</strong> {counts.rowsRead === 1 ? 'was' : 'were'} read to return{' '}
        {returned}.
      </>
    );
  if (!visit)
    return (
      <Lead>
        {cached ? 'The row cache answered, so no file was opened.' : 'No stored partition had to be opened.'} {rows}
      </Lead>
    );
  if (files.length === 0) return <Lead>This table has no SSTable yet, so only the memtable was read. {rows}</Lead>;
  if (!visit.key) {
    return (
      <Lead>
        With no partition key to look up, the read{' '}
        <strong>
          scanned {formatCount(files.length - skipped)} of {plural(files.length, 'SSTable')}
        </strong>{' '}
        in token order. {rows}
      </Lead>
    );
  }
  return (
    <Lead>
      {counts.partitions > 1 && `For partition ${clip(visit.key.text, 28)}, `}
      {skipped > 0 ? (
        <>
          <strong>
            {formatCount(skipped)} of {plural(files.length, 'SSTable')}
          </strong>{' '}
          {skipped === 1 ? 'was' : 'were'} skipped without reading any data.
        </>
      ) : (
        <>
          <strong>{plural(files.length, 'SSTable')}</strong> had to be read
          {files.length > 1 && ', and none could be skipped'}.
        </>
      )}{' '}
      {counts.partitions > 1 && `From all ${formatCount(counts.partitions)} partitions, `}
      {rows}
    </Lead>
  );
}

function requestStep({ plan, fetches }: Read): Step {
  const { partitions } = fetches[0]?.command ?? plan.command;
  if (partitions.kind === 'range')
    return {
      name: plan.index ? 'Index query' : 'Range scan',
      fact: clip(partitions.cql, 70) || 'over the whole token ring',
      panel: 'paging',
    };
  if (partitions.keyCount !== 1)
    return { name: plural(partitions.keyCount, 'partition'), fact: clip(partitions.cql, 70), panel: 'paging' };
  const [{ text, token }] = partitions.keys;
  return { name: 'One partition', fact: `${clip(text, 48)} hashes to token ${shortToken(token)}`, panel: 'ring' };
}

function ReadPath({ read }: { read: Read }): ReactElement {
  const { events, node, actions } = usePanel();
  const [hovered] = useHoveredRow();
  const [chosen, choose] = useState(0);
  const visits = visitsIn(events, `${read.plan.keyspace}.${read.plan.table}`, node);
  const visit = visits.find(({ key }) => key && key.text === hovered?.key) ?? visits.at(chosen) ?? visits.at(0);
  const [cache] = eventsOf(events, 'row-cache', node);
  const [candidates] = eventsOf(events, 'index-candidates', node);
  const steps = [requestStep(read), ...replicaSteps(events)];
  if (read.plan.index)
    steps.push({
      name: 'Index',
      fact: `${read.plan.index} named ${plural(candidates?.partitions ?? 0, 'partition')}`,
      panel: 'postings',
    });
  if (cache) steps.push({ name: 'Row cache', fact: CACHE_FACTS[cache.outcome], panel: 'storage' });
  const options = visits.map(({ key }, value) => ({
    value,
    label: key ? clip(key.text, 28) : `sub-page ${value + 1}`,
  }));
  return (
    <>
      <Sentence read={read} visit={visit} cached={cache?.outcome === 'hit'} />
      <Steps steps={steps} />
      <Section
        title="Where it looked"
        aside={
          visit &&
          visits.length > 1 && (
            <Select
              label={visit.key ? 'Partition' : 'Request'}
              value={visits.indexOf(visit)}
              options={options}
              onChange={choose}
            />
          )
        }
      >
        {visit && <Gates tracks={visit.tracks} />}
        <RowFunnel read={read} onOpen={actions.openPanel} />
      </Section>
      <Legend
        items={[
          { label: 'read', tone: 'accent', shape: 'line' },
          { label: 'skipped here', shape: <path className="stroke" d="M4 3l6 6m0 -6l-6 6" /> },
          { label: 'live rows', tone: 'live', shape: 'solid' },
          { label: 'deleted or expired', tone: 'tombstone' },
          { label: 'filtered out', tone: 'skipped' },
        ]}
      />
      <Why question="Why so many places?">
        <p>
          Cassandra never changes a file. Each flush writes a new SSTable, so one partition may have a piece in the
          memtable and in any of them, and a read must merge all the pieces.
        </p>
        <p>
          Opening a file is the costly part. So each gate is a cheap chance to prove that a file cannot matter, and only
          the files that pass them all are read.
        </p>
      </Why>
    </>
  );
}

export default function ReadPathPanel(): ReactElement {
  const { events, node, result, page, pageIndex } = usePanel();
  const read = readIn(page);
  if (read) return <ReadPath key={`${result?.id} ${pageIndex}`} read={read} />;
  if (eventsOf(events, 'shard-searched').length > 0) return <Searched />;
  if (writeSteps(events, node).length > 0 || wasTurnedDown(page)) return <WritePath />;
  return (
    <EmptyState example={READ_PATH_EXAMPLE}>
      This panel follows a read or a write through storage
      {(page?.trace || page?.error) && `, and the selected statement ${page.error ? 'failed' : 'made neither'}`}.
    </EmptyState>
  );
}
