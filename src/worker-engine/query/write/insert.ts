import type { Bytes } from '../../../cql/bytes';
import { atSpan, invalid, type Span } from '../../../cql/errors';
import type { Insert } from '../../../cql/syntax/ast';
import { NATIVE } from '../../../cql/types/type';
import { requireColumn } from '../../schema/lookup';
import { allColumns, type Column, isCounterTable, isKeyColumn, type Table } from '../../schema/model';
import { required } from '../restrictions/operands';
import { checkedKey } from '../restrictions/partitions';
import { receiverIn } from '../restrictions/receivers';
import { nameOf } from '../restrictions/wording';
import type { ExecutionContext } from '../statement';
import { parseJsonRow } from '../terms/json-row';
import { prepareTerm } from '../terms/prepare-term';
import { constantTerm, specOf, type Term, type TermScope } from '../terms/term';
import { checkClustering, missingKeyError } from './key-errors';
import { type Operation, setColumn } from './operation';
import { type BoundWrite, isStatic, NONE, type WriteBody } from './write';

type RowOf<Kind> = Extract<Insert['row'], { kind: Kind }>;

/** The key's terms are by position. */
interface InsertedRow {
  readonly partition: Term[];
  readonly clustering: Term[];
  readonly operations: Operation[];
}

function addValue(row: InsertedRow, column: Column, term: Term): void {
  if (column.kind === 'partition') row.partition[column.position] = term;
  else if (column.kind === 'clustering') row.clustering[column.position] = term;
  else row.operations.push(setColumn(column, term));
}

function requireKey(statement: Insert, table: Table, key: readonly Column[], terms: readonly Term[]): void {
  const missing = key.filter(({ position }) => !terms[position]);
  if (missing.length > 0) throw missingKeyError(statement, table, missing);
}

function evaluateKey(key: readonly Column[], terms: readonly Term[], context: ExecutionContext, span: Span): Bytes[] {
  const values = new Array<Bytes>(terms.length);
  for (let at = 0; at < terms.length; at++) values[at] = required(terms[at].evaluate(context), key[at].name, span);
  return values;
}

function bindRow(table: Table, row: InsertedRow, context: ExecutionContext, span: Span): BoundWrite {
  const key = checkedKey(table, evaluateKey(table.partitionKey, row.partition, context, span), span);
  const clustering = evaluateKey(table.clustering, row.clustering, context, span);
  checkClustering(clustering, span);
  const clusterings = clustering.length === table.clustering.length ? [clustering] : NONE;
  return { keys: [key], clusterings, slices: NONE, operations: row.operations };
}

function prepareValues(
  statement: Insert,
  { columns, values }: RowOf<'values'>,
  table: Table,
  scope: TermScope,
): WriteBody {
  const { span } = statement;
  if (columns.length !== values.length) {
    throw invalid(`The INSERT names ${columns.length} columns, but gives ${values.length} values.`, {
      span: (columns[values.length] ?? values[columns.length]).span,
    });
  }
  const row: InsertedRow = { partition: [], clustering: [], operations: [] };
  const named = new Set<Column>();
  for (let at = 0; at < columns.length; at++) {
    const column = requireColumn(table, columns[at]);
    if (named.has(column)) throw invalid(`${nameOf(column)} is named twice.`, { span: columns[at].span });
    named.add(column);
    addValue(row, column, prepareTerm(values[at], specOf(table, column), scope));
  }
  requireKey(statement, table, table.partitionKey, row.partition);
  const onlyStatic = row.clustering.length === 0 && row.operations.length > 0 && row.operations.every(isStatic);
  if (!onlyStatic) requireKey(statement, table, table.clustering, row.clustering);
  return {
    keyMarkers: row.partition.map(({ marker }) => marker ?? -1),
    reads: false,
    bind: (context) => bindRow(table, row, context, span),
  };
}

function prepareJson(
  statement: Insert,
  { json, defaultUnset }: RowOf<'json'>,
  table: Table,
  scope: TermScope,
): WriteBody {
  const { span } = json;
  const term = prepareTerm(json, receiverIn(table, '[json]', NATIVE.text), scope);
  const columns = allColumns(table);
  function bind(context: ExecutionContext): BoundWrite {
    const text = required(term.evaluate(context), 'the JSON row', span);
    const values = atSpan(span, () => parseJsonRow(table, text));
    const row: InsertedRow = { partition: [], clustering: [], operations: [] };
    for (const column of columns) {
      const value = values.get(column);
      if (value !== undefined || !(defaultUnset || isKeyColumn(column)))
        addValue(row, column, constantTerm(value ?? null));
    }
    requireKey(statement, table, table.partitionKey, row.partition);
    requireKey(statement, table, table.clustering, row.clustering);
    return bindRow(table, row, context, span);
  }
  return { keyMarkers: table.partitionKey.map(() => -1), reads: false, bind };
}

export function prepareInsert(statement: Insert, table: Table, scope: TermScope): WriteBody {
  if (isCounterTable(table)) {
    throw invalid(`${nameOf(table)} is a table of counters, so it takes no INSERT.`, {
      span: statement.table.span,
      hint: 'A counter has no value to set, only changes to add up. UPDATE ... SET c = c + 1 makes the row if there is none.',
    });
  }
  const { row } = statement;
  return row.kind === 'values'
    ? prepareValues(statement, row, table, scope)
    : prepareJson(statement, row, table, scope);
}
