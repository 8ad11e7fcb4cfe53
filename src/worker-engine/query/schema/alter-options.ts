/** ALTER TABLE ... WITH, and ALTER MATERIALIZED VIEW. */
import { type Span, configurationError, invalid } from '../../../cql/errors';
import type { AlterOptions, Property } from '../../../cql/syntax/ast';
import { countersNeverExpire } from '../../schema/define-table';
import { viewsOf } from '../../schema/lookup';
import { type Table, type TableOptions, isCounterTable } from '../../schema/model';
import { alterTableOptions } from '../../schema/options/table-options';
import { type Outcome, type SchemaContext, changedTables, idProperty, ownKeyspace } from './change';
import { existingView } from './tables';

export function checkViewTtl(options: TableOptions, span: Span): void {
  if (options.default_time_to_live === 0) return;
  throw invalid('A materialized view cannot have a default_time_to_live.', {
    span,
    hint: 'Its rows expire when those of its base table do. Set the option there.',
  });
}

export function checkGraceForViews(options: TableOptions, span: Span): void {
  if (options.gc_grace_seconds > 0) return;
  throw invalid('With materialized views, gc_grace_seconds cannot be 0.', {
    span,
    hint: 'An update that has not reached its view yet is kept for only that long.',
  });
}

export function withOptions(table: Table, properties: readonly Property[], span: Span, context: SchemaContext): Table {
  const options = alterTableOptions(table.options, properties, context);
  const id = idProperty(properties);
  if (id && !table.view) throw configurationError("A table's id cannot be changed.", { span: id.span });
  if (isCounterTable(table) && options.default_time_to_live > 0) throw countersNeverExpire(span);
  if (table.view) checkViewTtl(options, span);
  if (table.view || viewsOf(ownKeyspace(context), table).length > 0) checkGraceForViews(options, span);
  return { ...table, options };
}

export function alterView(statement: AlterOptions, context: SchemaContext): Outcome {
  const view = existingView(statement, context);
  if (!view) return null;
  return changedTables(context, 'UPDATED', [withOptions(view, statement.properties, statement.span, context)]);
}
