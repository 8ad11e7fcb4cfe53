/** An index class of one's own, for `CREATE CUSTOM INDEX ... USING 'name'` and `WHERE expr(index, 'text')`. */
import { type Bytes, compareBytes, fromText, toText } from '../../cql/bytes';
import { CqlError, configurationError, invalid } from '../../cql/errors';
import { decoderFor } from '../../cql/types/codec';
import { NATIVE } from '../../cql/types/type';
import { done } from '../host/task';
import type { Predicate } from '../read/query';
import type { IndexDefinition, StringMap, Table } from '../schema/model';
import { valueReader, valueType, valuesWithin, valuesWritten } from './column-values';
import { type Index, type IndexKind, exactly } from './contract';
import { targetOf } from './target';
import { termStorage } from './term-storage';

/** The same arguments must always give the same terms. `options` are those of CREATE INDEX. */
export interface IndexClass {
  readonly name: string;
  /** Change it when `terms` changes, and saved indexes are built again. */
  readonly version?: number;
  /** Throw to refuse the index. */
  validate?(options: StringMap): void;
  /** The terms of a column's value, or of one element of a collection. Throw to refuse the write. */
  terms(value: unknown, options: StringMap): readonly string[];
  /** The terms that a row must all have to satisfy `expr(index, expression)`. */
  search(expression: string, options: StringMap): readonly string[];
}

function reporting<T>(className: string, refusal: (message: string) => CqlError, call: () => T): T {
  try {
    return call();
  } catch (error) {
    if (error instanceof CqlError) throw error;
    throw refusal(`${className}: ${error instanceof Error ? error.message : String(error)}`);
  }
}

function openCustom(indexClass: IndexClass, { name, options }: IndexDefinition, table: Table): Index {
  const target = targetOf(table, { name, options, kind: 'CUSTOM' });
  if (!target) throw configurationError(`An index of class '${indexClass.name}' is on exactly one column.`);
  reporting(indexClass.name, configurationError, () => indexClass.validate?.(options));
  const decode = decoderFor(valueType(target));
  const reader = valueReader(table, target);
  const termsOrThrow = (value: Bytes): Bytes[] => indexClass.terms(decode(value), options).map(fromText);

  /** A value that was there before the index cannot be refused, and must not stop a flush: it has no terms. */
  function terms(value: Bytes): Bytes[] {
    try {
      return termsOrThrow(value);
    } catch {
      return [];
    }
  }

  return {
    ...termStorage({
      name,
      table,
      target,
      termType: NATIVE.text,
      perRow: true,
      layout: { compare: compareBytes },
      settings: [options, indexClass.version],
      terms,
    }),
    family: 'custom',
    description: indexClass.name,
    group: `index ${name}`,
    team: `index ${name}`,
    servesManyContains: false,
    expressionType: NATIVE.text,
    serves: () => false,
    estimateRows: () => 0,
    lookups: () => [],

    validateWrite(mutation) {
      reporting(indexClass.name, invalid, () => valuesWritten(reader, mutation).forEach(termsOrThrow));
    },

    expression(value) {
      const wanted = reporting(indexClass.name, invalid, () => indexClass.search(toText(value), options).map(fromText));
      const matches = (whole: Bytes): boolean => {
        const held = valuesWithin(target, whole).flatMap(terms);
        return wanted.every((term) => held.includes(term));
      };
      const predicates: Predicate[] = [{ column: target.column, operator: '=', values: [value], matches }];
      return wanted.map((term) => ({ anyOf: [exactly(term)], predicates }));
    },
  };
}

export const indexKindOf = (indexClass: IndexClass): IndexKind => ({
  className: indexClass.name,
  open: (definition, table) => done(openCustom(indexClass, definition, table)),
});
