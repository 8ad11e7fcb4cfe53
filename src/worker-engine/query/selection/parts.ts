/** Selectors of stored data: a column, `u.field`, `m[key]`, `s[from..to]`, and the write time or TTL of any of those. */
import { type Bytes, fromInt32, fromInt64, toUint16 } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import type { Expression } from '../../../cql/syntax/ast';
import { printExpression } from '../../../cql/syntax/print';
import { comparatorFor } from '../../../cql/types/compare';
import { packCollection, pairsOf, unpackCollection, unpackFields } from '../../../cql/types/composite';
import { bareTypeName } from '../../../cql/types/names';
import { cellPathType, type CqlType, isMultiCell, type MapType, NATIVE, type SetType } from '../../../cql/types/type';
import { type Cell, isMultiCellData } from '../../data/rows';
import { requireColumn } from '../../schema/lookup';
import { isKeyColumn } from '../../schema/model';
import { COLUMN_NAME_SPELLING } from '../functions/spelling';
import { requireField } from '../terms/literals';
import { type Evaluable, shown } from '../terms/operand';
import { prepareTerm } from '../terms/prepare-term';
import { columnReader, type Reader, type RowInput } from './input';
import { asParameter, type Needs, type Selector, specIn, standalone, type Stored, typedSelector } from './selector';

type Node<Kind> = Extract<Expression, { kind: Kind }>;

export function columnSelector(node: Node<'column'>, needs: Needs): Selector {
  const column = requireColumn(needs.table, node.name);
  const { type } = column;
  needs.columns.add(column);
  needs.columnMentions++;
  const cells: Stored['cells'] = (input) => {
    const data = input.dataOf(column);
    if (!data || !isMultiCellData(data)) return data ? [data] : [];
    if (type.kind !== 'udt' || data.cells.length === 0) return data.cells;
    return type.fields.map((_, n) => data.cells.find((cell) => toUint16(cell.path ?? '') === n) ?? null);
  };
  const selector = typedSelector(node, column.name, type, { evaluate: columnReader(column) });
  return { ...selector, descending: column.descending, stored: { column, cells } };
}

/** `keeps` picks the part's own cells. A frozen value has only one, which all its parts share. */
function partOf(
  whole: Selector,
  part: Selector,
  read: Reader,
  keeps: (path: Bytes, input: RowInput) => boolean,
): Selector {
  const { stored, type } = whole;
  if (!stored || !type) return part;
  const cells: Stored['cells'] = isMultiCell(type)
    ? (input) => stored.cells(input).filter((cell) => cell !== null && keeps(cell.path ?? '', input))
    : (input) => (read(input) === null ? [] : stored.cells(input));
  return { ...part, stored: { column: stored.column, cells } };
}

export function fieldSelector(node: Node<'field'>, whole: Selector, needs: Needs): Selector {
  const { type, value } = standalone(whole, needs);
  if (type.kind !== 'udt') {
    const message = `${shown(whole.node)} is of type ${bareTypeName(type)}, and only a user type has fields.`;
    throw invalid(message, { span: node.span });
  }
  const index = requireField(type, node.field);
  const evaluate: Reader = (input) => unpackFields(value.evaluate(input) ?? '')[index] ?? null;
  const field = typedSelector(node, `${whole.name}.${node.field.name}`, type.fields[index].type, { evaluate });
  return partOf(whole, field, evaluate, (path) => toUint16(path) === index);
}

function keyedType(type: CqlType, node: Expression, whole: Selector): SetType | MapType {
  if (type.kind === 'set' || type.kind === 'map') return type;
  throw invalid(`${shown(whole.node)} is of type ${bareTypeName(type)}; only a set or a map can be selected in part.`, {
    span: node.span,
    hint: type.kind === 'list' ? 'A list is not stored by position. Select all of it.' : undefined,
  });
}

/** An unset bound leaves that end of a slice open. */
function keyOf(
  key: Expression,
  type: SetType | MapType,
  whole: Selector,
  needs: Needs,
  isBound: boolean,
): Evaluable<RowInput> {
  const name = `${type.kind === 'map' ? 'key' : 'value'}(${whole.name})`;
  const term = prepareTerm(key, specIn(needs, name, cellPathType(type)), needs.scope);
  const evaluate: typeof term.evaluate = (context) => {
    const value = term.evaluate(context);
    if (typeof value === 'string' || (isBound && value === undefined)) return value;
    throw invalid(`${name} cannot be ${value === null ? 'null' : 'unset'}.`, { span: key.span });
  };
  return asParameter({ evaluate }, needs);
}

