import { CqlError, ErrorCode } from '../cql/errors';
import type { Node } from './metadata/nodes';

/** The session stopped waiting. The request was not stopped, and may yet be applied. */
export class TimeoutError extends CqlError {
  constructor(message: string) {
    super(ErrorCode.server, message);
  }
}

/** Every node of the plan failed. It has the code and details of the last failure. */
export class NoNodeAvailableError extends CqlError {
  readonly errors: ReadonlyMap<Node, CqlError>;

  constructor(errors: ReadonlyMap<Node, CqlError>) {
    const last = [...errors.values()].at(-1);
    const message = last
      ? `All ${errors.size} nodes that were tried failed. The last: ${last.message}`
      : 'The load-balancing policy gave no node to try.';
    super(last?.code ?? ErrorCode.overloaded, message, last);
    this.errors = errors;
  }
}
