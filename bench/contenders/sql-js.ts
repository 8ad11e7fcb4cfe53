import initSqlJs from 'sql.js';
import wasmUrl from 'sql.js/dist/sql-wasm-browser.wasm?url';
import type { Opener } from '../workload';
import { sqlContender } from './sql';

const loading = initSqlJs({ locateFile: () => wasmUrl });

export const open: Opener = async (durable) => {
  if (durable) return null;
  const database = new (await loading).Database();
  return sqlContender(
    {
      exec: (sql) => database.run(sql),
      prepare(sql) {
        const statement = database.prepare(sql);
        const names = statement.getColumnNames();
        return (parameters) => {
          const rows: unknown[] = [];
          statement.bind(parameters);
          while (statement.step()) {
            const values = statement.get();
            const row: Record<string, unknown> = {};
            for (let n = 0; n < names.length; n++) row[names[n]] = values[n];
            rows.push(row);
          }
          return rows;
        };
      },
    },
    'WITHOUT ROWID',
  );
};
