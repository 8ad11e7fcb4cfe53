/** Inside one SSTable: a partition byte by byte, the same as sstabledump prints it, or the file's components. */
import { type ReactElement, useState } from 'react';
import type { FileLayout } from '../../../worker-engine/inspect/storage-layout';
import type { StoredPartition } from '../../../worker-engine/inspect/storage-partition';
import type { StoreAddress } from '../../../worker-engine/inspect/support/store-at';
import {
  Button,
  Controls,
  formatBytes,
  formatCount,
  Note,
  plural,
  Section,
  Segmented,
  Slider,
  useInspect,
} from '../kit';

const VIEWS = [
  { value: 'bytes', label: 'Bytes' },
  { value: 'dump', label: 'sstabledump' },
  { value: 'components', label: 'Components' },
];

const PURPOSES = new Map([
  ['Data.db', 'the rows, sorted by token and clustering'],
  ['Index.db', 'where each partition starts in Data.db'],
  ['Summary.db', 'a sample of Index.db, kept in memory'],
  ['Filter.db', 'a bloom filter: “this key is not here”'],
  ['Statistics.db', 'the columns, and bounds for skipping the file'],
  ['CompressionInfo.db', 'where each compressed chunk starts'],
  ['CRC.db', 'a checksum for each chunk'],
  ['Digest.crc32', 'a checksum of all of Data.db'],
  ['TOC.txt', 'the list of these components'],
]);

function Components({ file }: { file: FileLayout }): ReactElement {
  const bySize = file.components.toSorted((a, b) => b.bytes - a.bytes);
  return (
    <ul className="storage-components plain-list" aria-label={`Components of ${file.name}`}>
      {bySize.map(({ name, bytes }) => (
        <li key={name} className={name === 'Data.db' ? 'tone-live' : 'tone-plain'} title={plural(bytes, 'byte')}>
          <span>
            <code>{name}</code> <span className="soft">{PURPOSES.get(name) ?? 'part of a secondary index'}</span>
          </span>
          <span>{formatBytes(bytes)}</span>
          <svg width="100%" height="4" aria-hidden>
            <rect className="solid" width={`${Math.max(0.5, (100 * bytes) / bySize[0].bytes)}%`} height="4" rx="2" />
          </svg>
        </li>
      ))}
    </ul>
  );
}

const Bytes = ({ partition }: { partition: StoredPartition }): ReactElement => (
  <div className="storage-scroll" role="group" aria-label="The partition’s bytes" tabIndex={0}>
    <table className="storage-bytes">
      <thead>
        <tr>
          <th>At</th>
          <th>Bytes, uncompressed</th>
          <th>Meaning</th>
        </tr>
      </thead>
      <tbody>
        {partition.fields.map(({ offset, length, hex, meaning, tone, startsItem }, at) => (
          <tr key={at} className={`tone-${tone}`} data-starts={startsItem}>
            <td className="code soft">{offset}</td>
            <td className="code">
              <mark>
                {hex.replace(/(\w\w)(?=\w)/g, '$1 ')}
                {hex.replaceAll(' ', '').length < 2 * length && ' …'}
              </mark>
            </td>
            <td>{meaning}</td>
          </tr>
        ))}
      </tbody>
    </table>
  </div>
);

function Partitions({ address, file, view }: FileContentsProps & { view: string }): ReactElement {
  const [place, setPlace] = useState(1);
  const { generation, partitions } = file;
  const { data, error } = useInspect('storage-partition', {
    ...address,
    generation,
    ordinal: place - 1,
  });
  return (
    <>
      {partitions > 1 && (
        <Controls>
          <Slider
            label="Partition"
            min={1}
            max={partitions}
            value={place}
            onChange={setPlace}
            format={(at) => `${formatCount(at)} of ${formatCount(partitions)}`}
          />
          <Button onClick={() => setPlace((place % partitions) + 1)}>Next</Button>
        </Controls>
      )}
      {error && <Note tone="tombstone">{error}</Note>}
      {data && view === 'bytes' && <Bytes partition={data} />}
      {data && view === 'dump' && (
        <pre
          className="code-block storage-scroll"
          role="group"
          aria-label="The partition, as sstabledump prints it"
          tabIndex={0}
        >
          {data.dump}
        </pre>
      )}
      {data?.hasMore && <p className="soft storage-aside">The partition goes on; these are its first rows.</p>}
    </>
  );
}

interface FileContentsProps {
  readonly address: StoreAddress;
  readonly file: FileLayout;
}

export function FileContents({ address, file }: FileContentsProps): ReactElement {
  const [view, setView] = useState('bytes');
  return (
    <Section
      title={`Inside ${file.name}`}
      aside={<Segmented label="View" value={view} options={VIEWS} onChange={setView} />}
    >
      {view === 'components' ? (
        <Components file={file} />
      ) : (
        <Partitions key={file.generation} address={address} file={file} view={view} />
      )}
    </Section>
  );
}
