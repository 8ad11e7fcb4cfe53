/** Where each part of a base row goes in one view. */
import type { Bytes } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import { MAX_KEY_BYTES, decorate, joinKey } from '../../data/keys';
import { type Cell, type Liveness, type Mutation, type Row, makeRow } from '../../data/rows';
import { findColumn, fullName } from '../../schema/lookup';
import { type Column, type Table, isKeyColumn } from '../../schema/model';
import type { ExecutionContext } from '../statement';
import { type KeyTest, bindViewFilter, prepareViewFilter } from './filter';
import { parseWhereClause } from './where-clause';

export interface Projection {
  readonly base: Table;
  /** The regular column of the base that is in the view's key, if one is. */
  readonly promoted: Column | undefined;
  /** The base's regular columns that the view does not have. */
  readonly unselected: readonly Column[];
  readonly admits: KeyTest;
  /** Writes the cells and the deletion of `content`, at the place in the view where the base row `placed` belongs. */
  entry(partitionKey: readonly Bytes[], placed: Row, liveness: Liveness | null, content: Row): Mutation;
}

const projections = new WeakMap<Table, Projection>();

export function projectionOf(view: Table, base: Table, context: ExecutionContext): Projection {
  const known = projections.get(view);
  if (known?.base === base) return known;
  const projection = project(view, base, context);
  projections.set(view, projection);
  return projection;
}

export const promotedCell = (row: Row, column: Column): Cell | undefined =>
  row.cells[column.position] as Cell | undefined;

function project(view: Table, base: Table, context: ExecutionContext): Projection {
  const inBase = (columns: readonly Column[]): Column[] => columns.flatMap(({ name }) => findColumn(base, name) ?? []);
  const [keySources, clusteringSources, cellSources] = [view.partitionKey, view.clustering, view.regulars].map(inBase);
  const text = view.view?.whereClause ?? '';
  const scope = { database: context.database, keyspace: view.keyspace, text, warn: (): void => {} };

  function entry(partitionKey: readonly Bytes[], placed: Row, liveness: Liveness | null, content: Row): Mutation {
    const valueOf = (column: Column): Bytes => {
      if (column.kind === 'partition') return partitionKey[column.position];
      if (column.kind === 'clustering') return placed.clustering[column.position];
      return promotedCell(placed, column)?.value ?? '';
    };
    const key = joinKey(keySources.map(valueOf));
    const clustering = clusteringSources.map(valueOf);
    if (key.length > MAX_KEY_BYTES || clustering.some((value) => value.length > MAX_KEY_BYTES)) {
      throw invalid(`This row's key in view ${fullName(view)} would be longer than ${MAX_KEY_BYTES} bytes.`);
    }
    const cells: Row['cells'][number][] = [];
    view.regulars.forEach(({ position }, n) => (cells[position] = content.cells[cellSources[n].position]));
    const rows = [makeRow(clustering, liveness, content.deletion, cells)];
    return { tableId: view.id, key: decorate(view, key), deletion: null, staticRow: null, rows, ranges: [] };
  }

  return {
    base,
    promoted: [...keySources, ...clusteringSources].find((column) => !isKeyColumn(column)),
    unselected: base.regulars.filter(({ name }) => !findColumn(view, name)),
    admits: bindViewFilter(prepareViewFilter(parseWhereClause(text), base, scope), context),
    entry,
  };
}
