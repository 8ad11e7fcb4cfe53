import { type ReactElement, useState } from 'react';
import type { FilterView, Place } from '../../../worker-engine/trace/views';
import {
  Badge,
  Button,
  clip,
  Controls,
  EmptyState,
  eventsOf,
  formatCount,
  Lead,
  Legend,
  Note,
  plural,
  Section,
  Select,
  spansMeet,
  useHoveredRow,
  useHoveredSpan,
  useInspect,
  usePanel,
  Why,
} from '../kit';
import { SLICES_EXAMPLE } from '../reads/example';
import { type Read, readIn, tupleText } from '../reads/read';
import { RowFunnel } from '../reads/row-funnel';
import { Searched } from '../reads/searched';
import { Lanes } from './lanes';
import { Overview, RowIndexBlocks } from './overview';
import { partitionsIn, placesIn, type TracedPartition } from './partition';
import './slices.css';
import { Versions } from './versions';

const WINDOW = 12;

function Sentence({ read, filter }: { read: Read; filter: FilterView }): ReactElement {
  const { partitions, rowsRead, rowsKept, rowsFiltered } = read.closed.counts;
  const gone = read.rowsGone;
  const what = read.plan.distinct
    ? 'the key'
    : filter.cql === ''
      ? 'every row'
      : plural(filter.sliceCount, filter.kind === 'names' ? 'named row' : 'slice');
  const drops = [
    gone > 0 && `${formatCount(gone)} deleted or expired`,
    rowsFiltered > 0 && `${formatCount(rowsFiltered)} filtered out`,
  ].filter(Boolean);
  const one = read.plan.command.partitions.kind === 'range' ? 'the one partition that it met' : 'one partition';
  return (
    <Lead>
      The query asked for <strong>{what}</strong> of{' '}
      {partitions === 1 ? one : `${filter.cql === '' ? '' : 'each of '}${plural(partitions, 'partition')}`}
      {filter.reversed && ', backwards'}. It read <strong>{plural(rowsRead + gone, 'row')}</strong>
      {drops.length > 0 && ` (${drops.join(', ')})`} and {read.plan.groupBy ? 'counted' : 'returned'}{' '}
      <strong>{formatCount(read.plan.groupBy ? rowsKept : read.returned)}</strong>.
    </Lead>
  );
}

/** The relations as they were typed, and the filter that they became. */
function FilterText({ read, filter }: { read: Read; filter: FilterView }): ReactElement {
  const { result } = usePanel();
  const [hovered, hover] = useHoveredSpan();
  const spans = [...new Map(read.plan.clusteringSpans.map(({ span }) => [span.start, span])).values()];
  return (
    <p className="slice-filter" data-testid="filter">
      {spans.map((span) => (
        <code
          key={span.start}
          tabIndex={0}
          className={spansMeet(span, hovered) ? 'lit' : ''}
          onPointerEnter={() => hover(span)}
          onPointerLeave={() => hover(null)}
          onFocus={() => hover(span)}
          onBlur={() => hover(null)}
        >
          {clip(result?.text.slice(span.start, span.end) ?? '', 80)}
        </code>
      ))}
      {spans.length > 0 && <span className="soft">became a</span>}
      <Badge tone="clustering">
        {filter.reversed && 'reversed '}
        {filter.kind === 'names' ? 'names filter' : 'slice filter'}
      </Badge>
      {filter.cql === '' ? (
        <span className="soft">over the whole partition</span>
      ) : (
        <code>{clip(filter.cql, 200)}</code>
      )}
    </p>
  );
}

