import type { ErrorData } from '../../cql/errors';
import type { Consistency, Request, Response, TraceStep } from '../../cql/requests';
import type { ScriptItem } from '../../cql/script/split';

/** What USE and the cqlsh commands have set. Plain data, handed from one script to the next. */
export interface ShellState {
  readonly keyspace?: string;
  /** 0 after PAGING OFF. */
  readonly pageSize: number;
  readonly consistency: Consistency;
  readonly serialConsistency: Consistency;
  readonly tracing: boolean;
  readonly expand: boolean;
  /** The file to which results are being written. */
  readonly capture?: string;
}

export const INITIAL_STATE: ShellState = {
  pageSize: 100,
  consistency: 'ONE',
  serialConsistency: 'SERIAL',
  tracing: false,
  expand: false,
};

export interface ScriptFile {
  readonly name: string;
  readonly text: string;
}

/** What came of one item. It has a `response` or an `error`. */
export interface Outcome<Step extends TraceStep = TraceStep> {
  readonly item: ScriptItem;
  /** Set for an item of a file that SOURCE ran: its span is in that `file`, and `from` is the script's own SOURCE line. */
  readonly source?: { readonly file: ScriptFile; readonly from: ScriptItem };
  /** As it was sent; add a `pagingState` to get the next page. Absent for the commands that the shell answers itself. */
  readonly request?: Request;
  readonly response?: Response<Step>;
  /** Its spans count from the start of the item. */
  readonly error?: ErrorData;
  /** For whoever shows the results to act on. */
  readonly effect?: 'clear' | 'exit';
  readonly millis: number;
  /** After the item. */
  readonly state: ShellState;
}

/** How the host lets a script reach files. */
export interface FileAccess {
  /** `from` is the name of the file whose SOURCE line asks, if it is not the script itself. */
  readScript(path: string, from: string | undefined): Promise<ScriptFile>;
  /** Checks that results can be added to this file. Without it, CAPTURE is refused. */
  startCapture?(path: string): Promise<void>;
}
