import type { TestSession } from '../../support/session';

const ANALYZERS = 'org.apache.cassandra.index.sasi.analyzer.';
export const STANDARD = `'analyzer_class': '${ANALYZERS}StandardAnalyzer'`;
export const NON_TOKENIZING = `'analyzer_class': '${ANALYZERS}NonTokenizingAnalyzer'`;
export const DELIMITER = `'analyzer_class': '${ANALYZERS}DelimiterAnalyzer'`;

export const sasi = (column: string, options = '', name = '') =>
  `CREATE CUSTOM INDEX ${name} ON t (${column}) USING 'org.apache.cassandra.index.sasi.SASIIndex' WITH OPTIONS = {${options}};`;
export const sai = (target: string, options = '') =>
  `CREATE INDEX ON t (${target}) USING 'sai' WITH OPTIONS = {${options}};`;
export const legacy = (target: string) => `CREATE INDEX ON t (${target});`;

export const FLUSH = '\nnodetool flush ks t\n';

/** The first column of each row, as sorted numbers. */
export const ids = async (s: TestSession, where: string) =>
  (await s.rows(`SELECT id FROM t WHERE ${where}`)).map(([id]) => Number(id)).sort((a, b) => a - b);

export function storeOf({ engine }: TestSession) {
  const { storage } = engine.database;
  return storage.nodes[0].table(storage.schema.keyspaces[0].tables[0].id);
}

export async function insertMany(s: TestSession, count: number, columns: string, values: (n: number) => string) {
  for (let n = 0; n < count; n++) await s.execute(`INSERT INTO t (${columns}) VALUES (${values(n)})`);
}