function Partition({ read, partition }: { read: Read; partition: TracedPartition }): ReactElement {
  const { events, node, table: inView, actions } = usePanel();
  const { filter, merge, verdicts, key, keyPlace } = partition;
  const entry = filter.reversed ? filter.slices.at(-1)?.to : filter.slices.at(0)?.from;
  const firstKept =
    read.closed.counts.rowsFiltered > WINDOW
      ? [...verdicts].find(([, { verdict }]) => verdict === 'kept')?.[0]
      : undefined;
  const [from, moveTo] = useState<number | Place>(firstKept ?? entry ?? 0);
  const [selected, select] = useState<Place | null>(null);
  const { keyspace, table } = read.plan;
  const request = {
    keyspace,
    table,
    node,
    key: keyPlace,
    places: placesIn(partition),
    from,
    reversed: filter.reversed,
    count: WINDOW,
  };
  const { data: axis, error } = useInspect('partition-axis', request);
  if (error) return <Note tone="tombstone">{error}</Note>;
  if (axis === undefined) return <p className="soft">Laying out the partition…</p>;
  if (axis === null) {
    const isGenerated = inView?.generated && inView.name === table;
    return (
      <Note>
        {isGenerated
          ? `${table} is made up on request, so no partition of it is stored.`
          : 'This table is no longer stored here.'}
      </Note>
    );
  }

  const step = merge?.steps.find(({ place }) => place === selected);
  const wide = eventsOf(events, 'sstable-rows', node).filter((rows) => rows.blocks > 0 && rows.key.token === key.token);
  const hasChanged = merge?.sources.some(({ name }) => !axis.sources.includes(name));
  return (
    <>
      {hasChanged && (
        <Note>
          A flush or compaction has moved these rows since.{' '}
          <Button onClick={() => void actions.rerun()}>Run it again</Button>
        </Note>
      )}
      {axis.total > WINDOW && <Overview partition={partition} axis={axis} onMove={moveTo} />}
      {axis.total > 0 ? (
        <Lanes read={read} partition={partition} axis={axis} selected={selected} onSelect={select} />
      ) : (
        <Note>This partition holds no rows{merge?.statics.length ? ', only static cells' : ''}.</Note>
      )}
      {axis.total > WINDOW && (
        <Controls>
          <Button disabled={axis.first === 0} onClick={() => moveTo(axis.first - WINDOW)}>
            Earlier rows
          </Button>
          <Button disabled={axis.first + WINDOW >= axis.total} onClick={() => moveTo(axis.first + WINDOW)}>
            Later rows
          </Button>
          {filter.slices.length > 0 && (
            <Button onClick={() => moveTo(merge?.last ?? filter.slices[filter.slices.length - 1].to)}>
              Where the read ended
            </Button>
          )}
        </Controls>
      )}
      {merge && step && (
        <Section title={`Versions of row ${clip(tupleText(step.position.values), 40)}`}>
          <Versions step={step} merge={merge} judged={verdicts.get(step.place)} withTimestamps />
        </Section>
      )}
      {merge && merge.statics.length > 0 && (
        <Section title="Static cells, shared by every row">
          <Versions step={{ rows: merge.statics }} merge={merge} />
        </Section>
      )}
      {wide.length > 0 && (
        <Section title="Row index">
          <RowIndexBlocks files={[...new Map(wide.toReversed().map((rows) => [rows.file, rows])).values()]} />
        </Section>
      )}
    </>
  );
}

const dot = (fill: string): ReactElement => (
  <circle cx={7} cy={6} r={4} fill={fill} stroke="var(--tone)" strokeWidth={2} />
);

function Slices({ read, partitions }: { read: Read; partitions: readonly TracedPartition[] }): ReactElement {
  const firstWithResult = partitions.findIndex(({ verdicts }) =>
    [...verdicts.values()].some(({ verdict }) => verdict === 'kept'),
  );
  const [chosen, choose] = useState(Math.max(0, firstWithResult));
  const [hovered] = useHoveredRow();
  const pointedAt = partitions.findIndex(({ key }) => key.text === hovered?.key);
  if (pointedAt >= 0 && pointedAt !== chosen) choose(pointedAt);
  const partition = partitions[chosen];
  const options = partitions.map(({ key }, value) => ({ value, label: clip(key.text, 28) }));
  return (
    <>
      <Sentence
        read={read}
        filter={read.fetches.length === 1 && partitions.length === 1 ? partition.filter : read.plan.command.filter}
      />
      <FilterText read={read} filter={partition.filter} />
      {read.closed.counts.rowsFiltered > 0 && <RowFunnel read={read} />}
      <Section
        title="Inside the partition"
        aside={
          partitions.length > 1 ? (
            <Select label="Key" value={chosen} options={options} onChange={choose} />
          ) : (
            <Badge tone="partition">key {clip(partition.key.text, 40)}</Badge>
          )
        }
      >
        <Partition key={partition.keyPlace} read={read} partition={partition} />
      </Section>
      <Legend
        items={[
          { label: 'bound included', tone: 'clustering', shape: dot('var(--tone)') },
          { label: 'not included', tone: 'clustering', shape: dot('none') },
          { label: 'winning version', tone: 'live' },
          { label: 'read, not used' },
          { label: 'tombstone', tone: 'tombstone' },
          { label: 'expired', tone: 'expired' },
          { label: 'not read', tone: 'skipped' },
        ]}
      />
      <Why question="Why slices?">
        <p>
          Rows are stored sorted by their clustering columns, so a WHERE clause on those columns is one or more
          stretches of that order. The read jumps to each and walks it, forwards or backwards. A condition on any other
          column can only be tested row by row, which is what ALLOW FILTERING agrees to.
        </p>
        <p>
          Each source may hold its own version of a row. Cell by cell, the latest timestamp wins, and a tombstone hides
          all that is older. Click a row to see its versions.
        </p>
      </Why>
    </>
  );
}

export default function SlicesPanel(): ReactElement {
  const { events, node, result, page, pageIndex } = usePanel();
  const read = readIn(page);
  const partitions = read ? partitionsIn(events, read, node) : [];
  if (read && partitions.length > 0)
    return <Slices key={`${result?.id} ${pageIndex} ${node}`} read={read} partitions={partitions} />;
  if (eventsOf(events, 'shard-searched').length > 0) return <Searched />;
  return (
    <EmptyState example={SLICES_EXAMPLE}>
      {read
        ? 'This query found no stored partition to look inside.'
        : `This panel shows which rows of a partition a SELECT reads${page?.trace ? ', and the selected statement read none' : ''}.`}
    </EmptyState>
  );
}
