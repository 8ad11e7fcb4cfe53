/** What a native function is. A name stands for a Family, which offers overloads for the call at hand. */
import type { Bytes } from '../../../cql/bytes';
import { CqlError, ErrorCode, invalid } from '../../../cql/errors';
import type { ColumnSpec } from '../../../cql/requests';
import type { Expression } from '../../../cql/syntax/ast';
import { LEGACY_TIMEUUID } from '../../../cql/types/custom';
import { bareTypeName } from '../../../cql/types/names';
import { type CqlType, NATIVE, type NativeKind } from '../../../cql/types/type';
import { emptyIsNull } from '../../../cql/types/validate';
import type { Moment } from '../../host/moment';
import type { PrepareContext } from '../statement';
import { type Argument, shown } from '../terms/operand';

interface Signature {
  readonly parameters: readonly CqlType[];
  readonly returns: CqlType;
}

export type Arguments = readonly (Bytes | null)[];

export interface ScalarFunction extends Signature {
  readonly kind: 'scalar';
  /** The same arguments always give the same result. */
  readonly run: ((args: Arguments) => Bytes | null) | { readonly fromMoment: (moment: Moment) => Bytes };
  /** Refuses bad arguments early. Those that are not yet known are undefined. */
  readonly check?: (args: readonly (Bytes | null | undefined)[]) => void;
  /** It keeps the order of its first argument, so that rows may be grouped by it. */
  readonly monotonic?: boolean;
}

/** Sees the values of one group, but for the nulls. */
export interface Accumulator {
  add(value: Bytes): void;
  /** As `add` for each of the first `count` values, where that can be done faster. */
  addAll?(values: readonly Bytes[], count: number): void;
  /** As that many calls of `add`, for one to which the values make no difference. */
  addUnseen?(count: number): void;
  result(): Bytes | null;
}

export interface AggregateFunction extends Signature {
  readonly kind: 'aggregate';
  start(): Accumulator;
}

export type Overload = ScalarFunction | AggregateFunction;

/** Operators and casts are calls too, under Cassandra's names for them: `_add`, `_negate`, `cast_as_int`. */
export interface Call<Arg extends Argument = Argument> {
  readonly node: Expression;
  readonly name: string;
  readonly args: readonly Arg[];
  readonly home: Pick<ColumnSpec, 'keyspace' | 'table'>;
  readonly context: PrepareContext;
}

/** `wanted` is the type of whatever receives the result, if that is known. */
export type Family = (call: Call, wanted: CqlType | undefined) => readonly Overload[];

/** A family with the same overloads for every call, made when one is first needed. */
export function fixed(make: () => readonly Overload[]): Family {
  let overloads: readonly Overload[] | undefined;
  return () => (overloads ??= make());
}

const asType = (type: NativeKind | CqlType): CqlType => (typeof type === 'string' ? NATIVE[type] : type);

/** A function that is handed its nulls. */
export function scalar(
  parameters: readonly (NativeKind | CqlType)[],
  returns: NativeKind | CqlType,
  run: ScalarFunction['run'],
): ScalarFunction {
  return { kind: 'scalar', parameters: parameters.map(asType), returns: asType(returns), run };
}

/** A function that gives null as soon as an argument is null or empty. */
export function strict(
  parameters: readonly (NativeKind | CqlType)[],
  returns: NativeKind | CqlType,
  run: (...args: Bytes[]) => Bytes | null,
): ScalarFunction {
  const types = parameters.map(asType);
  const isMissing = (arg: Bytes | null, n: number): boolean => arg === null || (arg === '' && emptyIsNull(types[n]));
  return scalar(types, returns, (args) => (args.some(isMissing) ? null : run(...(args as Bytes[]))));
}

/** `apply` adds which call it was. */
export const failure = (reason: string): CqlError => new CqlError(ErrorCode.functionFailure, reason);

/** For the functions in which Cassandra reports every fault as a function failure. */
export function failing<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof CqlError ? failure(error.message) : error;
  }
}

export function requireArity(call: Call, least: number, most = least): void {
  if (call.args.length >= least && call.args.length <= most) return;
  const count = least === most ? `${least}` : `${least} to ${most}`;
  throw invalid(`${call.name} takes ${count} argument${count === '1' ? '' : 's'}, not ${call.args.length}.`);
}

/** For a function of many types: the type of one argument. */
export function typeOfArgument(call: Call, index: number, fallback?: CqlType): CqlType {
  const { node } = call.args[index];
  const type = call.args[index].likelyType() ?? fallback;
  if (type) return type;
  throw invalid(`The type of ${shown(node)} cannot be told from its place in ${call.name}.`, {
    span: node.span,
    hint: `Put its type before it, in parentheses: (int) 1, (list<text>) ['a'].`,
  });
}

/** The result of a function that gives the type of its first argument. */
export function passedOn(call: Call): CqlType {
  const type = typeOfArgument(call, 0);
  return type.kind === 'timeuuid' && !call.args[0].descending ? LEGACY_TIMEUUID : type;
}

export function wrongArgument(call: Call, index: number, wanted: string): CqlError {
  const { node } = call.args[index];
  const type = call.args[index].likelyType();
  const given = type ? `is of type ${bareTypeName(type)}` : 'is none';
  return invalid(`Argument ${index + 1} of ${call.name} must be ${wanted}, and ${shown(node)} ${given}.`, {
    span: node.span,
  });
}
