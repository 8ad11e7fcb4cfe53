import { PGlite } from '@electric-sql/pglite';
import type { Opener } from '../workload';
import { sqlContender } from './sql';

export const open: Opener = async (durable) => {
  const database = await PGlite.create(durable ? 'idb://bench' : undefined);
  let prepared = 0;
  return sqlContender(
    {
      exec: (sql) => database.exec(sql),
      // `query` with parameters parses and describes on every call; EXECUTE of a named statement is one round trip.
      prepare(sql) {
        const name = `statement_${prepared++}`;
        let marker = 0;
        const ready = database.exec(`PREPARE ${name} AS ${sql.replaceAll('?', () => `$${++marker}`)}`);
        return async (parameters) => {
          await ready;
          const literals = parameters.map((value) =>
            typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : value,
          );
          return (await database.exec(`EXECUTE ${name}${literals.length > 0 ? `(${literals.join(', ')})` : ''}`))[0]
            .rows;
        };
      },
    },
    '',
  );
};
