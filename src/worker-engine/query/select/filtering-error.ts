/** Cassandra has one sentence for every query that needs ALLOW FILTERING. We say which part needs it, and why. */
import { type CqlError, invalid } from '../../../cql/errors';
import type { Select } from '../../../cql/syntax/ast';
import type { IndexInfo } from '../../indexes/contract';
import { commaList } from '../../schema/lookup';
import { isKeyColumn, type Table } from '../../schema/model';
import { isInequality } from '../restrictions/operands';
import type { Restriction } from '../restrictions/restriction';
import { type Explanation, explainScattered } from '../restrictions/scattered';
import { namesValues, unrestricted, type Where } from '../restrictions/where';
import { equalities, inWords, nameOf } from '../restrictions/wording';
import { type Access, serves } from './access';

function explainPartitionKey(table: Table, { partition }: Where): Explanation {
  const key = table.partitionKey;
  const unnamed = partition.find((restriction) => !namesValues(restriction));
  if (unnamed) {
    return {
      span: unnamed.span,
      message: `The partition key column ${nameOf(unnamed.columns[0])} can be looked up only with = or IN.`,
      hint: `Partitions are placed by the hash of their key, so neighbouring values lie far apart and every partition would be read. Make it a clustering column to read ranges of it, or walk the ring with token(${commaList(key)}).`,
    };
  }
  const missing = unrestricted(key, partition);
  return {
    span: partition[0].span,
    message: `Only a part of the partition key (${commaList(key)}) is given: ${inWords(missing)} ${missing.length > 1 ? 'are' : 'is'} missing.`,
    hint: `A partition is found by the hash of its whole key, and a part of the key says nothing of that hash, so every partition would be read. Add ${equalities(missing)}.`,
  };
}

function indexTarget({ columns: [column], operator }: Restriction): string {
  const name = nameOf(column);
  if (operator === 'CONTAINS KEY') return `KEYS(${name})`;
  if (operator === 'ENTRY') return `ENTRIES(${name})`;
  return column.type.kind !== 'udt' && 'frozen' in column.type && column.type.frozen ? `FULL(${name})` : name;
}

/** Whether a storage-attached index would serve the restriction. */
function isIndexable({ columns: [{ type }], operator }: Restriction): boolean {
  if (operator === 'IN' || ['counter', 'duration', 'blob', 'vector'].includes(type.kind)) return false;
  if (operator.startsWith('CONTAINS')) return 'frozen' in type && !type.frozen;
  const hasRanges = !['text', 'ascii', 'boolean', 'uuid', 'tuple'].includes(type.kind) && !('frozen' in type);
  return hasRanges || !isInequality(operator);
}

function explainUnserved(table: Table, restriction: Restriction, access: Access, indexed: boolean): Explanation {
  const name = nameOf(restriction.columns[0]);
  const operator = restriction.operator === 'ENTRY' ? '[...] =' : restriction.operator;
  const index =
    isIndexable(restriction) && !indexed
      ? `, or index it: CREATE INDEX ON ${nameOf(table)} (${indexTarget(restriction)}) USING 'sai';`
      : '.';
  return {
    span: restriction.span,
    message: `${name} is not in the primary key, and ${indexed ? `its index does not serve ${operator}` : 'has no index'}.`,
    hint: `Rows are stored by key, so every row of the ${access.scans ? 'table' : 'partition'} would be read and tested, however few match. Keep the data in a table with ${name} in its key${index}`,
  };
}

function explain(table: Table, where: Where, access: Access, indexes: readonly IndexInfo[]): Explanation {
  const unserved = access.filter.filter((restriction) => !indexes.some((index) => serves(index, restriction)));
  const has = (kind: string): boolean => unserved.some(({ columns }) => columns[0].kind === kind);
  if (has('partition')) return explainPartitionKey(table, where);
  const other = unserved.find(({ columns }) => !isKeyColumn(columns[0]));
  if (other) {
    const indexed = indexes.some(({ column }) => column?.name === other.columns[0].name);
    return explainUnserved(table, other, access, indexed);
  }
  if (access.scans && (has('clustering') || access.filter.length === 0)) {
    const { columns, span } = where.clustering[0];
    return {
      span,
      message: `The clustering column ${nameOf(columns[0])} is restricted, but the partition key is not given.`,
      hint: `Rows are sorted only within a partition, so every partition would be opened to look. Add ${equalities(table.partitionKey)}.`,
    };
  }
  if (has('clustering') && access.clustering.scattered.length > 0) return explainScattered(table, access.clustering);
  return {
    span: access.filter[access.filter.length - 1].span,
    message: 'No one index serves all these restrictions.',
    hint: "One index finds candidates, and the other restrictions are tested on each of them. Only storage-attached indexes (USING 'sai') answer a query together.",
  };
}

export function filteringError(
  select: Select,
  table: Table,
  where: Where,
  access: Access,
  indexes: readonly IndexInfo[],
): CqlError {
  const { message, span, hint } = explain(table, where, access, indexes);
  const { end } = select.span;
  return invalid(`${message} So this query needs ALLOW FILTERING.`, {
    span,
    hint,
    fix: { title: 'Add ALLOW FILTERING', span: { start: end, end }, text: ' ALLOW FILTERING' },
  });
}
