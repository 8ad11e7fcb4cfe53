import type { ReactElement, ReactNode } from 'react';
import type { StorageLayout } from '../../../worker-engine/inspect/storage-layout';
import type { FileView } from '../../../worker-engine/trace/storage-events';
import type { EventOf, TraceEvent } from '../../../worker-engine/trace/trace';
import { eventsOf, formatBytes, Lead, plural } from '../kit';
import { totalBytes } from './files';

const count = (amount: number, noun: string): ReactElement => <strong>{plural(amount, noun)}</strong>;

function filesText(files: readonly FileView[]): ReactNode {
  const bytes = formatBytes(totalBytes(files));
  return (
    <>
      <strong>{files.length === 1 ? files[0].sstable : plural(files.length, 'file')}</strong> ({bytes})
    </>
  );
}

function compacted({
  inputs,
  outputs,
  expired,
  purged,
  keptForGrace,
  keptForOverlap,
}: EventOf<'compaction'>): ReactNode {
  if (inputs[0].sstable === outputs[0]?.sstable)
    return <>Compaction moved {filesText(inputs)} up a level, where it overlaps nothing.</>;
  if (expired.length === inputs.length)
    return <>Compaction dropped {filesText(inputs)} unread, since everything in it had expired.</>;
  return (
    <>
      Compaction {inputs.length === 1 ? 'rewrote' : 'merged'} {filesText(inputs)}
      {outputs.length > 0 ? <> into {filesText(outputs)}</> : ', and nothing was left'}.
      {purged > 0 && <> It purged {count(purged, 'tombstone')}.</>}
      {keptForGrace > 0 && <> It kept {count(keptForGrace, 'tombstone')} whose grace period is not over.</>}
      {keptForOverlap > 0 && <> It kept {count(keptForOverlap, 'tombstone')} that may hide data elsewhere.</>}
    </>
  );
}

interface SentenceProps {
  readonly label: string;
  readonly layout: StorageLayout;
  /** Those of this table and node. */
  readonly events: readonly TraceEvent[];
}

function sentenceFor({ label, layout, events }: SentenceProps): ReactNode {
  const flush = eventsOf(events, 'flush').at(-1);
  const compaction = eventsOf(events, 'compaction').at(-1);
  const { writes } = layout.memtable;
  const files = layout.groups.reduce((total, group) => total + group.files.length, 0);
  const [flushes, compactions] = [eventsOf(events, 'flush'), eventsOf(events, 'compaction')];
  if (flushes.length > 1 || compactions.length > 1) {
    const purged = compactions.reduce((total, event) => total + event.purged, 0);
    return (
      <>
        {flushes.length > 0 && (
          <>
            <strong>{plural(flushes.length, 'flush', 'flushes')}</strong> and{' '}
          </>
        )}
        {count(compactions.length, 'compaction')} left {count(files, 'SSTable')}, writing{' '}
        {formatBytes(totalBytes([...flushes, ...compactions].flatMap(({ outputs }) => outputs)))} on the way
        {purged > 0 && <> and purging {count(purged, 'tombstone')}</>}.
      </>
    );
  }
  if (flush || compaction) {
    return (
      <>
        {flush && (
          <>
            {flush.cause === 'memtable-space' ? 'The memtable was full, so a' : 'The'} flush wrote{' '}
            {count(flush.partitions, 'partition')} to {filesText(flush.outputs)}.{' '}
          </>
        )}
        {compaction && compacted(compaction)}
        {flush && compaction && ` The reason: ${compaction.cause}.`}
      </>
    );
  }
  if (eventsOf(events, 'memtable-write').length > 0 && writes > 0) {
    return (
      <>
        The write went to the commit log and the memtable, and changed no file. The next flush puts{' '}
        {count(writes, 'write')} into a new file, an SSTable.
      </>
    );
  }
  if (writes + files === 0)
    return <>{label} is empty. Insert a row, and it shows up in the commit log and the memtable.</>;
  if (files === 0)
    return (
      <>
        {label} has {count(writes, 'write')} in memory, and no file until it is flushed.
      </>
    );
  return (
    <>
      {label} is stored in {count(files, 'SSTable')},{' '}
      {files === 1 ? 'a sorted file that never changes' : 'sorted files that never change'}
      {writes > 0 ? <>, and {count(writes, 'newer write')} in memory</> : ''}.
      {files + Number(writes > 0) > 1 && ' A read merges them.'}
    </>
  );
}

export const Sentence = (props: SentenceProps): ReactElement => <Lead>{sentenceFor(props)}</Lead>;
