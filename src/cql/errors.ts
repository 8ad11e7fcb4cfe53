import type { TraceLog } from './requests';

/** Offsets into the statement's text, in UTF-16 units; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Cassandra's codes, as the native protocol sends them. */
export const ErrorCode = {
  server: 0x0000,
  protocol: 0x000a,
  unavailable: 0x1000,
  overloaded: 0x1001,
  truncate: 0x1003,
  writeTimeout: 0x1100,
  readTimeout: 0x1200,
  readFailure: 0x1300,
  functionFailure: 0x1400,
  writeFailure: 0x1500,
  syntax: 0x2000,
  unauthorized: 0x2100,
  invalid: 0x2200,
  configuration: 0x2300,
  alreadyExists: 0x2400,
  unprepared: 0x2500,
} as const;
export type ErrorCode = (typeof ErrorCode)[keyof typeof ErrorCode];

/** An edit to the statement that would mend the error. */
export interface QuickFix {
  readonly title: string;
  readonly span: Span;
  readonly text: string;
}

/** The fields that the protocol sends after the message, for the codes that have them. */
export interface ErrorDetails {
  readonly consistency?: string;
  readonly required?: number;
  readonly alive?: number;
  readonly received?: number;
  readonly failures?: number;
  readonly dataPresent?: boolean;
  readonly writeType?: string;
  readonly keyspace?: string;
  readonly table?: string;
  readonly function?: string;
  readonly argumentTypes?: readonly string[];
}

export interface ErrorContext {
  readonly span?: Span;
  /** Why the rule exists, and what would work. */
  readonly hint?: string;
  readonly fix?: QuickFix;
  readonly details?: ErrorDetails;
  /** Of a traced request that failed for want of replicas. */
  readonly trace?: TraceLog;
}

/** An error as plain data, which crosses the worker boundary whole. */
export interface ErrorData extends ErrorContext {
  readonly code: ErrorCode;
  readonly message: string;
}

export class CqlError extends Error implements ErrorData {
  override readonly name = 'CqlError';
  readonly code: ErrorCode;
  readonly span?: Span;
  readonly hint?: string;
  readonly fix?: QuickFix;
  readonly details?: ErrorDetails;
  readonly trace?: TraceLog;

  constructor(code: ErrorCode, message: string, context: ErrorContext = {}) {
    super(message);
    this.code = code;
    this.span = context.span;
    this.hint = context.hint;
    this.fix = context.fix;
    this.details = context.details;
    this.trace = context.trace;
  }
}

export const syntaxError = (message: string, context?: ErrorContext): CqlError =>
  new CqlError(ErrorCode.syntax, message, context);
export const invalid = (message: string, context?: ErrorContext): CqlError =>
  new CqlError(ErrorCode.invalid, message, context);
export const configurationError = (message: string, context?: ErrorContext): CqlError =>
  new CqlError(ErrorCode.configuration, message, context);
export const unauthorized = (message: string, context?: ErrorContext): CqlError =>
  new CqlError(ErrorCode.unauthorized, message, context);

/** Anything but a CqlError is a fault of ours, and is reported as Cassandra's server error. */
export function toErrorData(error: unknown): ErrorData {
  if (!(error instanceof CqlError)) {
    return { code: ErrorCode.server, message: error instanceof Error ? error.message : String(error) };
  }
  const { code, message, span, hint, fix, details, trace } = error;
  return { code, message, span, hint, fix, details, ...(trace && { trace }) };
}

export const fromErrorData = (data: ErrorData): CqlError => new CqlError(data.code, data.message, data);

/** Runs `work`, and gives a CqlError that has no place of its own this one. */
export function atSpan<T>(span: Span, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof CqlError && !error.span) throw fromErrorData({ ...toErrorData(error), span });
    throw error;
  }
}
