/** The scripts behind the panel's larger buttons. */
import { quoteName } from '../../../cql/syntax/quoting';
import type { Table } from '../../../worker-engine/schema/model';

const THREE_COPIES = "{'class': 'SimpleStrategy', 'replication_factor': 3}";

const EXAMPLE = `CREATE KEYSPACE IF NOT EXISTS ring_demo WITH replication = ${THREE_COPIES};
CREATE TABLE IF NOT EXISTS ring_demo.users (name text PRIMARY KEY, city text);
INSERT INTO ring_demo.users (name, city) VALUES ('ada', 'London');
INSERT INTO ring_demo.users (name, city) VALUES ('grace', 'New York');
SELECT * FROM ring_demo.users WHERE name = 'ada';`;

/** Replication is raised first, so that the new nodes stream their copies as they join. `read` is then run again. */
export function threeNodes(table: Table | undefined, read: string | undefined): string {
  if (!table) return `RING NODES 3;\nCONSISTENCY QUORUM;\n${EXAMPLE}`;
  return `ALTER KEYSPACE ${quoteName(table.keyspace)} WITH replication = ${THREE_COPIES};
RING NODES 3;
CONSISTENCY QUORUM;
${read ?? ''}`;
}
