import { expect, test } from 'vitest';
import inspectPartitionAxis from '../../../src/worker-engine/inspect/partition-axis';
import { openSession } from '../../support/session';

const evens = Array.from({ length: 700 }, (_, n) => 2 * n);
const insert = (c) => `INSERT INTO ks.t (k, c) VALUES (1, ${c});`;

test('numbers the rows of a wide partition, with those that a trace names but storage lacks, and sees each write', async () => {
  const s = await openSession();
  await s.run(`CREATE KEYSPACE IF NOT EXISTS ks WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};
    CREATE TABLE ks.t (k int, c int, PRIMARY KEY (k, c));
    ${evens.map(insert).join('\n')}
    nodetool flush`);
  const { trace } = await s.engine.execute({ cql: 'SELECT * FROM ks.t WHERE k = 1 LIMIT 1', trace: true });
  const { keyPlace: key, place } = trace!.events.find((event) => event.type === 'row-judged')!;
  const placeOf = (c) => `${place!.split(':')[0]}:${c.toString(16).padStart(8, '0')}`;
  // Either side of the 256th and 512th rows, and past the end.
  const named = [0, 510, 511, 512, 513, 1023, 1024, 5001];

  async function expectAxis(stored) {
    const all = [...new Set([...stored, ...named])].sort((a, b) => a - b);
    for (const from of [0, 250, 258, 510, all.length - 12]) {
      const request = {
        keyspace: 'ks',
        table: 't',
        node: 1,
        key,
        places: named.map(placeOf),
        from,
        reversed: false,
        count: 12,
      };
      const axis = (await s.engine.inspect(inspectPartitionAxis, request))!;
      expect(axis.total).toBe(all.length);
      expect(named.map((c) => axis.ranks[placeOf(c)])).toEqual(named.map((c) => all.indexOf(c)));
      expect(axis.rows.map(({ values }) => Number(values[0]))).toEqual(all.slice(from, from + 12));
    }
  }

  await expectAxis(evens);
  await s.run(insert(1301) + insert(7));
  await expectAxis([...evens, 1301, 7]);
  await s.run('TRUNCATE ks.t;' + evens.slice(100).map(insert).join(''));
  await expectAxis(evens.slice(100));
});
