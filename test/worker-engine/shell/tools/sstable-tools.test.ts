import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { MemoryDisk } from '../../../../src/worker-engine/host/memory-disk';
import { withLevel } from '../../../../src/worker-engine/storage/sstable/statistics-file';
import { openSession } from '../../../support/session';
import { filesOf, openFolder, REAL, REAL_MILLIS } from '../../storage/sstable/support';

/** One folder of Cassandra's files, under other names. */
const moved = (folder: string, rename: (name: string) => string) =>
  Object.fromEntries(
    Object.entries(REAL)
      .filter(([path]) => path.startsWith(`${folder}/`))
      .map(([path, bytes]) => [rename(path.slice(folder.length + 1)), bytes]),
  );

async function open(contents: Record<string, Uint8Array> = REAL, disk?: MemoryDisk) {
  const s = await openSession({ files: filesOf(contents), now: () => REAL_MILLIS, disk });
  const text = async (line: string) => {
    const { result } = await s.run(line);
    return result.kind === 'text' ? result.text : '';
  };
  return { ...s, text };
}

describe('nodetool import', () => {
  it('makes the keyspace, the types and the table from the header', async () => {
    const s = await open();
    expect(await s.text('nodetool import fresh things collections')).toContain(
      '1 SSTable into fresh.things: 2 partitions, 4 rows',
    );
    expect(await s.rows(`SELECT column1, l, u.x, shared FROM fresh.things WHERE key = 'a' LIMIT 1`)).toEqual([
      ['1', `['x', 'y', 'z']`, '5', `{'s'}`],
    ]);
  });

  it.each(['scalars', 'keys', 'tombstones', 'counters', 'dropped'])('makes a table for %s', async (name) => {
    const s = await open();
    await s.run(`nodetool import ks t ${name}`);
    expect(await s.rows('SELECT * FROM t')).not.toEqual([]);
  });

  it('takes a zip with uuid names, and leaves out snapshots, secondary indexes and shadow files', async () => {
    const copies = ['t/', 't/snapshots/x/', 't/.index/', '__MACOSX/t/'].map((folder) =>
      moved('many_keys', (name) => folder + name.replace('-1-', '-3gw7_0ndy_3wlq829wcsddgwha1n-')),
    );
    const s = await open({ 'in/t.zip': zipSync(Object.assign({}, ...copies)) });
    expect(await s.text('nodetool import ks t in')).toContain('1 SSTable into ks.t: 300 partitions');
  });

  it('builds the table’s indexes over the new files, and keeps the files', async () => {
    const disk = new MemoryDisk();
    const s = await open(REAL, disk);
    await s.run(`CREATE TABLE t (k int, c int, v text, PRIMARY KEY (k, c));
      CREATE CUSTOM INDEX ON t (v) USING 'org.apache.cassandra.index.sasi.SASIIndex';
      nodetool import ks t oa/wide`);
    expect(await s.rows(`SELECT k FROM t WHERE v = 'y'`)).toEqual([['3']]);
    await s.engine.close();
    expect(await (await open({}, disk)).rows('SELECT count(*) FROM t')).toEqual([['302']]);
  });

  it.each([
    ['k text PRIMARY KEY', /its partition key is \(int\), and the table's is \(text\)/],
    ['k int, a int, b text, PRIMARY KEY (k, a, b)', /its clustering key is \(int, text DESC\)/],
  ])('refuses a table whose key is %s', async (columns, message) => {
    const s = await open();
    await expect(s.run(`CREATE TABLE t (${columns}); nodetool import ks t tombstones`)).rejects.toThrow(message);
  });

  it('refuses a column that the table lacks, or has with another type', async () => {
    const s = await open();
    const attempt = 'nodetool import ks t wide';
    await expect(s.run(`CREATE TABLE t (k int, c int, PRIMARY KEY (k, c)); ${attempt}`)).rejects.toMatchObject({
      hint: 'Add it first: ALTER TABLE ks.t ADD v text;',
    });
    await expect(s.run(`ALTER TABLE t ADD v int; ${attempt}`)).rejects.toThrow(
      'it has v text, and the table has v int',
    );
  });

  it('refuses other formats and partitioners by name', async () => {
    const { descriptor, statistics } = await openFolder('wide');
    const partitioner = 'org.apache.cassandra.dht.RandomPartitioner';
    const s = await open({
      ...moved('wide', (name) => `bti/${name.replace('nb-1-big', 'da-1-bti')}`),
      ...moved('wide', (name) => `old/${name.replace('nb-1-big', 'ks-t-ka-1')}`),
      ...moved('wide', (name) => `random/${name}`),
      'random/nb-1-big-Statistics.db': withLevel(descriptor, { ...statistics, partitioner }, 0),
      'empty/notes.txt': new Uint8Array(),
      'cut.zip': new Uint8Array(30),
    });
    await expect(s.run('nodetool import ks t bti')).rejects.toThrow('is in the BTI format');
    await expect(s.run('nodetool import ks t old')).rejects.toThrow('is in version ka');
    await expect(s.run('nodetool import ks t random')).rejects.toThrow('was written with RandomPartitioner');
    await expect(s.run('nodetool import ks t empty')).rejects.toThrow('There are no SSTables in empty');
    await expect(s.run('nodetool import ks t cut.zip')).rejects.toThrow('cut.zip is not a whole zip');
    await expect(s.run('nodetool import ks t nowhere')).rejects.toThrow('Cannot read nowhere');
  });

  it('changes nothing if one file of several is damaged, or the table cannot be made', async () => {
    const data = 'oa/wide/oa-2-big-Data.db';
    const s = await open({ ...REAL, [data]: REAL[data].map((byte, at) => (at === 50 ? ~byte : byte)) });
    await expect(s.run('nodetool import fresh t oa')).rejects.toThrow(`${data} is damaged`);
    await expect(s.run(`nodetool import fresh 'no name' collections`)).rejects.toThrow('No table can be made');
    expect(s.engine.database.storage.schema.keyspaces.map((keyspace) => keyspace.name)).toEqual(['ks']);
  });
});

describe('sstabledump and sstablemetadata', () => {
  async function twoFiles() {
    const s = await open();
    await s.run(`CREATE TABLE t (k text PRIMARY KEY, v int);
      INSERT INTO t (k, v) VALUES ('a', 1) USING TIMESTAMP 7; INSERT INTO t (k) VALUES ('b') USING TIMESTAMP 9;
      nodetool flush ks t
      DELETE FROM t WHERE k = 'a';
      nodetool flush ks t`);
    return s;
  }

  it('choose files and partitions', async () => {
    const s = await twoFiles();
    expect(JSON.parse(await s.text('sstabledump ks.t nb-1 -e'))).toEqual([['a'], ['b']]);
    expect(JSON.parse(await s.text('sstabledump t 1 -e -x a'))).toEqual([['b']]);
    expect(JSON.parse(await s.text('sstabledump ks.t nb-1 -k a -t'))).toMatchObject([
      { rows: [{ liveness_info: { tstamp: '7' }, cells: [{ name: 'v', value: 1 }] }] },
    ]);
    expect((await s.run('sstabledump ks.t')).warnings).toEqual(['There is one array for each SSTable: nb-1, nb-2.']);
    const path = await s.text('nodetool getsstables ks t b');
    expect(await s.text(`sstabledump ${path}`)).toBe(await s.text('sstabledump ks.t nb-1'));
  });

  it('print the statistics', async () => {
    const lines = (await (await twoFiles()).text('sstablemetadata ks.t nb-1')).split('\n');
    const wanted = [
      'Maximum timestamp: 01/01/1970 00:00:00 (9)',
      'First token: -8839064797231613815 (a)',
      'totalRows: 2',
    ];
    expect(lines).toEqual(expect.arrayContaining(wanted));
  });

  it('say what is missing', async () => {
    const s = await twoFiles();
    await expect(s.run('sstabledump ks.t nb-9')).rejects.toMatchObject({ hint: 'It has nb-1, nb-2.' });
    await expect(s.run('sstabledump ks.t -d')).rejects.toThrow('no option -d');
    await expect(s.run('TRUNCATE t; sstablemetadata ks.t')).rejects.toThrow('ks.t has no SSTables yet');
  });
});
