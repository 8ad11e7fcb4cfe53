import type { ShellState } from '../../worker-engine/shell/outcome';
import type { Report } from '../../worker-engine/workbench/messages';
import type { Connection } from '../connection/connection';
import { pageOf } from '../state/result-log';
import type { Script } from './format/lesson';
import type { Ran, RunScript } from './format/verify';

type Database = Pick<Connection, 'runScript' | 'execute'>;

/** Runs CQL scripts that are listed nowhere. What one sets, such as the keyspace, holds for the next, unless it is a check. */
export function quietRunner(database: Database, initial?: ShellState): RunScript {
  let state = initial;
  return async ({ text, pages, role }: Script): Promise<Ran[]> => {
    const reports: Report[] = [];
    const end = await database.runScript(text, state, (update) => reports.push(...update.reports));
    reports.push(...end.reports);
    if (role !== 'check') state = end.state;
    const ran = reports.map((report) => ({ ...pageOf(report, report.request), text: report.item.text }));
    const request = reports.at(-1)?.request;
    for (let page = 1; request && page < pages; page++) {
      const { result, text: statement } = ran[ran.length - 1];
      if (result?.kind !== 'rows' || result.pagingState === null) break;
      const next = { ...request, pagingState: result.pagingState };
      ran[ran.length - 1] = { ...pageOf(await database.execute(next), next), text: statement };
    }
    return ran;
  };
}