/** Each entry is a set's element, or a map's key and value. */
function entriesOf(type: SetType | MapType, bytes: Bytes): Bytes[][] {
  const items = unpackCollection(type, bytes);
  return type.kind === 'map' ? pairsOf(items) : items.map((item) => [item]);
}

export function elementSelector(node: Node<'element'>, whole: Selector, needs: Needs): Selector {
  const { value, type: wholeType } = standalone(whole, needs);
  const type = keyedType(wholeType, node, whole);
  const compare = comparatorFor(cellPathType(type));
  const key = keyOf(node.key, type, whole, needs, false);
  const keeps = (path: Bytes, input: RowInput): boolean => compare(path, key.evaluate(input) ?? '') === 0;
  const evaluate: Reader = (input) =>
    entriesOf(type, value.evaluate(input) ?? '')
      .find(([path]) => keeps(path, input))
      ?.at(-1) ?? null;
  const name = `${whole.name}[${printExpression(node.key, COLUMN_NAME_SPELLING)}]`;
  const element = typedSelector(node, name, type.kind === 'map' ? type.value : type.element, { evaluate });
  return partOf(whole, element, evaluate, keeps);
}

export function sliceSelector(node: Node<'element-slice'>, whole: Selector, needs: Needs): Selector {
  const { value, type: wholeType } = standalone(whole, needs);
  const type = keyedType(wholeType, node, whole);
  const compare = comparatorFor(cellPathType(type));
  const [from, to] = [node.from, node.to].map((bound) => bound && keyOf(bound, type, whole, needs, true));
  const keeps = (path: Bytes, input: RowInput): boolean =>
    compare(from?.evaluate(input) ?? path, path) <= 0 && compare(path, to?.evaluate(input) ?? path) <= 0;
  const evaluate: Reader = (input) => {
    const bytes = value.evaluate(input) ?? null;
    const kept = entriesOf(type, bytes ?? '').filter(([path]) => keeps(path, input));
    return bytes === null || (kept.length === 0 && !type.frozen) ? null : packCollection(type, kept.flat());
  };
  const bounds = [node.from, node.to].map((bound) => (bound ? printExpression(bound, COLUMN_NAME_SPELLING) : ''));
  const slice = typedSelector(node, `${whole.name}[${bounds.join('..')}]`, type, { evaluate });
  // A slice with nothing in it comes from no cell, even where it is shown as {}.
  const contents: Reader = (input) => entriesOf(type, evaluate(input) ?? '')[0]?.[0] ?? null;
  return partOf(whole, slice, contents, keeps);
}

export function metadataSelector(node: Node<'cell-metadata'>, { name, type, stored }: Selector): Selector {
  const { what, span } = node;
  if (!stored || !type) throw invalid(`${what} takes a column, or an element or field of one.`, { span });
  if (isKeyColumn(stored.column)) {
    throw invalid(`${name} is part of the primary key, so it has no ${what}.`, {
      span,
      hint: 'Write times and TTLs belong to cells. A key is not a cell: it names the row that holds them.',
    });
  }
  const ofCell = (cell: Cell | null | undefined, { context }: RowInput): Bytes | null => {
    if (!cell) return null;
    if (what !== 'ttl') return fromInt64(cell.timestamp);
    return cell.ttl > 0 ? fromInt32(cell.localDeletionTime - context.moment.seconds) : null;
  };
  const element = what === 'ttl' ? NATIVE.int : NATIVE.bigint;
  if (what === 'maxwritetime' || !isMultiCell(type)) {
    const later = (a: Cell | null, b: Cell | null): Cell | null => (a && (!b || a.timestamp >= b.timestamp) ? a : b);
    const evaluate: Reader = (input) => ofCell(stored.cells(input).reduce(later, null), input);
    return typedSelector(node, `${what}(${name})`, element, { evaluate });
  }

  const list = { kind: 'list', element, frozen: false } as const;
  const evaluate: Reader = (input) => {
    const values = stored.cells(input).map((cell) => ofCell(cell, input));
    return values.length === 0 ? null : packCollection(list, values);
  };
  return typedSelector(node, `${what}(${name})`, list, { evaluate });
}
