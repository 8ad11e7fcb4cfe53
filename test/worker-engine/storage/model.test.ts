/** Random writes, against a model that only keeps a list of them. Upkeep at random moments must change no answer. */
import { describe, expect, it } from 'vitest';
import { MemoryDisk } from '../../../src/worker-engine/host/memory-disk';
import { Random } from '../../../src/worker-engine/host/random';
import { openSession } from '../../support/session';

const KEYS = [0, 1, 2];
const CLUSTERINGS = [0, 1, 2, 3, 4, 5];
const GRACE = 100;

class Model {
  writes = [];
  deletes = [];
  now = 0;

  /** The value of a cell, or null. The static column has no clustering. */
  cell(k, c, column) {
    const [latest] = this.writes
      .filter((w) => w.k === k && w.c === c && w.column === column)
      .sort((a, b) => b.at - a.at);
    if (!latest || latest.expires <= this.now) return null;
    return this.deletes.some((d) => d.k === k && d.covers(c) && d.at >= latest.at) ? null : latest.value;
  }

  rows(k, accepts) {
    return CLUSTERINGS.filter(accepts)
      .filter((c) => ['row', 'a', 'b'].some((column) => this.cell(k, c, column) !== null))
      .map((c) => [k, c, this.cell(k, c, 'a'), this.cell(k, c, 'b')].map(String));
  }

  /** Applies a random write, and returns it as CQL. Timestamps are out of order, but only within one second. */
  write(random: Random, serial: number) {
    const at = this.now * 1e7 + random.below(1000) * 1000 + serial;
    const [k, c, value] = [random.pick(KEYS), random.pick(CLUSTERINGS), random.below(100)];
    const ttl = random.pick([0, 0, 0, 50, 150]);
    const put = (column, to) =>
      this.writes.push({ k, c, column, value: to, at, expires: ttl ? this.now + ttl : Infinity });
    const remove = (covers, where) => (
      this.deletes.push({ k, covers, at }),
      `DELETE FROM t USING TIMESTAMP ${at} WHERE k = ${k}${where}`
    );
    const using = `USING TIMESTAMP ${at} AND TTL ${ttl}`;
    const choice = random.below(20);
    if (choice < 10) {
      for (const column of ['row', 'a', 'b']) put(column, value);
      return `INSERT INTO t (k, c, a, b) VALUES (${k}, ${c}, ${value}, ${value}) ${using}`;
    }
    if (choice < 15) {
      const [column, to] = [random.pick(['a', 'b']), random.pick([value, value, null])];
      put(column, to);
      return `UPDATE t ${using} SET ${column} = ${to} WHERE k = ${k} AND c = ${c}`;
    }
    if (choice < 17) return remove((x) => x === c, ` AND c = ${c}`);
    if (choice < 19) return remove((x) => x > c && x <= c + 2, ` AND c > ${c} AND c <= ${c + 2}`);
    return remove(() => true, '');
  }
}

const STRATEGIES = ['SizeTiered', 'Leveled', 'TimeWindow', 'Unified'];

function upkeep(random: Random) {
  return random.pick([
    ...Array(6).fill('nodetool flush'),
    'nodetool compact',
    'nodetool garbagecollect',
    'nodetool disableautocompaction',
    'nodetool enableautocompaction',
    `nodetool setsamplinglevel ks t all ${1 + random.below(128)}`,
    `nodetool setsummarycapacity ${random.below(200)}`,
    `nodetool setmemtablespace ${random.pick(['4KiB', '1MiB'])}`,
    `ALTER TABLE t WITH caching = {'rows_per_partition': '${random.pick(['NONE', '2', 'ALL'])}'}`,
    `ALTER TABLE t WITH compaction = {'class': '${random.pick(STRATEGIES)}CompactionStrategy', 'tombstone_compaction_interval': 1, 'unchecked_tombstone_compaction': true}`,
  ]);
}

async function expectSameAnswers(s, model: Model, random: Random) {
  const [k, c, d] = [random.pick(KEYS), random.pick(CLUSTERINGS), random.pick(CLUSTERINGS)];
  const select = (where) =>
    s.rows(`SELECT k, c, a, b FROM t WHERE k = ${k} ${where}`, { pageSize: random.pick([2, 100]) });
  expect(await select('')).toEqual(model.rows(k, () => true));
  expect(await select(`AND c IN (${c}, ${d})`)).toEqual(model.rows(k, (x) => x === c || x === d));
  expect(await select(`AND c = ${c}`)).toEqual(model.rows(k, (x) => x === c));
  expect(await select(`AND c >= ${c}`)).toEqual(model.rows(k, (x) => x >= c));
  expect(await select(`AND c < ${d} ORDER BY c DESC`)).toEqual(model.rows(k, (x) => x < d).reverse());
  expect((await s.rows('SELECT k, c, a, b FROM t')).sort()).toEqual(KEYS.flatMap((key) => model.rows(key, () => true)));
}

describe('flush, compaction, resampling, caching and restart', () => {
  it.each(Array.from({ length: Number(process.env.MODEL_SEEDS ?? 6) }, (_, seed) => seed))(
    'change no answer (seed %i)',
    async (seed) => {
      const random = new Random(seed);
      const model = new Model();
      const disk = new MemoryDisk();
      let s = await openSession({ disk });
      await s.run(
        `CREATE TABLE t (k int, c int, a int, b int, PRIMARY KEY (k, c)) WITH gc_grace_seconds = ${GRACE} AND min_index_interval = 1`,
      );
      for (let step = 0; step < 200; step++) {
        const choice = random.below(100);
        if (choice < 60) await s.execute(model.write(random, step));
        else if (choice < 90) await s.execute(upkeep(random));
        else if (choice < 94) s = await openSession({ disk });
        else await s.execute('CLOCK ADVANCE 60s').then(() => (model.now += 60));
        if (choice >= 50) await expectSameAnswers(s, model, random);
      }
      expect(s.engine.database.storage.problems).toEqual([]);
    },
    30_000,
  );
});
