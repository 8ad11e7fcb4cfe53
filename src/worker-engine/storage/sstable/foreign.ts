/** SSTables from outside: sorting loose files into SSTables, and making each one that we can open. */
import { CqlError, invalid } from '../../../cql/errors';
import { type Pacer, type Task, wait } from '../../host/task';
import { DEFAULT_TABLE_OPTIONS } from '../../schema/defaults';
import type { Components } from '../contracts';
import { ChunkWriter } from './chunk-writer';
import { type CompressionInfo, LZ4_COMPRESSOR } from './chunks';
import { ComponentFiles } from './component-files';
import { DamagedFile } from './damage';
import { loadDecompressor } from './decompressors';
import { Component, type Descriptor, READABLE_VERSIONS, tableOfContents } from './descriptor';
import { BASE_SAMPLING_LEVEL, Sampling } from './downsampling';
import { tableFromHeaders } from './header-table';
import { pagesOf } from './input';
import { buildSummary } from './resample';
import { openSSTable, type SSTable } from './sstable';
import { readStatistics } from './statistics-file';
import { writeSummary } from './summary';
import { verifyDigest } from './verify';

/** The files that share a prefix. Index components of other databases are left out: ours are built afresh. */
export interface ForeignSSTable {
  readonly descriptor: Descriptor;
  /** Paths by component. */
  readonly paths: ReadonlyMap<string, string>;
}

const KNOWN_COMPONENTS: readonly string[] = Object.values(Component);
const FILE_NAME = /^(.*\b([a-z]{2})-(\w+)-(big|bti)-)([^/\\]+)$/;
const CASSANDRA_2_DATA = /\b([a-l][a-z])-\d+-Data\.db$/;
/** Hidden folders hold the SSTables of secondary indexes, and a Mac's zips have shadow files. */
const HIDDEN = /(^|[/\\])(\.[^./\\]|__MACOSX)/;

const unreadableVersion = (path: string, version: string): CqlError =>
  invalid(`${path} is in version ${version} of the SSTable format, which Cassette does not read.`, {
    hint: `It reads ${READABLE_VERSIONS.join(', ')}. nodetool upgradesstables, on a newer Cassandra, rewrites old files.`,
  });

/** `root` is the folder that was asked for, which may itself be hidden. */
export function groupFiles(paths: readonly string[], root = ''): ForeignSSTable[] {
  const groups = new Map<string, { descriptor: Descriptor; paths: Map<string, string> }>();
  for (const path of paths.toSorted((a, b) => a.localeCompare(b, 'en', { numeric: true }))) {
    if (HIDDEN.test(path.slice(path.indexOf(root) + root.length))) continue;
    const old = CASSANDRA_2_DATA.exec(path);
    if (old) throw unreadableVersion(path, old[1]);
    const [, prefix, version, id, format, component] = FILE_NAME.exec(path) ?? [];
    if (format === 'bti') {
      throw invalid(`${path} is in the BTI format, which Cassette does not read.`, {
        hint: 'BTI files are indexed by tries, and Cassette has only the BIG format. Set sstable.selected_format to big in cassandra.yaml, and run nodetool upgradesstables -a.',
      });
    }
    if (!KNOWN_COMPONENTS.includes(component)) continue;
    if (!READABLE_VERSIONS.includes(version)) throw unreadableVersion(path, version);
    const descriptor = { version, generation: /^\d{1,15}$/.test(id) ? Number(id) : 0, prefix };
    const group = groups.get(prefix) ?? { descriptor, paths: new Map<string, string>() };
    groups.set(prefix, group);
    group.paths.set(component, path);
  }
  return [...groups.values()];
}

/** Index.db counts uncompressed bytes, so Data.db can change its compressor and leave the rest as it is. */
function* repackAsLz4(files: ComponentFiles, info: CompressionInfo, pacer: Pacer): Task<Components> {
  const decompress = yield* wait(loadDecompressor(info.compressor));
  if (!decompress) {
    throw invalid(`${files.name(Component.data)} is compressed by ${info.compressor}, which Cassette does not have.`, {
      hint: 'It reads LZ4, Snappy, Deflate, Zstd and uncompressed files.',
    });
  }
  const chunks = files.dataChunks(() => decompress);
  const writer = new ChunkWriter(DEFAULT_TABLE_OPTIONS.compression, files.features);
  for (let index = 0; index * chunks.chunkSize < chunks.length; index++) {
    if (pacer.overdue()) yield;
    writer.out.array(chunks.chunk(index));
    writer.drain();
  }
  return writer.finish();
}

/** Fills in `components`, which is then what we would store. Errors name the files as they are named outside. */
export function* openForeign(descriptor: Descriptor, components: Components, pacer: Pacer): Task<SSTable> {
  const files = new ComponentFiles(descriptor, components);
  // First, because with another partitioner all else would look damaged.
  const { header } = readStatistics(files.input(Component.statistics), files.features);
  try {
    tableFromHeaders([header], '', '');
  } catch (error) {
    if (!(error instanceof CqlError)) throw error;
    throw new DamagedFile(files.name(Component.statistics), 'its header names a type that cannot be read');
  }
  if (!files.has(Component.compression) && !files.has(Component.checksums) && files.lists(Component.compression)) {
    throw files.damaged(Component.compression, 'it is missing');
  }
  const info = files.compression();
  if (info && info.compressor !== LZ4_COMPRESSOR) {
    yield* verifyDigest(files, pacer);
    for (const [name, bytes] of yield* repackAsLz4(files, info, pacer)) components.set(name, bytes);
  }
  if (!files.has(Component.summary)) {
    const sampling = new Sampling(BASE_SAMPLING_LEVEL, DEFAULT_TABLE_OPTIONS.min_index_interval);
    const index = pagesOf(files.bytes(Component.index), files.name(Component.index));
    components.set(Component.summary, writeSummary(yield* buildSummary(index, sampling, pacer)));
  }
  components.set(Component.contents, tableOfContents(components));
  return openSSTable(descriptor, components);
}
