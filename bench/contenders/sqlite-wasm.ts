import initSqlite from '@sqlite.org/sqlite-wasm';
import type { Opener } from '../workload';
import { sqlContender } from './sql';

const loading = initSqlite();

export const open: Opener = async (durable) => {
  const sqlite = await loading;
  const database = durable
    ? new (await sqlite.installOpfsSAHPoolVfs({})).OpfsSAHPoolDb('/bench.db')
    : new sqlite.oo1.DB(':memory:');
  return sqlContender(
    {
      exec: (sql) => database.checkRc(sqlite.capi.sqlite3_exec(database, sql, 0, 0, 0)),
      prepare(sql) {
        const statement = database.prepare(sql);
        const names = statement.columnCount > 0 ? statement.getColumnNames() : [];
        return (parameters) => {
          const rows: unknown[] = [];
          if (parameters.length > 0) statement.bind(parameters);
          while (statement.step()) {
            const row: Record<string, unknown> = {};
            for (let n = 0; n < names.length; n++) row[names[n]] = statement.get(n);
            rows.push(row);
          }
          statement.reset();
          return rows;
        };
      },
    },
    'WITHOUT ROWID',
  );
};
