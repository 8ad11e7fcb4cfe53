/** An index's `target` option is CQL: `name`, `"Name"`, `keys(tags)`. */
import { findColumn } from '../schema/lookup';
import { type Column, type IndexDefinition, type Table } from '../schema/model';

type TargetPart = 'simple' | 'keys' | 'values' | 'entries' | 'full';

export interface Target {
  readonly column: Column;
  readonly part: TargetPart;
}

const WRAPPED = /^(keys|values|entries|full)\((.+)\)$/s;
const ONE_OF_A_LIST = /(?:"(?:[^"]|"")*"|[^,\s])+/g;

function parseTarget(table: Table, text: string): Target | undefined {
  const [, part = 'simple', spelling = text] = WRAPPED.exec(text) ?? [];
  const name = spelling.startsWith('"') ? spelling.slice(1, -1).replaceAll('""', '"') : spelling;
  const column = findColumn(table, name);
  return column && { column, part: part as TargetPart };
}

/** A custom index may have any number. */
export const targetsOf = (table: Table, definition: IndexDefinition): Target[] =>
  (definition.options.target?.match(ONE_OF_A_LIST) ?? []).flatMap((text) => parseTarget(table, text) ?? []);

/** Undefined unless there is exactly one. */
export function targetOf(table: Table, definition: IndexDefinition): Target | undefined {
  const targets = targetsOf(table, definition);
  return targets.length === 1 ? targets[0] : undefined;
}

export const indexesOnColumn = (table: Table, column: Column): IndexDefinition[] =>
  table.indexes.filter((index) => targetsOf(table, index).some((target) => target.column.name === column.name));
