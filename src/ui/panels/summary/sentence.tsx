import type { ReactElement } from 'react';
import type { LookupView } from '../../../worker-engine/inspect/summary-lookup';
import type { IndexSearch } from '../../../worker-engine/trace/sstable-events';
import { clip, formatCount, Lead, plural } from '../kit';
import type { Traced } from './traced';

const entries = (count: number): ReactElement => <strong>{plural(count, 'index entry', 'index entries')}</strong>;

/** What the request did, where that is not the search in the picture. */
function departure(view: LookupView, traced: Traced, key: ReactElement): ReactElement | null {
  const { name, generation } = view.file;
  if (traced.start.key === view.key.text) {
    if (traced.skipped.includes(name)) return <>This read skipped {name} by its statistics. </>;
    const lookup = traced.lookups.find((event) => event.generation === generation);
    return lookup?.outcome === 'key-cache' ? (
      <>This read found {key} in the key cache, and needed no summary. </>
    ) : null;
  }
  const scan = traced.scans.find((event) => event.generation === generation);
  if (!scan || scan.outsideKeyRange) return null;
  if (!scan.search) return <>This scan read {name} from its first key, and needed no summary. </>;
  return (
    <>
      This scan found its place in {name} by the summary, stepping over {entries(scan.search.entriesScanned)}.{' '}
    </>
  );
}

function finding({ file }: LookupView, search: IndexSearch, key: ReactElement, isFact: boolean): ReactElement {
  const scanned = entries(search.entriesScanned);
  const narrowed = Math.min(search.effectiveInterval, file.partitions - search.ordinal);
  switch (file.outcome) {
    case 'outside-key-range':
      return (
        <>
          {key} sorts outside the keys of {file.name}, so the file is skipped unread.
        </>
      );
    case 'bloom-filter':
      return (
        <>
          The bloom filter of {file.name} rules out {key}, which spares a scan of {scanned}.
        </>
      );
    case 'false-positive':
      return (
        <>
          {key} is not in {file.name}, but its bloom filter cannot tell, so {scanned} {isFact ? 'were' : 'are'} scanned
          for nothing.
        </>
      );
    case 'found':
      if (search.summaryEntries === 1) {
        return (
          <>
            With only <strong>{plural(file.partitions, 'key')}</strong>, {file.name} has one summary entry, and a scan
            of {scanned} from there {isFact ? 'found' : 'finds'} {key}.
          </>
        );
      }
      return (
        <>
          The summary {isFact ? 'narrowed' : 'narrows'} the <strong>{plural(file.partitions, 'key')}</strong> of{' '}
          {file.name} to <strong>{formatCount(narrowed)}</strong>, and a scan of {scanned} {isFact ? 'found' : 'finds'}{' '}
          {key}.
        </>
      );
  }
}

/** It speaks in the past of what the trace holds, and in the present of a look-up that was only tried here. */
export function Sentence({ view, traced }: { view: LookupView; traced: Traced }): ReactElement {
  const key = <code className="summary-key">{clip(view.key.text, 40)}</code>;
  const isTracedKey = traced.start.key === view.key.text;
  const lookup = isTracedKey ? traced.lookups.find((event) => event.generation === view.file.generation) : undefined;
  const fact = lookup?.search?.samplingLevel === view.shown.level ? lookup.search : null;
  const turnedAway = traced.lookups.filter(
    ({ outcome }) => outcome === 'bloom-filter' || outcome === 'outside-key-range',
  );
  const skipped = turnedAway.length + traced.skipped.length;
  const files = traced.lookups.length + traced.skipped.length;
  const isAtOtherLevel = !fact && (view.shown.level !== view.file.level || Boolean(lookup?.search));
  const aside = isAtOtherLevel ? null : departure(view, traced, key);
  return (
    <Lead>
      {isAtOtherLevel && (
        <>
          At sampling level <strong>{view.shown.level}</strong>:{' '}
        </>
      )}
      {!isAtOtherLevel && isTracedKey && skipped > 0 && files > 1 && (
        <>
          <strong>
            {skipped} of {files}
          </strong>{' '}
          SSTables {skipped === 1 ? 'was' : 'were'} skipped.{' '}
        </>
      )}
      {aside}
      {aside && 'A look-up goes like this. '}
      {finding(view, fact ?? view.search, key, fact !== null)}
    </Lead>
  );
}
