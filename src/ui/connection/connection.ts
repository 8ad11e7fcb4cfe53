import type { Bytes } from '../../cql/bytes';
import type { BatchRequest, Request, TraceLog } from '../../cql/requests';
import type { OpenStream } from '../../worker-engine/read/page-stream';
import type { ShellState } from '../../worker-engine/shell/outcome';
import type { TraceLine } from '../../worker-engine/shell/trace-text';
import type { Answer, Overview, Preparation, ScriptEnd, ScriptUpdate } from '../../worker-engine/workbench/messages';
import type { Subject } from '../../worker-engine/workbench/subject';

/**
 * All that the console, the results and the panels know of a database. A statement's error is data in the answer;
 * a method rejects only when the database is out of reach, or cannot do such a thing at all.
 */
export interface Connection {
  /** Without a state, the script starts as a new shell does. A `cursor` is for a script of one SELECT. */
  runScript(
    text: string,
    state: ShellState | undefined,
    onUpdate: (update: ScriptUpdate) => void,
    cursor?: Bytes,
  ): Promise<ScriptEnd>;
  execute(request: Request): Promise<Answer>;
  batch(request: BatchRequest): Promise<Answer>;
  prepare(cql: string, keyspace?: string): Promise<Preparation>;
  /** A real cluster can do neither of these two. */
  stream?: OpenStream;
  subjectOf?(cql: string, keyspace: string | undefined): Promise<Subject>;
  cancel(): Promise<void>;
  overview(): Promise<Overview>;
  inspect(name: string, args: unknown): Promise<unknown>;
  describeTrace(log: TraceLog): Promise<TraceLine[]>;
  offerFiles(files: readonly File[]): Promise<string>;
}
