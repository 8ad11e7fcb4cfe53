import type { Bytes } from '../../cql/bytes';
import type { Executor } from '../../cql/requests';
import type { Engine } from '../engine';
import type { Outcome, ShellState } from '../shell/outcome';
import { runScript } from '../shell/script';
import type { TraceEvent } from '../trace/trace';
import { DroppedFiles } from './dropped-files';
import type { Report } from './messages';
import type { Reporter } from './reporter';
import { subjectOf } from './subject';

export interface ScriptRun {
  readonly text: string;
  readonly state: ShellState;
  /** Where a script of one SELECT is to resume. */
  readonly cursor?: Bytes;
}

/** Rejects only when the script's writes could not be saved. */
export async function runReported(
  engine: Engine,
  { text, state, cursor }: ScriptRun,
  reporter: Reporter,
): Promise<void> {
  const { catalog, files } = engine.database;
  let position = 0;

  const report = (outcome: Outcome<TraceEvent>): Report => ({
    ...outcome,
    ...subjectOf(catalog, outcome.item, outcome.state.keyspace),
    request: outcome.request && { ...outcome.request, pagingState: cursor },
    source: outcome.source && { ...outcome.source, file: { name: outcome.source.file.name, text: '' } },
    occasion: { position, journaled: engine.journalLength > position, at: engine.clock() * 1000 },
  });

  const body = (executor: Executor<TraceEvent>): Promise<ShellState> => {
    position = engine.journalLength;
    const resuming: Executor<TraceEvent> = {
      ...executor,
      execute: (request) => executor.execute({ ...request, pagingState: cursor }),
    };
    return runScript(cursor === undefined ? executor : resuming, text, state, {
      files: files instanceof DroppedFiles ? files : undefined,
      onProgress: (progress) => reporter.tick(progress),
      isCancelled: () => reporter.isCancelled || reporter.isHalted,
      trace: (_item, remaining) => reporter.begin(remaining),
      onOutcome(outcome) {
        reporter.add(outcome, report);
        position = engine.journalLength;
      },
    });
  };
  await engine.script(body, (progress) => reporter.tick(progress));
}
