import type { ErrorData, QuickFix } from '../../cql/errors';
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
  /** What COPY or EXPORT has to add, whether or not it failed. */
  readonly transfer?: TransferReport;
  readonly millis: number;
  /** After the item. */
  readonly state: ShellState;
}

export interface BadRow {
  readonly file: string;
  readonly line: number;
  readonly cause: string;
}

/** What a file leaves in doubt, and the values of the COPY option that would settle it. */
export interface Question {
  readonly text: string;
  readonly option: string;
  readonly answers: readonly { readonly value: string; readonly meaning: string }[];
}

export interface TransferReport {
  /** How the file was read, where that is not as cqlsh would have. */
  readonly notes?: readonly string[];
  /** The first of the `failed` rows. */
  readonly badRows?: readonly BadRow[];
  readonly failed?: number;
  /** The answers to a question, as edits to the command. */
  readonly fixes?: readonly QuickFix[];
  /** A file that was written, where the host has no disk to put it on. */
  readonly saved?: { readonly name: string; readonly blob: Blob };
}

export interface DataFile {
  readonly name: string;
  readonly size: number;
  bytes(): Promise<Uint8Array>;
}

export interface FileWriter {
  write(text: string): Promise<void>;
  finish(): Promise<TransferReport['saved']>;
  /** Leaves an older file of the name as it was. */
  abandon(): Promise<void>;
}

/** How the host lets a script reach files. */
export interface FileAccess {
  /** `from` is the name of the file whose SOURCE line asks, if it is not the script itself. */
  readScript(path: string, from: string | undefined): Promise<ScriptFile>;
  /** Checks that results can be added to this file. Without it, CAPTURE is refused. */
  startCapture?(path: string): Promise<void>;
  /** The files that a name or a pattern stands for. Rejects if there is none. */
  open?(path: string, from: string | undefined): Promise<DataFile[]>;
  create?(path: string): Promise<FileWriter>;
  /** Of files that mark none, and are not UTF-8. */
  readonly encoding?: string;
  /** Whether every CSV file that is written must be safe to open in a spreadsheet. */
  readonly guardsFormulas?: boolean;
}
