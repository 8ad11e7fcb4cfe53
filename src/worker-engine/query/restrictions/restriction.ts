/** One relation of a WHERE clause, with its columns looked up and its values checked against their types. */
import { invalid, type Span } from '../../../cql/errors';
import type { BoundValue } from '../../../cql/requests';
import type { Expression, Operand, Relation } from '../../../cql/syntax/ast';
import { unpackFields } from '../../../cql/types/composite';
import { typeName } from '../../../cql/types/names';
import { isCollection, isMultiCell, NATIVE } from '../../../cql/types/type';
import { commaList, requireColumn } from '../../schema/lookup';
import type { Column, Table } from '../../schema/model';
import type { ExecutionContext } from '../statement';
import { prepareTerm } from '../terms/prepare-term';
import { specOf, type Term, type TermScope } from '../terms/term';
import {
  containsReceiver,
  type Inequality,
  isInequality,
  prepareInValues,
  required,
  requireOrderable,
  singleValue,
} from './operands';
import { elementReceiver, receiverIn, subscriptReceiver } from './receivers';
import { nameOf } from './wording';

export type RestrictionOperator = '=' | Inequality | 'IN' | 'CONTAINS' | 'CONTAINS KEY' | 'ENTRY' | 'LIKE' | 'ANN';

export interface Restriction {
  /** One, but for a tuple such as `(c, d) > (1, 2)` and for `token(p, q)`. */
  readonly columns: readonly Column[];
  readonly isTuple: boolean;
  /** An IN of one value is an equality. */
  readonly operator: RestrictionOperator;
  readonly span: Span;
  /** The terms that are written for a single column, each a whole value. */
  readonly terms: readonly Term[];
  /** The alternatives, of which only IN has several. Each has a value for each column; an ENTRY has a key and a value. */
  bind(context: ExecutionContext): BoundValue[][];
}

type RelationOf<Kind> = Extract<Relation, { kind: Kind }>;

export const looksInside = ({ operator }: Restriction): boolean =>
  operator === 'CONTAINS' || operator === 'CONTAINS KEY' || operator === 'ENTRY';

export function restrictionOn(
  columns: readonly Column[],
  operator: RestrictionOperator,
  terms: readonly Term[],
  span: Span,
): Restriction {
  const bind = (context: ExecutionContext): BoundValue[][] => [terms.map((term) => term.evaluate(context))];
  return { columns, isTuple: false, operator, span, terms, bind };
}

const notEqual = (span: Span): Error =>
  invalid('A WHERE clause cannot use !=.', {
    span,
    hint: 'Storage finds one value or one sorted range, and "all but this" is neither. Ask for < and for > in two queries, or list the wanted values with IN.',
  });

const onlyValueOf = (operand: Operand): Expression | undefined =>
  operand.kind === 'in-list' && operand.values.length === 1 ? operand.values[0] : undefined;

function prepareEntry(relation: RelationOf<'column'>, key: Expression, table: Table, scope: TermScope): Restriction {
  const { span } = relation;
  const column = requireColumn(table, relation.column);
  const { type } = column;
  if (type.kind !== 'map' || type.frozen) {
    throw invalid(`WHERE can use [...] only on a map that is not frozen, and ${nameOf(column)} is ${typeName(type)}.`, {
      span,
      hint: isCollection(type) ? 'CONTAINS looks for a value in any collection.' : undefined,
    });
  }
  if (relation.operator !== '=') throw invalid(`An entry of ${nameOf(column)} can be tested only with =.`, { span });
  const spec = specOf(table, column);
  const terms = [
    prepareTerm(key, subscriptReceiver(spec, type), scope),
    prepareTerm(singleValue(relation.value), elementReceiver(spec, type), scope),
  ];
  return restrictionOn([column], 'ENTRY', terms, span);
}

function requireSingleCell(column: Column, span: Span): void {
  if (!isMultiCell(column.type)) return;
  const isUserType = column.type.kind === 'udt';
  throw invalid(`${nameOf(column)} is not frozen, so WHERE cannot compare it as a whole.`, {
    span,
    hint: isUserType
      ? 'Each field is a cell of its own, and there is no one value to compare. Declare the column frozen<...>.'
      : 'Each element is a cell of its own, and there is no one value to compare. Use CONTAINS, or declare the column frozen<...>.',
  });
}

