import type { TestSession } from '../../support/session';

export const storeOf = (s: TestSession, name = 't') =>
  s.engine.database.storage.nodes[0].tables.find((store) => store.table.name === name)!;

export const filesOf = (s: TestSession, name = 't') => storeOf(s, name).sstables.map((sstable) => sstable.name);

export const eventsOf = async (s: TestSession, cql: string, type: string) =>
  (await s.events(cql)).filter((event) => event.type === type);

/** Runs each piece, and flushes after it. */
export async function flushEach(s: TestSession, ...scripts: string[]) {
  for (const script of scripts) await s.run(`${script};\nnodetool flush`);
}

export const MANUAL = `compaction = {'class': 'SizeTieredCompactionStrategy', 'enabled': 'false'}`;
