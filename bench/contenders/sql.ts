import { type Contender, type EventRow, QUERIES, type SensorSummary } from '../workload';

export type Parameters = (string | number)[];

/** What the three SQL databases differ in. */
export interface SqlDatabase {
  exec(sql: string): unknown;
  prepare(sql: string): (parameters: Parameters) => unknown[] | Promise<unknown[]>;
}

export async function sqlContender(database: SqlDatabase, tableSuffix: string): Promise<Contender> {
  await database.exec(
    `CREATE TABLE events (sensor text, ts int, value double precision, note text, PRIMARY KEY (sensor, ts)) ${tableSuffix}`,
  );
  const query = <Row>(sql: string): ((...parameters: Parameters) => Promise<Row[]>) => {
    const run = database.prepare(sql);
    return async (...parameters) => (await run(parameters)) as Row[];
  };
  const write = query(QUERIES.insert);
  const insert = ({ sensor, ts, value, note }: EventRow): Promise<unknown> => write(sensor, ts, value, note);
  return {
    insert,
    async insertAll(rows): Promise<void> {
      await database.exec('BEGIN');
      for (const row of rows) await insert(row);
      await database.exec('COMMIT');
    },
    script: async (statements) => database.exec(`BEGIN; ${statements} COMMIT;`),
    settle: async () => database.exec('ANALYZE'),
    index: () => Promise.resolve(),
    point: query<EventRow>(QUERIES.point),
    slice: query<EventRow>(QUERIES.slice),
    scan: query<EventRow>(QUERIES.scan),
    group: query<SensorSummary>(QUERIES.group),
    search: query<EventRow>(QUERIES.search),
  };
}
