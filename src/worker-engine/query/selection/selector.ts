/** A selector is an operand that reads a row, and knows the name of its result column. */
import { invalid } from '../../../cql/errors';
import type { ColumnSpec } from '../../../cql/requests';
import type { Expression } from '../../../cql/syntax/ast';
import { bareTypeName } from '../../../cql/types/names';
import type { CqlType } from '../../../cql/types/type';
import type { Cell } from '../../data/rows';
import type { Column, Table } from '../../schema/model';
import type { Accumulator } from '../functions/function';
import { MISFIT, typeFit } from '../terms/type-fit';
import { type Evaluable, misfit, type Operand, shown } from '../terms/operand';
import type { Term, TermScope } from '../terms/term';
import type { RowInput } from './input';

export interface Selector extends Operand<RowInput> {
  /** As Cassandra names the result column. */
  readonly name: string;
  /** Absent where only a receiver could tell, as for `1` or `{}`. */
  readonly type?: CqlType;
  /** Present for a column or a part of one. */
  readonly stored?: Stored;
}

export interface Stored {
  readonly column: Column;
  /** The cells that the value comes from, with null for a user type's missing field; none if the value is null. */
  cells(input: RowInput): readonly (Cell | null)[];
}

/** Where a value comes from: one column as it is, nothing in the row at all, or any other work on the row. */
export type Origin = Column | 'constant' | 'computed';

export const originOf = ({ node, stored }: Selector): Origin =>
  node.kind === 'column' && stored ? stored.column : 'computed';

export interface Aggregation {
  readonly argument: Evaluable<RowInput>;
  readonly origin: Origin;
  start(): Accumulator;
}

/** What the selectors of one statement turn out to need. They add to it as they are made. */
export interface Needs {
  readonly table: Table;
  readonly scope: TermScope;
  readonly columns: Set<Column>;
  /** How often a column has been named so far. */
  columnMentions: number;
  /** Evaluated before the first row, into `RowInput.parameters`. */
  readonly parameters: Term[];
  /** Their results arrive in `RowInput.totals`. */
  readonly aggregations: Aggregation[];
  /** Cleared by the first selector that might not keep the order of its column. */
  monotonic: boolean;
}

export function needsOf(table: Table, scope: TermScope): Needs {
  return { table, scope, columns: new Set(), columnMentions: 0, parameters: [], aggregations: [], monotonic: true };
}

export function specIn({ table }: Needs, name: string, type: CqlType): ColumnSpec {
  return { keyspace: table.keyspace, table: table.name, name, type };
}

export function asParameter(term: Term, needs: Needs): Evaluable<RowInput> {
  const index = needs.parameters.push(term) - 1;
  return { constant: term.constant, evaluate: (input) => input.parameters[index] };
}

/** Outside a function's arguments, an unset marker is selected as the empty value. */
export function emptyIfUnset(selector: Selector): Selector {
  if (selector.node.kind !== 'marker' && selector.node.kind !== 'hint') return selector;
  return {
    ...selector,
    build(receiver) {
      const given = selector.build(receiver);
      if (given.constant !== undefined) return given;
      return {
        evaluate(input) {
          const value = given.evaluate(input);
          return value === undefined ? '' : value;
        },
      };
    },
  };
}

/** A selector whose type does not depend on its receiver. */
export function typedSelector(node: Expression, name: string, type: CqlType, value: Evaluable<RowInput>): Selector {
  return {
    node,
    name,
    type,
    likelyType: () => type,
    fit: (wanted) => typeFit(type, wanted),
    build(receiver) {
      if (typeFit(type, receiver.type) === MISFIT) throw misfit(node, `of type ${bareTypeName(type)}`, receiver);
      return value;
    },
  };
}

/** For a place where nothing receives the selector, so that it must have a type of its own. */
export function standalone(selector: Selector, needs: Needs): { type: CqlType; value: Evaluable<RowInput> } {
  const { node, name, type } = selector;
  if (type) return { type, value: selector.build(specIn(needs, name, type)) };
  const likely = selector.likelyType();
  const hint = `(${likely ? bareTypeName(likely).replaceAll('ascii', 'text') : 'int'})`;
  const before = { start: node.span.start, end: node.span.start };
  throw invalid(`The type of ${shown(node)} cannot be told, and every result column needs one.`, {
    span: node.span,
    hint: `Put its type before it, in parentheses, as in ${hint}.`,
    fix: likely && { title: `Add ${hint}`, span: before, text: `${hint} ` },
  });
}
