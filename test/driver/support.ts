import { open, type OpenOptions } from '../../src/driver';

export const INSERT = 'INSERT INTO t (k, c, v) VALUES (?, ?, ?)';

/** A session in the keyspace ks, whose table t has `rows` rows in partition 1. */
export async function opened({
  rows = 0,
  nodes = 1,
  factor = 1,
  ...options
}: OpenOptions & Record<string, unknown> = {}) {
  const session = await open(options);
  await session.executeScript(`
    ${nodes === 1 ? '' : `RING NODES ${nodes};`}
    CREATE KEYSPACE ks WITH replication = {'class': 'SimpleStrategy', 'replication_factor': ${factor}};
    USE ks;
    CREATE TABLE t (k int, c int, v text, PRIMARY KEY (k, c));`);
  for (let c = 0; c < Number(rows); c++) await session.execute(INSERT, [1, c, `v${c}`]);
  return session;
}

export async function all<T>(rows: AsyncIterable<T>) {
  const seen: T[] = [];
  for await (const row of rows) seen.push(row);
  return seen;
}
