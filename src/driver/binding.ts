import { CqlError, invalid } from '../cql/errors';
import type { BoundValue, ColumnSpec } from '../cql/requests';
import { encoderFor, isPlainObject } from '../cql/types/codec';
import type { CodecRegistry } from './codecs/registry';

/** One for each marker, or by the markers' names. `undefined` leaves a column as it is, and `null` deletes its value. */
export type Values = readonly unknown[] | Readonly<Record<string, unknown>>;

export type Binder = (values: Values) => BoundValue[];

function inOrder(variables: readonly ColumnSpec[], named: Values): unknown[] {
  if (!isPlainObject(named)) {
    throw invalid('Values are given as an array, or as an object with a key for each bind marker.');
  }
  const given = new Map(Object.entries(named));
  const stray = [...given.keys()].find((name) => !variables.some((variable) => variable.name === name));
  if (stray !== undefined) throw invalid(`There is a value named ${stray}, and no bind marker of that name.`);
  return variables.map(({ name }) => {
    if (!given.has(name)) throw invalid(`The bind marker ${name} has no value. To leave it unset, give undefined.`);
    return given.get(name);
  });
}

/** Turns JavaScript values into the bytes that a prepared statement takes. */
export function binderFor(variables: readonly ColumnSpec[], codecs: CodecRegistry): Binder {
  const encoders = variables.map((variable) => encoderFor(variable.type));
  return (given) => {
    const values: readonly unknown[] = Array.isArray(given) ? given : inOrder(variables, given);
    if (values.length !== encoders.length) {
      throw invalid(`The statement needs one value for each bind marker: ${encoders.length}, not ${values.length}.`);
    }
    const bound = new Array<BoundValue>(values.length);
    for (let n = 0; n < values.length; n++) {
      const value = values[n];
      try {
        bound[n] =
          value === null || value === undefined ? value : encoders[n](codecs.toPlain(variables[n].type, value));
      } catch (error) {
        if (!(error instanceof CqlError)) throw error;
        throw invalid(`Value ${n + 1}, for ${variables[n].name}, is wrong. ${error.message}`);
      }
    }
    return bound;
  };
}

/** A statement may have to wait its turn, and meanwhile the caller may reuse its array or object. */
export function snapshot(values: Values | null | undefined): Values | undefined {
  if (Array.isArray(values)) return values.slice();
  return isPlainObject(values) ? { ...values } : (values ?? undefined);
}

/** The markers that have no value are unset. */
export function restUnset(variables: readonly ColumnSpec[], values: Values): Values {
  if (isPlainObject(values))
    return { ...Object.fromEntries(variables.map(({ name }) => [name, undefined])), ...values };
  return Array.isArray(values) && values.length < variables.length ? variables.map((_, n) => values[n]) : values;
}
