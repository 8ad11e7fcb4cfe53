/** Writes down, for a traced read, what each source brought to a merge and what became of it. */
import { formatLiteral } from '../../cql/types/format';
import { cellPathType } from '../../cql/types/type';
import type { CellFate, CellVersion, MergeStep, PartitionMerged, RowVersion } from '../trace/merge-events';
import type { Trace } from '../trace/trace';
import { describeDeletion, describeKey, describePosition } from './describe';
import {
  type Cell,
  cellsOf,
  type Deletion,
  isLive,
  isMultiCellData,
  isRow,
  NEVER,
  type Partition,
  type Row,
  type Unfiltered,
} from './rows';
import { placeOf, placeOfKey } from './places';
import type { TableShape } from './shape';
import { describeCellValue } from './values';

const PARTITIONS_RECORDED = 24;
const STEPS_RECORDED = 200;
const CELLS_RECORDED = 24;

export type MergeWatcher = Pick<MergeRecorder, 'start' | 'step'>;

function shadowCounter(event: PartitionMerged): MergeWatcher {
  return {
    start(): void {},
    step([source], heads, merged): void {
      if (!merged && isRow(heads[source] as Unfiltered)) event.laterRowsShadowed++;
    },
  };
}

export class MergeRecorder {
  private readonly event: PartitionMerged;
  private readonly shape: TableShape;
  private readonly sources: readonly Partition[];
  private readonly nowSeconds: number;
  private partitionDeletion: Deletion | null = null;
  private last: Unfiltered | null = null;

  /** Once the trace holds enough partitions, only shadowed rows are counted, which takes two sources. */
  static open(
    trace: Trace,
    shape: TableShape,
    sources: readonly Partition[],
    names: readonly string[],
    reversed: boolean,
  ): MergeWatcher | null {
    if (!trace.wants('partition-merged', PARTITIONS_RECORDED)) {
      const latest = trace.latest('partition-merged');
      return latest && sources.length > 1 ? shadowCounter(latest) : null;
    }
    const { table } = shape;
    const event = trace.add<PartitionMerged>({
      type: 'partition-merged',
      keyspace: table.keyspace,
      table: table.name,
      key: describeKey(table, sources[0].key),
      keyPlace: placeOfKey(sources[0].key),
      reversed,
      sources: sources.map(({ deletion }, n) => ({
        name: names[n],
        deletion: describeDeletion(deletion),
        rows: 0,
        markers: 0,
      })),
      statics: [],
      steps: [],
      stepCount: 0,
      last: null,
      rowsShadowed: 0,
      laterRowsShadowed: 0,
    });
    return event && new MergeRecorder(event, shape, sources, trace.nowSeconds);
  }

  private constructor(event: PartitionMerged, shape: TableShape, sources: readonly Partition[], nowSeconds: number) {
    this.event = event;
    this.shape = shape;
    this.sources = sources;
    this.nowSeconds = nowSeconds;
    // Spelled once, when the trace is sent, and not for each of a million rows.
    Object.defineProperty(event, 'last', { enumerable: true, get: () => this.last && placeOf(this.last) });
  }

  start(deletion: Deletion | null, merged: Row | null): void {
    this.partitionDeletion = deletion;
    for (const [source, { staticRow }] of this.sources.entries()) {
      if (staticRow) this.event.statics.push(this.describeRow(source, staticRow, merged, null));
    }
  }

  step(
    sources: readonly number[],
    heads: readonly (Unfiltered | null | undefined)[],
    merged: Unfiltered | null,
    openRange: Deletion | null,
  ): void {
    const { event } = this;
    const items = sources.map((source) => heads[source] as Unfiltered);
    for (const [n, item] of items.entries()) event.sources[sources[n]][isRow(item) ? 'rows' : 'markers']++;
    if (isRow(items[0]) && !merged) event.rowsShadowed++;
    this.last = items[0];
    if (event.stepCount++ >= STEPS_RECORDED) return;
    const step: MergeStep = {
      position: describePosition(this.shape.table, items[0]),
      place: placeOf(items[0]),
      rows: [],
      markers: [],
      survives: merged !== null,
    };
    for (const [n, item] of items.entries()) {
      if (isRow(item)) step.rows.push(this.describeRow(sources[n], item, merged as Row | null, openRange));
      else
        step.markers.push({
          source: sources[n],
          before: describeDeletion(item.before),
          after: describeDeletion(item.after),
        });
    }
    if (merged && !isRow(merged))
      step.merged = { before: describeDeletion(merged.before), after: describeDeletion(merged.after) };
    event.steps.push(step);
  }

  private describeRow(source: number, row: Row, merged: Row | null, openRange: Deletion | null): RowVersion {
    const cells: CellVersion[] = [];
    for (const [slot, data] of row.cells.entries()) {
      if (!data) continue;
      const { column } = this.shape.slots[slot];
      for (const cell of cellsOf(data).slice(0, CELLS_RECORDED - cells.length)) {
        cells.push({
          column: column.name,
          path: cell.path === null ? null : formatLiteral(cellPathType(column.type), cell.path),
          value: describeCellValue(column, cell),
          timestamp: String(cell.timestamp),
          expiresIn:
            cell.value === null || cell.localDeletionTime === NEVER ? null : cell.localDeletionTime - this.nowSeconds,
          fate: this.fateOf(cell, slot, merged, openRange),
        });
      }
    }
    const liveness = row.liveness && {
      timestamp: String(row.liveness.timestamp),
      expired: !isLive(row.liveness, this.nowSeconds),
    };
    return { source, liveness, deletion: describeDeletion(row.deletion), cells };
  }

  private fateOf(cell: Cell, slot: number, merged: Row | null, openRange: Deletion | null): CellFate {
    const { column, droppedAt } = this.shape.slots[slot];
    const data = merged?.cells[slot];
    const covers = (deletion: Deletion | null | undefined): boolean =>
      !!deletion && cell.timestamp <= deletion.timestamp;
    if (cell.timestamp <= droppedAt) return 'column-dropped';
    if (covers(this.partitionDeletion)) return 'partition-deleted';
    if (covers(openRange)) return 'range-deleted';
    if (covers(merged?.deletion)) return 'row-deleted';
    if (data && isMultiCellData(data) && covers(data.deletion)) return 'collection-replaced';
    const winner = data && cellsOf(data).find(({ path }) => path === cell.path);
    if (!winner || winner === cell)
      return cell.value !== null && this.nowSeconds >= cell.localDeletionTime ? 'expired' : 'won';
    if (winner.value === null) return 'cell-deleted';
    if (column.type.kind === 'counter') return 'summed';
    return winner.timestamp === cell.timestamp ? 'lost-tie' : 'overwritten';
  }
}
