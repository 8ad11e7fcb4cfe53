/** Memory budgets and sampling levels. Cassandra sets most of these in cassandra.yaml or over JMX. */
import { invalid } from '../../../cql/errors';
import { formatSize, MIB, parseSize } from '../../storage/sizes';
import { BASE_SAMPLING_LEVEL, lowestSamplingLevel } from '../../storage/sstable/downsampling';
import { DEFAULT_SETTINGS } from '../../storage/settings';
import { redistributeSummaries, setSamplingLevel } from '../../storage/summaries';
import { tableNamed, targetsOf } from './targets';
import { changing, reporting, type Tool } from './tool';

const OURS = 'Only in Cassette.';

function sizeOf(text: string, most: number): number {
  const bytes = parseSize(text);
  if (bytes !== undefined && bytes <= most) return bytes;
  throw invalid(`'${text}' is not a size from 0 to ${formatSize(most)}.`, {
    hint: 'Write it as 4096, 64KiB or 16MiB.',
  });
}

export const TUNING_TOOLS: Readonly<Record<string, Tool>> = {
  setsamplinglevel: {
    usage: 'KEYSPACE TABLE GENERATION LEVEL',
    summary: `Resample the index summary of one SSTable, or with "all" of each. ${OURS}`,
    arity: [4, 4],
    prepare: changing(function* ([keyspace, name, generation, text], context) {
      const table = tableNamed(context.database, keyspace, name);
      const level = Number(text);
      if (!Number.isInteger(level) || level < 1 || level > BASE_SAMPLING_LEVEL) {
        throw invalid(`A sampling level is a whole number from 1 to ${BASE_SAMPLING_LEVEL}, not ${text}.`);
      }
      const files = targetsOf(context, [table]).flatMap((target) =>
        target.store.sstables
          .filter((sstable) => ['all', String(sstable.generation), sstable.name].includes(generation))
          .map((sstable) => ({ ...target, sstable })),
      );
      if (files.length === 0 && generation !== 'all') {
        throw invalid(`${keyspace}.${name} has no SSTable of generation ${generation}.`, {
          hint: 'A compaction may have replaced it. The generation is the number in a name such as nb-3.',
        });
      }
      const { min_index_interval, max_index_interval } = table.options;
      const lowest = lowestSamplingLevel(min_index_interval, max_index_interval);
      if (level < lowest) {
        context.warn(
          `With max_index_interval ${max_index_interval}, Cassandra would not go below level ${lowest}. The next redistribution raises it.`,
        );
      }
      for (const { store, sstable, work } of files) yield* setSamplingLevel(store, sstable, level, work);
    }),
  },
  setsummarycapacity: {
    usage: 'SIZE',
    summary: `Set the memory that all index summaries share, and redistribute it. ${OURS}`,
    arity: [1, 1],
    prepare: changing(function* ([size], context) {
      const { storage } = context.database;
      storage.configure({ summaryCapacity: sizeOf(size, DEFAULT_SETTINGS.sizeLimit) });
      yield* redistributeSummaries(storage, context);
    }),
  },
  redistributesummaries: {
    usage: '',
    summary: `Share the summaries' memory out by how often each SSTable is read. ${OURS}`,
    arity: [0, 0],
    prepare: changing((_, context) => redistributeSummaries(context.database.storage, context)),
  },
  setmemtablespace: {
    usage: 'SIZE',
    summary: `Set the memory that memtables may take before the largest is flushed. ${OURS}`,
    arity: [1, 1],
    prepare: changing(function* ([size], { database }) {
      database.storage.configure({ memtableSpace: sizeOf(size, 256 * MIB) });
    }),
  },
  setrowcachecapacity: {
    usage: 'SIZE',
    summary: `Set the memory of the row cache; 0 turns it off. ${OURS}`,
    arity: [1, 1],
    prepare: changing(function* ([size], { database }) {
      database.storage.configure({ rowCacheCapacity: sizeOf(size, 256 * MIB) });
    }),
  },
  invalidaterowcache: {
    usage: '',
    summary: 'Empty the row cache.',
    arity: [0, 0],
    prepare: reporting(function* (_, { database }) {
      database.storage.rowCache.clear();
    }),
  },
};