export function prepareColumnRelation(relation: RelationOf<'column'>, table: Table, scope: TermScope): Restriction {
  if (relation.key) return prepareEntry(relation, relation.key, table, scope);
  const { operator, value, span } = relation;
  const column = requireColumn(table, relation.column);
  const spec = specOf(table, column);
  if (operator === '!=') throw notEqual(span);
  if (operator === 'IS NOT') {
    throw invalid('IS NOT NULL belongs only in the definition of a materialized view.', {
      span,
      hint: 'Null is not stored, so there is nothing to look it up by. Select the column, and skip the rows where it is null.',
    });
  }
  if (operator === 'CONTAINS' || operator === 'CONTAINS KEY') {
    const term = prepareTerm(singleValue(value), containsReceiver(spec, operator, span), scope);
    if (column.descending) {
      throw invalid(`${operator} cannot be used on ${nameOf(column)}, which is a descending clustering column.`, {
        span,
        hint: 'Cassandra 5.0 does not see the collection in a reversed type. Cluster by it in ascending order.',
      });
    }
    return restrictionOn([column], operator, [term], span);
  }
  requireSingleCell(column, span);
  if (isInequality(operator)) requireOrderable(nameOf(column), column.type, span);
  if (operator !== 'IN') return restrictionOn([column], operator, [prepareTerm(singleValue(value), spec, scope)], span);
  const { terms, evaluate } = prepareInValues(value, spec, scope);
  if (onlyValueOf(value)) return restrictionOn([column], '=', terms, span);
  const bind = (context: ExecutionContext): BoundValue[][] => evaluate(context).map((each) => [each]);
  return { columns: [column], isTuple: false, operator, span, terms, bind };
}

function tupleColumns(relation: RelationOf<'columns'>, table: Table): Column[] {
  const columns = relation.columns.map((name) => requireColumn(table, name));
  columns.forEach((column, at) => {
    const { span } = relation.columns[at];
    const hint = `A tuple names a place in the sorted rows of a partition, which are ordered by (${commaList(table.clustering)}).`;
    if (column.kind !== 'clustering') {
      throw invalid(`A tuple of columns can hold only clustering columns, and ${nameOf(column)} is none.`, {
        span,
        hint,
      });
    }
    if (column.position !== columns[0].position + at) {
      throw invalid('The columns of a tuple must follow each other as they do in the primary key.', { span, hint });
    }
  });
  return columns;
}

export function prepareTupleRelation(relation: RelationOf<'columns'>, table: Table, scope: TermScope): Restriction {
  const { value, span } = relation;
  if (relation.operator === '!=') throw notEqual(span);
  const columns = tupleColumns(relation, table);
  const name = `(${columns.map((column) => column.name).join(',')})`;
  const receiver = receiverIn(table, name, { kind: 'tuple', elements: columns.map(({ type }) => type) });
  const unpack = (tuple: BoundValue): BoundValue[] => unpackFields(required(tuple, name, span));

  function prepareTuple(tuple: Expression): (context: ExecutionContext) => BoundValue[] {
    if (tuple.kind !== 'tuple') {
      const term = prepareTerm(tuple, receiver, scope);
      return (context) => unpack(term.evaluate(context));
    }
    if (tuple.elements.length !== columns.length) {
      const message = `${name} needs ${columns.length} values, but this tuple has ${tuple.elements.length}.`;
      throw invalid(message, { span: tuple.span });
    }
    const terms = tuple.elements.map((element, at) => prepareTerm(element, specOf(table, columns[at]), scope));
    return (context) => terms.map((term) => term.evaluate(context));
  }

  const base = {
    columns,
    isTuple: true,
    span,
    terms: [],
    operator: onlyValueOf(value) ? '=' : relation.operator,
  } as const;
  if (relation.operator === 'IN' && value.kind !== 'in-list') {
    const { evaluate } = prepareInValues(value, receiver, scope, `in${name}`);
    return { ...base, bind: (context) => evaluate(context).map(unpack) };
  }
  const tuples = (value.kind === 'in-list' ? value.values : [value]).map(prepareTuple);
  return { ...base, bind: (context) => tuples.map((tuple) => tuple(context)) };
}

export function prepareTokenRelation(relation: RelationOf<'token'>, table: Table, scope: TermScope): Restriction {
  const { operator, span } = relation;
  if (operator === '!=') throw notEqual(span);
  const { partitionKey } = table;
  const columns = relation.columns.map((name) => requireColumn(table, name));
  if (columns.length !== partitionKey.length || columns.some((column, at) => column !== partitionKey[at])) {
    throw invalid(`token() takes the whole partition key, in its order: token(${commaList(partitionKey)}).`, {
      span,
      hint: 'A token is the hash of the partition key, and nothing else has one.',
    });
  }
  const term = prepareTerm(relation.value, receiverIn(table, 'partition key token', NATIVE.bigint), scope);
  return restrictionOn(columns, operator, [term], span);
}
