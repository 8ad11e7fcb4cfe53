import { invalid, type Span } from '../../../cql/errors';
import { isMultiCell } from '../../../cql/types/type';
import type { Column } from '../../schema/model';
import { nameOf } from '../restrictions/wording';
import type { ExecutionContext } from '../statement';
import type { Term } from '../terms/term';
import { elementCells } from './elements';
import type { RowWriter } from './row-writer';

/** What a statement does to one column. An unset value does nothing. */
export interface Operation {
  readonly column: Column;
  /** It finds list elements by index or by value, and so must read the list first. */
  readonly reads: boolean;
  apply(row: RowWriter, context: ExecutionContext): void;
}

export function setColumn(column: Column, term: Term): Operation {
  const { type } = column;
  if (!isMultiCell(type)) {
    return {
      column,
      reads: false,
      apply(row, context) {
        const value = term.evaluate(context);
        if (value !== undefined) row.set(column, value);
      },
    };
  }
  return {
    column,
    reads: false,
    apply(row, context) {
      const value = term.evaluate(context);
      if (value !== undefined) row.replaceElements(column, value ? elementCells(row, type, value, context.moment) : []);
    },
  };
}

export const deleteColumn = (column: Column): Operation => ({
  column,
  reads: false,
  apply: (row) => (isMultiCell(column.type) ? row.deleteElements(column) : row.set(column, null)),
});

export function frozenError(column: Column, span: Span): Error {
  return invalid(`${nameOf(column)} is frozen, so it can be changed only as a whole.`, {
    span,
    hint: 'A frozen value is one cell. Write the whole new value, or use a column that is not frozen, which has a cell for each part.',
  });
}
