/** `SELECT v FROM t WHERE k = ? AND c = ?`, as a plain statement (see markers.ts). */
import type { Bytes } from '../../../cql/bytes';
import type { BoundValue, ColumnSpec, RequestOptions, Result } from '../../../cql/requests';
import { isMultiCell } from '../../../cql/types/type';
import { decorate } from '../../data/keys';
import { liveRow } from '../../data/live';
import { AT, NOTHING, type Row } from '../../data/rows';
import { sliceAround } from '../../data/slices';
import { columnValue } from '../../data/values';
import { TOMBSTONE_WARNING_THRESHOLD } from '../../read/tombstones';
import type { Column, Table } from '../../schema/model';
import type { NodeStore } from '../../storage/contracts';
import type { SelectPlan } from '../select/plan';
import type { PlainStatement } from '../statement';
import { RowMarkers } from './markers';

export class PlainLookup implements PlainStatement {
  private readonly table: Table;
  private readonly markers: RowMarkers;
  private readonly selected: readonly Column[];
  private readonly columns: readonly ColumnSpec[];

  constructor(table: Table, key: readonly Column[], selected: readonly Column[], columns: readonly ColumnSpec[]) {
    this.table = table;
    this.markers = new RowMarkers(table, key, 0);
    this.selected = selected;
    this.columns = columns;
  }

  attempt(node: NodeStore, values: readonly BoundValue[], options: RequestOptions, micros: number): Result | undefined {
    const { table } = this;
    // A page of one row would be full, and so get a cursor.
    if (options.pageSize === 1 || options.pagingState || options.continuous) return undefined;
    const wanted = this.markers.bind(values);
    if (!wanted) return undefined;
    const selection = { slices: [sliceAround(wanted.clustering)], reversed: false };
    const items = node.table(table.id).read(decorate(table, wanted.key), selection, null)?.rows ?? NOTHING;
    let row: Row | null = null;
    for (let item = items.next(); item !== null; item = items.next()) {
      if (item.side === AT) row = liveRow(item, Math.floor(micros / 1_000_000));
      if (row) break;
    }
    return {
      kind: 'rows',
      columns: this.columns,
      rows: row ? [this.project(wanted.keyParts, row)] : [],
      pagingState: null,
    };
  }

  private project(keyParts: readonly Bytes[], row: Row): (Bytes | null)[] {
    const { selected } = this;
    const values = new Array<Bytes | null>(selected.length);
    for (let n = 0; n < selected.length; n++) {
      const { kind, position } = selected[n];
      if (kind === 'regular') values[n] = columnValue(selected[n], row.cells[position]);
      else values[n] = (kind === 'partition' ? keyParts : row.clustering)[position];
    }
    return values;
  }
}

/** One row of it cannot hold enough tombstones for a warning, and is all that a read of that row returns. */
const hasSimpleRows = ({ generated, view, statics, regulars }: Table): boolean =>
  !generated &&
  !view &&
  statics.length === 0 &&
  regulars.length < TOMBSTONE_WARNING_THRESHOLD / 2 &&
  !regulars.some(({ type }) => isMultiCell(type));

export function asPlainLookup({ select, table, where, selection }: SelectPlan): PlainLookup | undefined {
  const key = [...where.partition, ...where.clustering];
  const hasClause =
    select.distinct || select.limit || select.perPartitionLimit || select.groupBy.length + select.orderBy.length > 0;
  const namesOneRow =
    key.length === select.where.length &&
    key.length === table.partitionKey.length + table.clustering.length &&
    new Set(key.map(({ columns }) => columns[0])).size === key.length &&
    key.every(({ operator, isTuple, terms }) => operator === '=' && !isTuple && terms[0].marker !== undefined);
  if (hasClause || !namesOneRow || !selection.bareColumns || !hasSimpleRows(table)) return undefined;
  const byMarker = key.toSorted((a, b) => a.terms[0].marker! - b.terms[0].marker!).map(({ columns }) => columns[0]);
  return new PlainLookup(table, byMarker, selection.bareColumns, selection.columns);
}
