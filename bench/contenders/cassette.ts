import { open as openCassette } from '../../src/driver';
import { type EventRow, type Opener, QUERIES, type SensorSummary } from '../workload';

export const SCHEMA = `
  CREATE KEYSPACE bench WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};
  USE bench;
  CREATE TABLE events (sensor text, ts int, value double, note text, PRIMARY KEY (sensor, ts));`;
export const INDEX = `CREATE CUSTOM INDEX ON events (note) USING 'org.apache.cassandra.index.sasi.SASIIndex' WITH OPTIONS = {'mode': 'CONTAINS'}`;

export const open: Opener = async (durable) => {
  const session = await openCassette(durable ? { data: 'bench' } : {});
  await session.executeScript(SCHEMA);
  // The peers return all rows at once, so paging is off where there is more than a page.
  const all = async <Row>(cql: string): Promise<readonly Row[]> =>
    (await session.execute<Row>(cql, null, { pageSize: 0 })).rows;
  const some = async (cql: string, values: unknown[]): Promise<readonly EventRow[]> =>
    (await session.execute<EventRow>(cql, values)).rows;
  const insert = ({ sensor, ts, value, note }: EventRow): Promise<unknown> =>
    session.execute(QUERIES.insert, [sensor, ts, value, note]);
  return {
    insert,
    async insertAll(rows): Promise<void> {
      for (const row of rows) await insert(row);
    },
    script: (statements) => session.executeScript(statements),
    settle: () => session.execute('nodetool flush'),
    index: () => session.execute(INDEX),
    point: (sensor, ts) => some(QUERIES.point, [sensor, ts]),
    slice: (sensor, from, to) => some(QUERIES.slice, [sensor, from, to]),
    scan: () => all<EventRow>(QUERIES.scan),
    group: () => all<SensorSummary>(QUERIES.group),
    search: (pattern) => some(QUERIES.search, [pattern]),
  };
};
