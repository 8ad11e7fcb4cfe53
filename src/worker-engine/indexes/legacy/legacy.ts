/** The index that CREATE INDEX makes without USING. hidden-table.ts tells how it is stored. */
import { type Bytes, compareBytes } from '../../../cql/bytes';
import { configurationError, invalid } from '../../../cql/errors';
import { MAX_KEY_BYTES } from '../../data/keys';
import type { IndexDefinition, Table } from '../../schema/model';
import { equalityOperator, soughtValue, valueReader, valueType, valuesWritten } from '../column-values';
import { type Index, exactly } from '../contract';
import { targetOf } from '../target';
import { hasRowPostings, termStorage } from '../term-storage';
import { canonical } from './canonical';
import { hiddenTableFormat } from './hidden-table';

export function openLegacy(definition: IndexDefinition, table: Table): Index {
  const { name } = definition;
  const target = targetOf(table, definition);
  if (!target) throw configurationError(`Index ${name} is not on one column of ${table.name}.`);
  const type = valueType(target);
  const reader = valueReader(table, target);
  // The longest values share a key with others that start the same. The filter afterwards tells them apart.
  const toTerm = (value: Bytes): Bytes => canonical(type, value).slice(0, MAX_KEY_BYTES - 1);

  const checkLength = ({ length }: Bytes): void => {
    if (length <= MAX_KEY_BYTES) return;
    throw invalid(
      `This value of ${target.column.name} has ${length} bytes, and the index ${name} takes at most ${MAX_KEY_BYTES}.`,
      {
        hint: 'An indexed value becomes a partition key of the hidden table that holds the index.',
      },
    );
  };

  return {
    ...termStorage({
      name,
      table,
      target,
      termType: type,
      perRow: true,
      layout: { compare: compareBytes },
      format: hiddenTableFormat(table, name, hasRowPostings(table, target)),
      settings: 'legacy',
      terms: (value) => [toTerm(value)],
    }),
    family: 'legacy',
    description: 'Legacy index, in hash order',
    group: `index ${name}`,
    team: `index ${name}`,
    servesManyContains: false,
    serves: (column, operator) => column.name === target.column.name && operator === equalityOperator(target),

    /** It reads one partition of the hidden table, whatever else the query asks. */
    lookups([predicate]) {
      predicate.values.forEach(checkLength);
      return [{ anyOf: [exactly(toTerm(soughtValue(predicate)))], predicates: [predicate] }];
    },

    /** The mean size of a partition of the hidden table. */
    estimateRows(parts) {
      const sum = (field: 'terms' | 'postings'): number =>
        parts.reduce((total, part) => total + part.statistics()[field], 0);
      return sum('postings') / Math.max(1, sum('terms'));
    },

    validateWrite: (mutation) => valuesWritten(reader, mutation).forEach(checkLength),
  };
}
