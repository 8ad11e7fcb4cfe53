import { CqlError } from '../../../src/cql/errors';
import { parseStatement } from '../../../src/cql/syntax/parser';

export function errorOf(text: string) {
  try {
    parseStatement(text);
  } catch (error) {
    if (error instanceof CqlError) return error;
    throw error;
  }
  return undefined;
}

/** One of each kind, with most clauses. */
export const STATEMENTS = [
  'SELECT JSON DISTINCT a AS b, count(*), ttl(m[1]), u.f, s[1..2], cast(a AS text), (int) 1 FROM k.t WHERE a = 1 AND (b, c) > (1, 2) AND token(a) <= ? AND m[1] = :x AND s CONTAINS KEY 1 GROUP BY a ORDER BY b DESC PER PARTITION LIMIT 1 LIMIT ? ALLOW FILTERING',
  'SELECT * FROM t WHERE (a, b) IN ((1, 2)) AND c IN () AND d LIKE $$a%$$ AND expr(i, 1) ORDER BY v ANN OF [1.5, -2e3]',
  'INSERT INTO t (a, "B") VALUES ({1: {f: 0xff}}, (now(), 1h30m, -NaN, null)) IF NOT EXISTS USING TTL 1 AND TIMESTAMP 2',
  "INSERT INTO t JSON '{}' DEFAULT UNSET",
  'UPDATE t USING TTL ? SET a = a + 1, l = [1] + l, m[1] = 2, u.f = 3, s -= {1} WHERE k = 1 IF a != 1 AND u.f IN (1)',
  'BEGIN UNLOGGED BATCH DELETE a, m[1] FROM t USING TIMESTAMP 1 WHERE k = 1 IF EXISTS; APPLY BATCH',
  "CREATE KEYSPACE IF NOT EXISTS k WITH replication = {'class': 'SimpleStrategy'} AND durable_writes = true",
  "CREATE TABLE t (a int, b frozen<map<int, tuple<k.u, vector<float, 2>>>> STATIC, c text MASKED WITH mask_inner(1, 2), PRIMARY KEY ((a), c)) WITH CLUSTERING ORDER BY (c DESC) AND comment = ''",
  'CREATE TYPE u (a int, b set<text>)',
  "CREATE CUSTOM INDEX i ON t (keys(m)) USING 'sai' WITH OPTIONS = {'a': 1}",
  'CREATE MATERIALIZED VIEW v AS SELECT * FROM t WHERE a IS NOT NULL PRIMARY KEY (a)',
  'ALTER TABLE IF EXISTS t DROP IF EXISTS (a, b) USING TIMESTAMP 1',
  'ALTER TYPE u RENAME a TO b AND c TO d',
  'DROP MATERIALIZED VIEW IF EXISTS k.v',
  'TRUNCATE TABLE t',
  'DESCRIBE ONLY KEYSPACE k WITH INTERNALS',
  "CREATE OR REPLACE FUNCTION f (a int) CALLED ON NULL INPUT RETURNS int LANGUAGE java AS 'return a;'",
  "CREATE ROLE r WITH PASSWORD = 'p' AND ACCESS TO ALL DATACENTERS",
  'GRANT SELECT, MODIFY ON ALL TABLES IN KEYSPACE k TO r',
];
