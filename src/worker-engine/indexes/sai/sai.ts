/**
 * SAI, the storage-attached index. Like SASI it keeps sorted terms beside each SSTable, but its postings name rows,
 * so only matching rows are read, and all the SAI indexes of a table intersect without ALLOW FILTERING.
 */
import { type Bytes, compareBytes } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import { comparatorFor } from '../../../cql/types/compare';
import { fixedLength } from '../../../cql/types/layout';
import { typeName } from '../../../cql/types/names';
import { type CqlType, NATIVE, isMultiCell } from '../../../cql/types/type';
import type { Predicate } from '../../read/query';
import type { IndexDefinition, Table } from '../../schema/model';
import { explain, stageNames, termsOf } from '../analyzer';
import { familyOf } from '../classes';
import {
  equalityOperator,
  soughtValue,
  valueReader,
  valueType,
  valuesWithin,
  valuesWritten,
  warnOfLongTerms,
} from '../column-values';
import { type Index, type Lookup, type TermQuery, exactly } from '../contract';
import { isRangeOperator, rangeOf, termMatches } from '../postings/term-query';
import { type Target, targetOf } from '../target';
import { isText, termStorage } from '../term-storage';
import { type SaiOptions, readOptions } from './options';
import { scorer, vectorFault } from './vectors';

// prettier-ignore
const RANGED_TYPES: readonly CqlType['kind'][] = [
  'bigint', 'date', 'decimal', 'double', 'float', 'inet', 'int', 'smallint', 'time', 'timestamp', 'timeuuid', 'tinyint',
  'varint',
];

/** Cassandra leaves longer values out of the index. */
const LONGEST_TERM = 8192;
const IPV4_IN_IPV6 = `${'\0'.repeat(10)}\xff\xff`;
/** The one term of a vector index: its list is of the rows that have a vector to score. */
const ANY_VECTOR = 'any vector';

const SHARED = {
  family: 'sai',
  group: 'sai',
  team: 'sai',
  servesManyContains: true,
  // By default Cassandra 5.0 prefers any other index to SAI, so that adding one changes no query's plan.
  estimateRows: (): number => Infinity,
} as const;

function checkTarget(definition: IndexDefinition, table: Table): Target {
  const target = targetOf(table, definition);
  if (!target)
    throw invalid('A storage-attached index is on exactly one column.', {
      hint: 'Make one for each: a query intersects them.',
    });
  const twin = table.indexes.find((other) => {
    const taken = other.name !== definition.name && familyOf(other) === 'sai' ? targetOf(table, other) : undefined;
    return taken?.column === target.column && taken.part === target.part;
  });
  if (twin)
    throw invalid(
      `Column ${target.column.name} already has the storage-attached index ${twin.name}, and can have only one.`,
    );
  const type = valueType(target);
  const held = target.part === 'entries' && type.kind === 'tuple' ? type.elements : [type];
  if (held.some(({ kind }) => kind === 'blob' || kind === 'custom')) {
    throw invalid(`A storage-attached index cannot hold values of type ${typeName(type)}.`, {
      hint: 'An index without USING can.',
    });
  }
  return target;
}

function vectorIndex(name: string, table: Table, target: Target, { similarity }: SaiOptions): Index {
  const { column } = target;
  const { type } = column;
  if (type.kind !== 'vector' || type.element.kind !== 'float') {
    throw invalid(`Nearest neighbours are found among vectors of float, and ${column.name} is a ${typeName(type)}.`);
  }
  if (type.dimension === 1 && similarity === 'cosine') {
    throw invalid('Cosine similarity needs vectors of two dimensions or more.', {
      hint: "Use 'similarity_function': 'euclidean'.",
    });
  }
  const reader = valueReader(table, target);
  const canScore = (vector: Bytes): boolean => vectorFault(similarity, vector) === undefined;
  const check = (vector: Bytes): void => {
    const fault = vectorFault(similarity, vector);
    if (fault) throw invalid(`The index ${name} cannot measure the ${similarity} similarity of this vector: ${fault}.`);
  };
  return {
    ...SHARED,
    ...termStorage({
      name,
      table,
      target,
      termType: NATIVE.text,
      perRow: true,
      layout: { compare: compareBytes },
      settings: ['sai', similarity],
      terms: (vector) => (canScore(vector) ? [ANY_VECTOR] : []),
    }),
    description: `SAI, ${similarity} similarity`,
    serves: ({ name: asked }, operator) => asked === column.name && operator === 'ANN',
    lookups: (predicates) => [{ anyOf: [exactly(ANY_VECTOR)], predicates }],
    matcher: () => canScore,
    validateWrite: (mutation) => valuesWritten(reader, mutation).forEach(check),
    similarityTo(vector) {
      check(vector);
      return scorer(similarity, vector);
    },
  };
}

function valueIndex(name: string, table: Table, target: Target, { analyzer }: SaiOptions): Index {
  const type = valueType(target);
  const compare = isText(type) ? compareBytes : comparatorFor(type);
  const stages = stageNames(analyzer);
  const servesRanges = !isMultiCell(target.column.type) && RANGED_TYPES.includes(type.kind);
  /** Addresses of both lengths are put in one order. */
  const toTerm = (value: Bytes): Bytes =>
    type.kind === 'inet' && value.length === 4 ? IPV4_IN_IPV6 + value : termsOf(analyzer, value)[0];
  const terms = (value: Bytes): Bytes[] => (value === '' && !isText(type) ? [] : [toTerm(value)]);
  const queryOf = (predicate: Predicate): TermQuery =>
    isRangeOperator(predicate.operator) ? rangeOf([predicate], toTerm) : exactly(toTerm(soughtValue(predicate)));

  return {
    ...SHARED,
    ...termStorage({
      name,
      table,
      target,
      termType: type,
      perRow: true,
      layout: { compare },
      settings: ['sai', stages],
      terms,
    }),
    description: 'SAI',
    serves: (column, operator) =>
      column.name === target.column.name &&
      (operator === equalityOperator(target) || (servesRanges && isRangeOperator(operator))),
    analyze: isText(type) ? (text) => explain(analyzer, text) : undefined,

    validateWrite:
      fixedLength(type) === undefined
        ? warnOfLongTerms(name, valueReader(table, target), terms, LONGEST_TERM)
        : undefined,

    lookups(predicates) {
      if (isRangeOperator(predicates[0].operator)) return [{ anyOf: [rangeOf(predicates, toTerm)], predicates }];
      return predicates.map((predicate): Lookup => ({ anyOf: [queryOf(predicate)], predicates: [predicate] }));
    },

    matcher(predicate) {
      const query = queryOf(predicate);
      if (type.kind === 'inet' && isRangeOperator(predicate.operator)) {
        // Cassandra looks addresses up in the index's order, and then tests them in the order of their plain bytes.
        const plain = rangeOf([predicate]);
        return (address) => termMatches(query, toTerm(address), compare) && termMatches(plain, address, compare);
      }
      if (stages.length === 0) return undefined;
      return (whole) =>
        valuesWithin(target, whole)
          .flatMap(terms)
          .some((term) => termMatches(query, term, compare));
    },
  };
}

export function openSai(definition: IndexDefinition, table: Table): Index {
  const target = checkTarget(definition, table);
  const options = readOptions(definition.options, target.column, valueType(target));
  return (target.column.type.kind === 'vector' ? vectorIndex : valueIndex)(definition.name, table, target, options);
}
