import type { ReactElement } from 'react';
import type { TraceEvent } from '../../../worker-engine/trace/trace';
import { clip, eventsOf, formatBytes, Lead, plural, type ResultPage, Section, usePanel, Why } from '../kit';
import { type Step, Steps } from './steps';

export function replicaSteps(events: readonly TraceEvent[]): Step[] {
  return eventsOf(events, 'replicas-chosen')
    .slice(0, 1)
    .map(({ replicas, consistency, required }) => ({
      name: replicas.length === 1 ? `Replica: node ${replicas[0]}` : `Replicas: nodes ${replicas.join(', ')}`,
      fact: `${consistency} waits for ${plural(required, 'answer')}`,
      panel: 'ring',
    }));
}

function stepOf(event: TraceEvent): Step[] {
  const files = (list: readonly { sstable: string; bytes: number }[]): string =>
    list.map(({ sstable, bytes }) => `${sstable} (${formatBytes(bytes)})`).join(', ') || 'nothing';
  switch (event.type) {
    case 'commit-log-append':
      return [
        {
          name: 'Commit log',
          fact: event.saved
            ? 'One record was appended, and saved before the answer.'
            : 'One record, though this database lives only in memory and saves none.',
          panel: 'storage',
        },
      ];
    case 'memtable-write':
      return [
        {
          name: `Memtable of ${event.table}`,
          fact: `Partition ${clip(event.key.text, 60)} took the write. The memtable now holds ${plural(event.partitions, 'partition')}, about ${formatBytes(event.bytes)}.`,
          panel: 'storage',
        },
      ];
    case 'index-write':
      return [
        {
          name: `Index ${event.index}`,
          fact: `It gained ${clip(event.terms.join(', '), 160) || 'no term'}.`,
          panel: 'postings',
        },
      ];
    case 'row-cache':
      return [{ name: 'Row cache', fact: 'The cached head of the partition was thrown away.', panel: 'storage' }];
    case 'flush':
      return [
        { name: `Flush of ${event.table}`, fact: `The memtable became ${files(event.outputs)}.`, panel: 'storage' },
      ];
    case 'compaction':
      return [
        {
          name: `Compaction of ${event.table}`,
          fact: `${files(event.inputs)} became ${files(event.outputs)}: ${event.cause}.`,
          panel: 'storage',
        },
      ];
    default:
      return [];
  }
}

const MOST_STEPS = 8;

export const writeSteps = (events: readonly TraceEvent[], node: number): Step[] =>
  events.filter((event) => event.node === node).flatMap(stepOf);

/** Whether it was a conditional write whose condition failed. */
export const wasTurnedDown = (page: ResultPage | undefined): boolean =>
  page?.result?.kind === 'rows' && page.result.columns[0]?.name === '[applied]' && page.result.rows[0]?.[0] === '\0';

export function WritePath(): ReactElement {
  const { events, node, page } = usePanel();
  const isTurnedDown = wasTurnedDown(page);
  const steps = writeSteps(events, node);
  const writes = eventsOf(events, 'memtable-write', node).length > 0;
  const readFirst = eventsOf(events, 'table-read', node).length > 0;
  const before =
    isTurnedDown || (readFirst && writes)
      ? [{ name: 'Read', fact: 'This write needs what is stored now, so it reads first.', panel: 'slices' }]
      : [];
  return (
    <>
      <Lead>
        {isTurnedDown ? (
          'The condition was tested against what is stored, and failed, so nothing was written.'
        ) : writes ? (
          <>
            The write went to the <strong>commit log</strong> and then to the <strong>memtable</strong>.{' '}
            {readFirst ? 'Unlike most, it had to read first.' : 'Nothing was read, and no file was changed in place.'}
          </>
        ) : (
          'This worked on whole SSTables. A file is never changed: it is only written, replaced or dropped.'
        )}
      </Lead>
      <Section
        title="Write path"
        aside={steps.length > MOST_STEPS && <span className="soft">the first {MOST_STEPS} steps</span>}
      >
        <Steps downwards steps={[...replicaSteps(events), ...before, ...steps.slice(0, MOST_STEPS)]} />
      </Section>
      <Why question="Why are writes so cheap?">
        <p>
          A write does not look for the old row. It is appended to the log, for safety, and put in a sorted table in
          memory. An UPDATE, an INSERT and a DELETE are all just new facts with a timestamp.
        </p>
        <p>The price is paid by reads, which must merge the facts from every place that holds some.</p>
      </Why>
    </>
  );
}
