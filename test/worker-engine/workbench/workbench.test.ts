import { describe, expect, it } from 'vitest';
import { formatLiteral } from '../../../src/cql/types/format';
import type { Report } from '../../../src/worker-engine/workbench/messages';
import { Workbench } from '../../../src/worker-engine/workbench/workbench';
import { KEYSPACE } from '../../support/session';

const TABLE = `${KEYSPACE}; USE ks; CREATE TABLE t (k int, c int, v uuid, PRIMARY KEY (k, c));`;
const inserts = (count: number) =>
  Array.from({ length: count }, (_, c) => `INSERT INTO t (k, c, v) VALUES (1, ${c}, uuid());`).join('\n');

async function scratch() {
  const workbench = new Workbench();
  await workbench.open({ kind: 'scratch' });
  return workbench;
}

async function run(workbench: Workbench, script: string) {
  const reports: Report[] = [];
  const end = await workbench.runScript(script, undefined, async (update) => void reports.push(...update.reports));
  return { ...end, reports: [...reports, ...end.reports] };
}

function rowsOf({ response }: Pick<Report, 'response'>) {
  const { result } = response!;
  if (result.kind !== 'rows') throw new Error('No rows');
  return result.rows.map((row) => row.map((value, at) => formatLiteral(result.columns[at].type, value)));
}

describe('a script', () => {
  it('lists its last hundred statements, traced, and before them only what has something to say', async () => {
    const { reports, finished, failed } = await run(
      await scratch(),
      `${TABLE} SELEKT; SELECT * FROM t; ${inserts(500)}`,
    );
    expect([finished, failed, reports.length]).toEqual([505, 1, 102]);
    expect(reports.slice(0, 2).map(({ item }) => item.text)).toEqual(['SELEKT;', 'SELECT * FROM t;']);
    expect(reports[0].error).toMatchObject({ code: 0x2000, span: { start: 0, end: 6 } });
    expect(reports.slice(2).every(({ response }) => response?.trace)).toBe(true);
  });

  it('names the table and the relations of each statement', async () => {
    const { reports } = await run(
      await scratch(),
      `${TABLE}\nnodetool flush ks t\nDELETE FROM ks.t WHERE k = 1 AND c > 2;`,
    );
    expect(reports.map(({ table }) => table?.name)).toEqual([undefined, undefined, 't', 't', 't']);
    const { item, relations } = reports[4];
    expect(relations.map(({ start, end }) => item.text.slice(start, end))).toEqual(['k = 1', 'c > 2']);
  });

  it('hands a large result over in parts', async () => {
    const workbench = await scratch();
    const { reports } = await run(workbench, `${TABLE} GENERATE 15000 ROWS INTO t;\nPAGING OFF\nSELECT * FROM t;`);
    const last = reports.at(-1)!;
    expect(rowsOf(last)).toEqual([]);
    expect([1, 2, 3].map(() => workbench.takeRows(last.parcel!).length)).toEqual([13_334, 1666, 0]);
  });

  it('says which file it was not given', async () => {
    const { reports } = await run(await scratch(), `SOURCE 'rows.cql'`);
    expect(reports[0].error?.message).toContain('rows.cql');
  });
});

describe('a recording', () => {
  it.each([0, 3, 250])(
    'shows the pages that its sender saw, whatever was written in %i statements since',
    async (later) => {
      const sender = await scratch();
      const { reports } = await run(sender, `${TABLE} ${inserts(120)}\nPAGING 7\nSELECT * FROM t; ${inserts(later)}`);
      const select = reports.find(({ item }) => item.text.startsWith('SELECT'))!;
      const journal = sender.journal();
      if ('gap' in journal) throw new Error(journal.gap);
      const shown = { text: select.item.text, state: select.state, occasion: select.occasion!, pageCount: 2 };

      const reader = await scratch();
      const played: Report[] = [];
      const end = await reader.play(
        JSON.parse(JSON.stringify({ journal, shown })),
        async (update) => void played.push(...update.reports),
      );
      const [again, ...others] = [...played, ...end.reports].filter(({ isShown }) => isShown);
      expect(others).toEqual([]);
      expect(rowsOf(again)).toEqual(rowsOf(select));
      expect(rowsOf(again.laterPages![0]).map((row) => row[1])).toEqual(['7', '8', '9', '10', '11', '12', '13']);

      const everything = { cql: 'SELECT c, v, writetime(v) FROM ks.t' };
      expect(rowsOf(await reader.execute(everything))).toEqual(rowsOf(await sender.execute(everything)));
      expect(reader.journal()).toMatchObject({ seed: journal.seed, entries: journal.entries });
    },
  );
});
