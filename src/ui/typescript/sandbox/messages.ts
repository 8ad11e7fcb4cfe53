/** What crosses between the page and the sandbox. The page trusts none of it, so there is no remote-object library here. */
import type { ErrorData } from '../../../cql/errors';
import type { BatchRequest, Prepared, Request, Response } from '../../../cql/requests';
import type { StreamMessage, StreamOptions } from '../../../worker-engine/read/page-stream';
import type { PrintedLine } from '../draft';

export type Question =
  | { readonly kind: 'prepare'; readonly cql: string; readonly keyspace?: string }
  /** `metadata` is the session's own reading of the system tables, which is not listed. */
  | { readonly kind: 'execute' | 'metadata'; readonly request: Request }
  | { readonly kind: 'batch'; readonly request: BatchRequest };

/** In the compiled program, counted from 1. */
export interface CodePlace {
  readonly line: number;
  readonly column: number;
}

export type FromSandbox =
  | (Question & { readonly id: number })
  | { readonly kind: 'stream'; readonly id: number; readonly request: Request; readonly options: StreamOptions }
  | { readonly kind: 'took'; readonly id: number; readonly credit: number }
  | { readonly kind: 'cancel'; readonly id: number }
  | { readonly kind: 'print'; readonly line: PrintedLine }
  | { readonly kind: 'end'; readonly error?: string; readonly place?: CodePlace };

export interface Start {
  readonly kind: 'start';
  /** JavaScript, with its imports as calls of `require`. */
  readonly code: string;
  readonly keyspace: string | undefined;
  readonly canStream: boolean;
}

export type ToSandbox =
  | Start
  | { readonly kind: 'answer'; readonly id: number; readonly value?: Prepared | Response; readonly error?: ErrorData }
  | { readonly kind: 'streamed'; readonly id: number; readonly message: StreamMessage };

export const MOST_LINES = 1000;
export const LONGEST_LINE = 10_000;
