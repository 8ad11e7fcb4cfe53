/** Setting or deleting one part of a column: `l[2]`, `m['key']`, `s['element']`, `u.field`. */
import { type Bytes, fromInt16, toInt32 } from '../../../cql/bytes';
import { invalid, type Span } from '../../../cql/errors';
import type { ColumnSpec } from '../../../cql/requests';
import { didYouMean } from '../../../cql/suggest';
import type { Expression, Name, Target } from '../../../cql/syntax/ast';
import { typeName } from '../../../cql/types/names';
import { type CollectionType, isCollection, isMultiCell } from '../../../cql/types/type';
import type { Column, Table } from '../../schema/model';
import { required } from '../restrictions/operands';
import { elementReceiver, subscriptReceiver } from '../restrictions/receivers';
import { nameOf } from '../restrictions/wording';
import { prepareTerm } from '../terms/prepare-term';
import { constantTerm, specOf, type Term, type TermScope } from '../terms/term';
import { frozenError, type Operation } from './operation';
import type { RowWriter } from './row-writer';

export function findField(spec: ColumnSpec, field: Name): { position: number; receiver: ColumnSpec } {
  const { type, name } = spec;
  if (type.kind !== 'udt') {
    throw invalid(`${name} has no fields: it is of type ${typeName(type)}, not a user type.`, { span: field.span });
  }
  const names = type.fields.map((each) => each.name);
  const position = names.indexOf(field.name);
  if (position < 0) throw invalid(`The type ${type.name} has no field ${field.name}.`, didYouMean(field, names));
  return { position, receiver: { ...spec, name: `${name}.${field.name}`, type: type.fields[position].type } };
}

export function requireCollection(column: Column, span: Span): CollectionType {
  if (isCollection(column.type)) return column.type;
  throw invalid(`[...] needs a collection, but ${nameOf(column)} is of type ${typeName(column.type)}.`, { span });
}

function pathAtIndex(row: RowWriter, column: Column, index: Bytes, span: Span): Bytes | null {
  if (index === '') throw invalid(`An index into the list ${nameOf(column)} cannot be empty.`, { span });
  const elements = row.currentElements(column);
  const element = elements[toInt32(index)];
  if (element) return element.path;
  throw invalid(`The list ${nameOf(column)} has no element at ${toInt32(index)}: its length is ${elements.length}.`, {
    span,
    hint: `Indexes start at 0, and only an element that exists can be set or deleted. To append, write ${nameOf(column)} = ${nameOf(column)} + [...].`,
  });
}

/** With no `value`, the part is deleted. */
export function preparePart(
  table: Table,
  column: Column,
  { key, field, span }: Target,
  value: Expression | undefined,
  scope: TermScope,
): Operation {
  const spec = specOf(table, column);
  const termFor = (receiver: ColumnSpec): Term => (value ? prepareTerm(value, receiver, scope) : constantTerm(null));
  if ('frozen' in column.type && !isMultiCell(column.type)) throw frozenError(column, span);

  let subscript: Term;
  let term: Term;
  if (field) {
    const { position, receiver } = findField(spec, field);
    subscript = constantTerm(fromInt16(position));
    term = termFor(receiver);
  } else {
    const type = requireCollection(column, span);
    if (!key || (type.kind === 'set' && value)) {
      throw invalid(`The elements of the set ${nameOf(column)} have no value to set.`, {
        span,
        hint: `Add or remove elements: ${nameOf(column)} = ${nameOf(column)} + {...}.`,
      });
    }
    subscript = prepareTerm(key, subscriptReceiver(spec, type), scope);
    term = termFor(elementReceiver(spec, type));
  }

  const { kind } = column.type;
  return {
    column,
    reads: kind === 'list',
    apply(row, context) {
      const given = subscript.evaluate(context);
      const part = term.evaluate(context);
      if (given === undefined && !value && kind !== 'map') return;
      const place = required(given, `${column.name}[...]`, span);
      const path = kind === 'list' ? pathAtIndex(row, column, place, span) : place;
      if (part !== undefined) row.addElements(column, [row.cell(part, path)]);
    },
  };
}
