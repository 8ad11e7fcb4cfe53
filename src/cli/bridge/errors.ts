/** From the driver's errors to ours. What the server said is passed on in its own words. */
import cassandra from 'cassandra-driver';
import { CqlError, ErrorCode, type ErrorDetails, invalid, type Span } from '../../cql/errors';
import { CONSISTENCY_LEVELS } from '../../cql/requests';
import { errorCode } from '../system-errors';

interface ServerError extends Pick<ErrorDetails, 'required' | 'alive' | 'received' | 'failures' | 'writeType'> {
  readonly code: ErrorCode;
  readonly message: string;
  readonly consistencies?: number;
  readonly blockFor?: number;
  readonly isDataPresent?: number;
  readonly keyspace?: string;
  readonly table?: string;
  readonly functionName?: string;
  readonly argTypes?: string[];
}

const NETWORK_REASONS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'nothing is listening there',
  ENOTFOUND: 'there is no host of that name',
  ECONNRESET: 'it closed the connection',
};

/** A syntax error begins `line 2:7`, with lines counted from 1 and columns from 0. */
function spanIn(cql: string, message: string): Span | undefined {
  const [, line, column] = /^line (\d+):(\d+) /.exec(message) ?? [];
  if (line === undefined) return undefined;
  const before = cql.split('\n').slice(0, Number(line) - 1);
  const start = before.reduce((offset, text) => offset + text.length + 1, Number(column));
  const word = /^(\w+|\S)/.exec(cql.slice(start));
  return word ? { start, end: start + word[0].length } : undefined;
}

function detailsOf(error: ServerError): ErrorDetails {
  const { consistencies, blockFor, isDataPresent, alive, received, failures, writeType, keyspace, table } = error;
  return {
    consistency: consistencies === undefined ? undefined : CONSISTENCY_LEVELS[consistencies],
    required: error.required ?? blockFor,
    dataPresent: isDataPresent === undefined ? undefined : isDataPresent !== 0,
    function: error.functionName,
    argumentTypes: error.argTypes,
    alive,
    received,
    failures,
    writeType,
    keyspace,
    table,
  };
}

/** Of a request that was sent. */
export function requestError(error: unknown, address: string, cql: string): CqlError {
  if (error instanceof CqlError) return error;
  if (error instanceof RangeError) return invalid(error.message);
  if (error instanceof cassandra.errors.ResponseError) {
    const { code, message } = error as ServerError;
    return new CqlError(code, message, { details: detailsOf(error as ServerError), span: spanIn(cql, message) });
  }
  return new CqlError(ErrorCode.server, `No answer came from ${address}: ${(error as Error).message}.`, {
    hint: 'The statement may or may not have run. It is not sent again.',
  });
}

function hintFor(code: string, isTls: boolean): string | undefined {
  if (/ALERT.*(CERTIFICATE|UNKNOWN_CA)/.test(code))
    return 'Give a client certificate that it trusts, with --tls-cert and --tls-key.';
  if (/CERT|SIGNATURE/.test(code))
    return 'Name its authority with --tls-ca, and the name on its certificate with --tls-name.';
  if (code === 'ECONNREFUSED' || code === 'ENOTFOUND') return undefined;
  return isTls ? 'If it does not use TLS, leave out the TLS options.' : 'If it uses TLS, add --tls.';
}

/** Of a connection that could not be opened. */
export function connectionError(error: unknown, address: string, isTls: boolean): CqlError {
  const { message } = error as Error;
  const refusal = (text: string, hint?: string): CqlError => new CqlError(ErrorCode.server, text, { hint });
  if (error instanceof cassandra.errors.AuthenticationError) {
    return /provider not set|no authenticator/i.test(message)
      ? refusal(`The cluster at ${address} wants a user and a password.`, 'Give --user, and set CASSETTE_PASSWORD.')
      : refusal(`The cluster at ${address} refused the sign-in: ${message}.`);
  }
  const code = errorCode(error);
  // OpenSSL's errors have a short `reason` beside a message full of its own line numbers.
  const reason = NETWORK_REASONS[code] ?? (error as { reason?: string }).reason ?? message;
  return refusal(
    `The cluster at ${address} cannot be reached: ${reason.replace(/[.:\s]+$/, '')}.`,
    hintFor(code, isTls),
  );
}
