import type { ReactElement } from 'react';
import type { LookupView } from '../../../worker-engine/inspect/summary-lookup';
import type { IndexSearch } from '../../../worker-engine/trace/sstable-events';
import { clip, formatCount, Lead, plural } from '../kit';
import { isSpared } from './outcome';
import type { Traced } from './traced';

const entries = (count: number): ReactElement => <strong>{plural(count, 'index entry', 'index entries')}</strong>;
const fileOf = ({ file }: LookupView): ReactElement => <span className="summary-file">file {file.name}</span>;
const keyOf = ({ key }: LookupView): ReactElement => <code className="summary-key">{clip(key.text, 40)}</code>;

interface FindingProps {
  readonly view: LookupView;
  /** From the trace. Without it the look-up was only tried here, and is told in the present. */
  readonly fact?: IndexSearch | null;
  /** Words that open the sentence, up to a comma. */
  readonly opening?: ReactElement | string;
}

function Finding({ view, fact, opening }: FindingProps): ReactElement {
  const search = fact ?? view.search;
  const { outcome, partitions } = view.file;
  const [key, file, scanned] = [keyOf(view), fileOf(view), entries(search.entriesScanned)];
  const keys = <strong>{plural(partitions, 'key')}</strong>;
  const the = opening ? <>{opening}, the</> : 'The';
  const finds = fact ? 'found' : 'finds';
  if (outcome === 'outside-key-range')
    return (
      <>
        {the} key {key} sorts outside {file}, which is skipped unread.
      </>
    );
  if (outcome === 'bloom-filter')
    return (
      <>
        {the} bloom filter of {file} rules out {key}, which spares a scan of {scanned}.
      </>
    );
  if (outcome === 'false-positive') {
    return (
      <>
        {the} key {key} is not in {file}, but no bloom filter rules it out, at the cost of a scan of {scanned}.
      </>
    );
  }
  if (search.summaryEntries === 1) {
    return (
      <>
        {the} summary has one entry for the {keys} of {file}, and a scan of {scanned} from there {finds} {key}.
      </>
    );
  }
  const narrowed = formatCount(Math.min(search.effectiveInterval, partitions - search.ordinal));
  return (
    <>
      {the} summary {fact ? 'narrowed' : 'narrows'} the {keys} of {file} to <strong>{narrowed}</strong>, and a scan of{' '}
      {scanned} {finds} {key}.
    </>
  );
}

function ofLookup(view: LookupView, { lookups, skipped }: Traced): ReactElement {
  const lookup = lookups.find((event) => event.generation === view.file.generation);
  if (lookup?.outcome === 'key-cache') {
    return (
      <>
        This read found {keyOf(view)} in the key cache. <Finding view={view} opening="Without the cache" />
      </>
    );
  }
  if (skipped.includes(view.file.name)) {
    return (
      <>
        This read skipped {fileOf(view)} by its statistics. <Finding view={view} opening="Otherwise" />
      </>
    );
  }
  const unread = skipped.length + lookups.filter(({ outcome }) => isSpared(outcome)).length;
  const files = skipped.length + lookups.length;
  return (
    <>
      {unread > 0 && files > 1 && (
        <>
          <strong>
            {unread} of {files}
          </strong>{' '}
          SSTables {unread === 1 ? 'was' : 'were'} skipped.{' '}
        </>
      )}
      <Finding view={view} fact={lookup?.search} />
    </>
  );
}

function ofScan(view: LookupView, search: IndexSearch | null): ReactElement {
  if (!search) {
    return (
      <>
        This scan read {fileOf(view)} from its start, and needed no summary.{' '}
        <Finding view={view} opening="For one key" />
      </>
    );
  }
  return (
    <>
      This read began in the middle of {fileOf(view)}. From the nearest summary entry, a scan of{' '}
      {entries(search.entriesScanned + 1)} reached its first key, {keyOf(view)}.
    </>
  );
}

/** `isTraced` says that the key in view is still the one that the selected request led to. */
export function Sentence({
  view,
  traced,
  isTraced,
}: {
  view: LookupView;
  traced: Traced;
  isTraced: boolean;
}): ReactElement {
  const inFile = ({ generation }: { generation: number }): boolean => generation === view.file.generation;
  const scan = isTraced && traced.start.key === undefined ? traced.scans.find(inFile) : undefined;
  const tracedLevel = isTraced ? (traced.lookups.find(inFile) ?? scan)?.search?.samplingLevel : undefined;
  if (view.shown.level !== (tracedLevel ?? view.file.level)) {
    return (
      <Lead>
        <Finding
          view={view}
          opening={
            <>
              At sampling level <strong>{view.shown.level}</strong>
            </>
          }
        />
      </Lead>
    );
  }
  if (scan && !scan.outsideKeyRange) return <Lead>{ofScan(view, scan.search)}</Lead>;
  return <Lead>{isTraced && traced.start.key !== undefined ? ofLookup(view, traced) : <Finding view={view} />}</Lead>;
}
