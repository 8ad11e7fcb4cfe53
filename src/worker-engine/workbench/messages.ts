/** What crosses between the page and its worker. All of it is plain data. */
import type { Bytes } from '../../cql/bytes';
import type { ErrorData, Span } from '../../cql/errors';
import type { Prepared, Request, Response } from '../../cql/requests';
import type { NodeInfo } from '../data/nodes';
import type { Progress } from '../host/task';
import type { Journal } from '../runtime/journal';
import type { Schema, Table } from '../schema/model';
import type { Outcome, ShellState } from '../shell/outcome';
import type { TraceEvent } from '../trace/trace';

/** It has a `response` or an `error`. */
export interface Answer {
  readonly response?: Response<TraceEvent>;
  readonly error?: ErrorData;
  readonly millis: number;
  /** Set while the rows of a large result are still in the worker. */
  readonly parcel?: number;
}

/** It has one or the other. */
export interface Preparation {
  readonly prepared?: Prepared;
  readonly error?: ErrorData;
}

/** When a statement ran, which is what a link needs to show its result again. */
interface Occasion {
  /** How long the journal was before it. */
  readonly position: number;
  /** Whether it is the journal's entry at that position. */
  readonly journaled: boolean;
  /** The database's time, in microseconds. */
  readonly at: number;
}

/** An outcome, with what the page wants to know about its statement. */
export interface Report extends Outcome<TraceEvent>, Answer {
  /** The table that it is about, as it was then. */
  readonly table?: Table;
  /** Of its WHERE clause. */
  readonly relations: readonly Span[];
  readonly occasion?: Occasion;
  /** The pages after the first, when a link had fetched them. */
  readonly laterPages?: readonly (Answer & { readonly request: Request })[];
  /** It is the result that a link was made to show. */
  readonly isShown?: boolean;
  /** A program bound values to it, so its text alone cannot be run again. */
  readonly isBound?: boolean;
}

/** What a running script has done since the last update. */
export interface ScriptUpdate {
  readonly reports: readonly Report[];
  /** Since the script began. A long script's quiet successes are counted, but not reported. */
  readonly finished: number;
  readonly failed: number;
  readonly progress?: Progress;
}

export interface ScriptEnd extends ScriptUpdate {
  readonly state: ShellState;
  readonly cancelled: boolean;
  /** A fault that was not the statement's own ended the script. */
  readonly halted: boolean;
  /** Set when the script's writes are in memory, but could not be saved. */
  readonly unsaved?: string;
}

/** What the header and the schema tree show. */
export interface Overview {
  readonly schema: Schema;
  readonly nodes: readonly Pick<NodeInfo, 'id' | 'address' | 'up'>[];
  /** By table id, summed over the nodes. */
  readonly sstableCounts: Readonly<Record<string, number>>;
  /** How far the database's clock is ahead of the real one, in milliseconds. */
  readonly clockOffset: number;
  readonly problems: readonly string[];
}

export type OpenRequest =
  /** With `takeOver`, a tab that has it open is made to let go. */
  | { readonly kind: 'stored'; readonly name: string; readonly takeOver?: boolean }
  /** The rest are scratch databases, which live in memory. */
  | { readonly kind: 'copy'; readonly name: string }
  | { readonly kind: 'scratch' };

export type Opened =
  | { readonly kind: 'stored' | 'scratch'; readonly isNew: boolean }
  /** A stored database was asked for, but this browser cannot keep one. */
  | { readonly kind: 'memory'; readonly isNew: true; readonly reason: string }
  /** Another tab has it open. Nothing was opened. */
  | { readonly kind: 'locked' };

/** A statement to show again, where in the journal it ran. */
export interface Rerun {
  readonly text: string;
  readonly state: ShellState;
  readonly occasion: Occasion;
  readonly cursor?: Bytes;
  readonly pageCount: number;
}

/** All that it takes to rebuild a database, and one result in it. */
export interface Recording {
  readonly journal: Journal;
  readonly shown?: Rerun;
}
