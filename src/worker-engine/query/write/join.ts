import { laterDeletion, mergeRows } from '../../data/merge-rows';
import type { Mutation, Row } from '../../data/rows';
import { shapeOf } from '../../data/shape';
import { isCounterTable, type Table } from '../../schema/model';

function join(table: Table, parts: readonly Mutation[]): Mutation {
  const statics = parts.flatMap(({ staticRow }): Row[] => (staticRow ? [staticRow] : []));
  return {
    tableId: table.id,
    key: parts[0].key,
    deletion: parts.map(({ deletion }) => deletion).reduce(laterDeletion),
    staticRow: statics.length > 0 ? statics.reduce((a, b) => mergeRows(shapeOf(table), a, b)) : null,
    rows: parts.flatMap(({ rows }) => rows),
    ranges: parts.flatMap(({ ranges }) => ranges),
  };
}

function groupByPartition(mutations: readonly Mutation[]): Mutation[][] {
  const groups = new Map<string, Mutation[]>();
  for (const mutation of mutations) {
    const id = mutation.tableId + mutation.key;
    if (!groups.get(id)?.push(mutation)) groups.set(id, [mutation]);
  }
  return [...groups.values()];
}

/** One mutation for each partition. Counter increments stay apart, since merging cells would not add them up. */
export function joinMutations(mutations: readonly Mutation[], tables: readonly Table[]): Mutation[] {
  return groupByPartition(mutations).flatMap((parts) => {
    const table = tables.find(({ id }) => id === parts[0].tableId);
    return !table || parts.length === 1 || isCounterTable(table) ? parts : [join(table, parts)];
  });
}
