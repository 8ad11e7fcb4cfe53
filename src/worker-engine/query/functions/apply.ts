import type { Bytes } from '../../../cql/bytes';
import { atSpan, CqlError, ErrorCode } from '../../../cql/errors';
import type { BoundValue } from '../../../cql/requests';
import { typeName } from '../../../cql/types/names';
import type { Moment } from '../../host/moment';
import { derive, type Evaluable, shown, unsetInside } from '../terms/operand';
import type { Arguments, Call, ScalarFunction } from './function';

/** Joins a chosen overload to its arguments. */
export function applyFunction<Input>(
  call: Call,
  { run, check, parameters }: ScalarFunction,
  args: readonly Evaluable<Input>[],
  momentOf: (input: Input) => Moment,
): Evaluable<Input> {
  if (typeof run !== 'function') return { evaluate: (input) => run.fromMoment(momentOf(input)) };
  atSpan(call.node.span, () => check?.(args.map((arg) => arg.constant)));
  return derive(call.node, args, (values: BoundValue[]): Bytes | null => {
    if (values.includes(undefined)) throw unsetInside(shown(call.node));
    try {
      check?.(values);
      return run(values as Arguments);
    } catch (error) {
      if (!(error instanceof CqlError) || error.code !== ErrorCode.functionFailure) throw error;
      const details = { keyspace: 'system', function: call.name, argumentTypes: parameters.map(typeName) };
      throw new CqlError(error.code, `${shown(call.node)} failed. ${error.message}`, { details });
    }
  });
}
