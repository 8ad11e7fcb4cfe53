/** The SET clause of an UPDATE. */
import type { Bytes } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import { longAt, subtractLongs } from '../../../cql/long';
import type { Assignment } from '../../../cql/syntax/ast';
import { unpackCollection } from '../../../cql/types/composite';
import { typeName } from '../../../cql/types/names';
import { type CollectionType, isCollection, type SetType } from '../../../cql/types/type';
import type { Cell } from '../../data/rows';
import type { Moment } from '../../host/moment';
import { requireColumn } from '../../schema/lookup';
import { type Column, isKeyColumn, type Table } from '../../schema/model';
import { required } from '../restrictions/operands';
import { nameOf } from '../restrictions/wording';
import { prepareTerm } from '../terms/prepare-term';
import { specOf, type TermScope } from '../terms/term';
import { elementCells, prependedCells } from './elements';
import { frozenError, type Operation, setColumn } from './operation';
import { preparePart } from './parts';
import type { RowWriter } from './row-writer';

function prepareCounter(table: Table, column: Column, assignment: Assignment, scope: TermScope): Operation {
  const { operation, span } = assignment;
  const name = nameOf(column);
  if (operation !== 'add' && operation !== 'subtract') {
    throw invalid(`The counter ${name} can only be added to or subtracted from: ${name} = ${name} + 1.`, {
      span,
      hint: 'A counter is the sum of what each node has added, so there is no one value to overwrite.',
    });
  }
  const term = prepareTerm(assignment.value, specOf(table, column), scope);
  return {
    column,
    reads: false,
    apply(row, context) {
      const value = term.evaluate(context);
      if (value === undefined) return;
      const amount = longAt(required(value || null, `the change to ${name}`, span));
      const change = operation === 'add' ? amount : subtractLongs(0, amount);
      if (operation === 'subtract' && amount < 0 && change < 0) {
        throw invalid(`${amount} cannot be subtracted: its negation does not fit in 64 bits.`, { span });
      }
      row.increment(column, change);
    },
  };
}

function removedCells(row: RowWriter, column: Column, type: CollectionType, value: Bytes): Cell[] {
  const items = unpackCollection(type, value);
  if (type.kind !== 'list') return items.map((path) => row.cell(null, path));
  const unwanted = new Set<Bytes | null>(items);
  return row.currentElements(column).flatMap((cell) => (unwanted.has(cell.value) ? [row.cell(null, cell.path)] : []));
}

function prepareCollectionChange(table: Table, column: Column, assignment: Assignment, scope: TermScope): Operation {
  const { operation, span } = assignment;
  const { type } = column;
  if (!isCollection(type)) {
    throw invalid(`${nameOf(column)} is of type ${typeName(type)}, so its new value cannot depend on its old one.`, {
      span,
      hint: 'A write does not read what is there. Only counters and collections can be added to. Otherwise read the value, and write the new one with IF to check that it has not changed.',
    });
  }
  if (type.frozen) throw frozenError(column, span);
  if (operation === 'prepend' && type.kind !== 'list') {
    throw invalid(`Only a list has a front to add to. Write ${nameOf(column)} = ${nameOf(column)} + ... instead.`, {
      span,
    });
  }
  const keysOfMap: SetType | undefined =
    operation === 'subtract' && type.kind === 'map' ? { kind: 'set', element: type.key, frozen: true } : undefined;
  const given = keysOfMap ?? type;
  const term = prepareTerm(assignment.value, { ...specOf(table, column), type: given }, scope);

  function cellsFor(row: RowWriter, value: Bytes, moment: Moment): Cell[] {
    if (operation === 'subtract') return removedCells(row, column, given, value);
    if (operation === 'prepend' && given.kind === 'list') return prependedCells(row, given, value, moment);
    return elementCells(row, given, value, moment);
  }
  return {
    column,
    reads: operation === 'subtract' && type.kind === 'list',
    apply(row, context) {
      const value = term.evaluate(context);
      if (value) row.addElements(column, cellsFor(row, value, context.moment));
    },
  };
}

export function prepareAssignment(assignment: Assignment, table: Table, scope: TermScope): Operation {
  const { target, operation, value, span } = assignment;
  const column = requireColumn(table, target.column);
  if (isKeyColumn(column)) {
    throw invalid(`${nameOf(column)} is part of the primary key, so UPDATE cannot set it.`, {
      span,
      hint: "The key is the row's address in storage, not a value kept there. To move a row, INSERT it under the new key and DELETE the old one.",
    });
  }
  if (target.key || target.field) return preparePart(table, column, target, value, scope);
  if (column.type.kind === 'counter') return prepareCounter(table, column, assignment, scope);
  if (operation === 'set') return setColumn(column, prepareTerm(value, specOf(table, column), scope));
  return prepareCollectionChange(table, column, assignment, scope);
}
