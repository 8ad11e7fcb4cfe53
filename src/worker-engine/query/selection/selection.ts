/** The part of a SELECT before FROM: which columns to read, and how each stored row becomes a row of the result. */
import { fromText } from '../../../cql/bytes';
import type { ColumnSpec } from '../../../cql/requests';
import type { Select } from '../../../cql/syntax/ast';
import { jsonKey, toJson } from '../../../cql/types/json';
import { NATIVE } from '../../../cql/types/type';
import { allColumns, type Column, isKeyColumn, type Table } from '../../schema/model';
import type { ExecutionContext } from '../statement';
import { specOf, type TermScope } from '../terms/term';
import { columnReader, type Reader, RowInput } from './input';
import { prepareSelector } from './prepare-selector';
import { planRuns } from './run-plan';
import { emptyIfUnset, type Needs, needsOf, type Origin, originOf, specIn, standalone } from './selector';
import { GroupSink, PlainSink, type ResultSink } from './sinks';

export interface Selection {
  readonly columns: ColumnSpec[];
  /** Every column that the selectors name, key columns too. */
  readonly selected: Column[];
  /** The static and regular columns among those and the extra ones. */
  readonly reads: Column[];
  readonly aggregates: boolean;
  /** The column that each result column is, if they all are just that. */
  readonly bareColumns: readonly Column[] | undefined;
  /** `grouped` says that the sink will be told where groups start. */
  start(context: ExecutionContext, grouped: boolean): ResultSink;
}

interface Output {
  readonly spec: ColumnSpec;
  readonly read: Reader;
  readonly origin: Origin;
}

function outputsOf(select: Select, needs: Needs): Output[] {
  if (select.selectors.length === 0) {
    return allColumns(needs.table).map((column) => {
      needs.columns.add(column);
      return { spec: specOf(needs.table, column), read: columnReader(column), origin: column };
    });
  }
  return select.selectors.map(({ expression, alias }) => {
    const selector = emptyIfUnset(prepareSelector(expression, needs));
    const { type, value } = standalone(selector, needs);
    const origin = originOf(selector);
    const read: Reader = typeof origin === 'object' ? columnReader(origin) : (input) => value.evaluate(input) ?? null;
    return { spec: specIn(needs, alias?.name ?? selector.name, type), read, origin };
  });
}

function asJson(outputs: readonly Output[], needs: Needs): Output {
  const keys = outputs.map(({ spec }) => jsonKey(spec.name));
  const members = (input: RowInput): string[] =>
    outputs.map(({ spec, read }, n) => `${keys[n]}: ${toJson(spec.type, read(input))}`);
  const read: Reader = (input) => fromText(`{${members(input).join(', ')}}`);
  return { spec: specIn(needs, '[json]', NATIVE.text), read, origin: 'computed' };
}

/** The `extra` columns ride along at the end of each row, for sorting after the read. */
export function prepareSelection(select: Select, table: Table, scope: TermScope, extra: readonly Column[]): Selection {
  const needs = needsOf(table, scope);
  const plain = outputsOf(select, needs);
  const outputs = select.json ? [asJson(plain, needs)] : plain;
  const readers = [...outputs.map((output) => output.read), ...extra.map(columnReader)];
  const { aggregations, parameters } = needs;
  const origins = outputs.map((output) => output.origin);
  const outputRuns = planRuns([...origins, ...extra]);
  const aggregateRuns = planRuns(aggregations.map((aggregation) => aggregation.origin));
  return {
    columns: outputs.map((output) => output.spec),
    selected: [...needs.columns],
    reads: [...new Set([...needs.columns, ...extra])].filter((column) => !isKeyColumn(column)),
    aggregates: aggregations.length > 0,
    bareColumns: origins.every((origin) => typeof origin === 'object') ? origins : undefined,
    start(context, grouped) {
      const input = new RowInput(table, parameters, context);
      if (!grouped && aggregations.length === 0) return new PlainSink(readers, input, outputRuns);
      return new GroupSink(readers, input, aggregateRuns, aggregations, select.groupBy.length === 0);
    },
  };
}
