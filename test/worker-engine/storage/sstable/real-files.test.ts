import { describe, expect, it } from 'vitest';
import { WORKLOADS } from '../../../../conformance/sstables-workload';
import { fromArray, toText } from '../../../../src/cql/bytes';
import { WHOLE_RING } from '../../../../src/worker-engine/data/keys';
import { itemsOf } from '../../../../src/worker-engine/data/rows';
import { annotatePartition } from '../../../../src/worker-engine/storage/sstable/annotate';
import { surveySSTables } from '../../../../src/worker-engine/storage/sstable/contents';
import { tableFromHeaders } from '../../../../src/worker-engine/storage/sstable/header-table';
import { Input } from '../../../../src/worker-engine/storage/sstable/input';
import type { SSTable } from '../../../../src/worker-engine/storage/sstable/sstable';
import { withLevel } from '../../../../src/worker-engine/storage/sstable/statistics-file';
import { openSession } from '../../../support/session';
import { EVERY_ROW, filesOf, openFolder, REAL, REAL_MILLIS, write } from './support';

const session = () => openSession({ files: filesOf(REAL), now: () => REAL_MILLIS });
const tableOf = (sstable: SSTable) => tableFromHeaders([sstable.statistics.header], 'ks', 't');
const dataOf = (sstable: SSTable) => new Input(sstable.data, 0).bytes(sstable.dataLength);

describe.each(WORKLOADS)(
  '$table, as Cassandra wrote it',
  ({ table: name, schema, writes, alterations = [], queries = [] }) => {
    it('is written again byte for byte', async () => {
      const real = await openFolder(name);
      const { header, bloomFilterFpChance } = real.statistics;
      const plain = tableOf(real);
      const options = {
        bloom_filter_fp_chance: bloomFilterFpChance,
        min_index_interval: real.summary.sampling.minInterval,
      };
      const table = { ...plain, options: { ...plain.options, ...options } };
      const { minTimestamp, minLocalDeletionTime, minTtl } = header;
      const contents = Object.assign(surveySSTables(table, [real]), { minTimestamp, minLocalDeletionTime, minTtl });
      const partitions = () => [...itemsOf(real.scan(table, WHOLE_RING, () => EVERY_ROW, null))];
      const ours = await write(table, partitions, { contents, blockBytes: 65536 });

      expect(dataOf(ours) === dataOf(real)).toBe(true);
      for (const component of ['Index.db', 'Summary.db', 'Filter.db']) {
        expect(ours.components.get(component)?.join(), component).toBe(
          real.components.get(component)?.join() || undefined,
        );
      }
      const { provenance, compressionRatio } = real.statistics;
      const statistics = withLevel(ours.descriptor, { ...ours.statistics, provenance, compressionRatio }, 0);
      expect(statistics.join()).toBe(REAL[`${name}/nb-1-big-Statistics.db`].join());
    });

    it('answers as the statements that made it do', async () => {
      const [written, imported] = [await session(), await session()];
      for (const cql of [...schema, ...writes, `nodetool flush ks ${name}`, ...alterations]) await written.execute(cql);
      for (const cql of [...schema, ...alterations, `nodetool import ks ${name} ${name}`]) await imported.execute(cql);
      for (const query of ['', ...queries]) {
        const select = `SELECT * FROM ${name} ${query}`;
        expect(await imported.rows(select)).toEqual(await written.rows(select));
      }
      expect(await imported.rows(`SELECT * FROM ${name}`)).not.toEqual([]);
    });

    it('has a meaning for every byte', async () => {
      const real = await openFolder(name);
      const { fields } = annotatePartition(real, tableOf(real), 0, 0, 1000);
      const end = real.statistics.partitionCount > 1 ? real.entryAt(1).dataOffset : real.dataLength;
      expect(fields.map((field) => field.offset + field.length)).toEqual([
        ...fields.slice(1).map((field) => field.offset),
        end,
      ]);
    });
  },
);

it.each(['scalars', 'keys', 'collections', 'tombstones', 'counters'])(
  'sstabledump prints %s as Cassandra does',
  async (name) => {
    const { result } = await (await session()).execute(`sstabledump ${name}/nb-1-big-Data.db`);
    expect(result).toEqual({
      kind: 'text',
      language: 'json',
      text: toText(fromArray(REAL[`${name}/sstabledump.json`])),
    });
  },
);

it('names the fields of a row', async () => {
  const real = await openFolder('many_keys');
  const { fields } = annotatePartition(real, tableOf(real), 0, 0, 5);
  expect(fields.map((field) => field.meaning.replace(/\d+/g, 'N'))).toEqual([
    'a partition, with a key of N bytes',
    "key 'clé N'",
    'the partition is not deleted',
    'a row, with a timestamp, every column',
    'its size, and the size of what came before it',
    'inserted with timestamp N',
    'the end of the partition',
  ]);
});

it('reads version oa: row indexes in both directions, range tombstones and a deleted partition', async () => {
  const s = await session();
  await s.run('CREATE TABLE t (k int, c int, v text, PRIMARY KEY (k, c)); nodetool import ks t oa');
  expect((await s.rows('SELECT DISTINCT k FROM t')).flat().sort()).toEqual(['1', '3']);
  const kept = ['198', '199', '205', '206', '207', '208', '209', '215'];
  const select = 'SELECT c FROM t WHERE k = 1 AND c >= 198 AND c <= 215';
  expect((await s.rows(select)).flat()).toEqual(kept);
  expect((await s.rows(`${select} ORDER BY c DESC`)).flat()).toEqual(kept.toReversed());

  const { descriptor, statistics, components } = await openFolder('oa/wide');
  expect(descriptor.version).toBe('oa');
  expect(withLevel(descriptor, statistics, 0).join()).toBe(components.get('Statistics.db')!.join());
});
