/** An SSTable is several files that share a prefix: in `nb-3-big-Data.db`, a version, a generation and a format. */
import { fromText, toArray } from '../../../cql/bytes';
import type { Components } from '../contracts';

export interface Descriptor {
  /** We write `nb`. An imported file keeps its own. */
  readonly version: string;
  readonly generation: number;
  /** For files that are not yet ours: their path up to the component, by which errors name them. */
  readonly prefix?: string;
}

export const WRITTEN_VERSION = 'nb';
export const READABLE_VERSIONS: readonly string[] = ['mc', 'md', 'me', 'na', 'nb', 'oa'];

export const Component = {
  data: 'Data.db',
  index: 'Index.db',
  summary: 'Summary.db',
  filter: 'Filter.db',
  statistics: 'Statistics.db',
  compression: 'CompressionInfo.db',
  checksums: 'CRC.db',
  digest: 'Digest.crc32',
  contents: 'TOC.txt',
} as const;

export const shortName = ({ version, generation }: Descriptor): string => `${version}-${generation}`;
export const fileName = (descriptor: Descriptor, component: string): string =>
  (descriptor.prefix ?? `${shortName(descriptor)}-big-`) + component;

/** How the versions differ. The first letter is the major version: m is Cassandra 3, n is 4, o is 5. */
export interface Features {
  /** Before `md`, the recorded clustering bounds could leave out range tombstones. */
  readonly trustedBounds: boolean;
  readonly hostId: boolean;
  /** Statistics.db has checksums and repair fields, chunks may be stored raw, and the filter is in byte order. */
  readonly since4: boolean;
  /** Deletion times are unsigned, and Statistics.db has typed clustering bounds and the key range. */
  readonly since5: boolean;
}

export const featuresOf = (version: string): Features => ({
  trustedBounds: version >= 'md',
  hostId: version === 'me' || version >= 'nb',
  since4: version >= 'na',
  since5: version >= 'oa',
});

export function tableOfContents(components: Components): Uint8Array {
  const names = new Set([...components.keys(), Component.contents]);
  return toArray(fromText([...names].map((name) => `${name}\n`).join('')));
}
