/** Where the rows of a read become the rows of a result: one for one, or one for each group. */
import type { Bytes } from '../../../cql/bytes';
import type { BoundValue } from '../../../cql/requests';
import type { PartitionKey } from '../../data/keys';
import type { Row } from '../../data/rows';
import type { Run } from '../../data/runs';
import type { RowSink } from '../../read/query';
import type { Column } from '../../schema/model';
import type { Accumulator } from '../functions/function';
import type { Reader, RowInput } from './input';
import { type RunPlan, UNCHANGING } from './run-plan';
import type { Aggregation } from './selector';

export type ResultRow = (Bytes | null)[];

export interface ResultSink extends RowSink {
  finish(): ResultRow[];
}

function project(readers: readonly Reader[], input: RowInput): ResultRow {
  const row = new Array<Bytes | null>(readers.length);
  for (let n = 0; n < readers.length; n++) row[n] = readers[n](input);
  return row;
}

export class PlainSink implements ResultSink {
  readonly runColumns: readonly Column[] | undefined;
  protected readonly places: readonly number[];
  protected readonly rows: ResultRow[] = [];
  protected readonly readers: readonly Reader[];
  protected readonly input: RowInput;

  constructor(readers: readonly Reader[], input: RowInput, runs: RunPlan | undefined) {
    this.runColumns = runs?.columns;
    this.places = runs?.places ?? [];
    this.readers = readers;
    this.input = input;
  }

  startGroup(): void {}

  add(key: PartitionKey, staticRow: Row | null, row: Row | null): void {
    this.input.moveTo(key, staticRow, row);
    this.rows.push(project(this.readers, this.input));
  }

  addRun({ count, values }: Run): void {
    const { rows, places } = this;
    const before = rows[rows.length - 1];
    for (let n = 0; n < count; n++) {
      const row = new Array<Bytes | null>(places.length);
      for (let at = 0; at < places.length; at++) {
        row[at] = places[at] === UNCHANGING ? before[at] : (values[places[at]][n] ?? null);
      }
      rows.push(row);
    }
  }

  finish(): ResultRow[] {
    return this.rows;
  }
}

function addRepeatedly(accumulator: Accumulator, value: BoundValue, times: number): void {
  if (value == null) return;
  if (accumulator.addUnseen) accumulator.addUnseen(times);
  else for (let n = 0; n < times; n++) accumulator.add(value);
}

function addEach(accumulator: Accumulator, values: readonly Bytes[], count: number): void {
  if (values.length === 0) return;
  if (accumulator.addAll) accumulator.addAll(values, count);
  else for (let n = 0; n < count; n++) accumulator.add(values[n]);
}

type FirstRow = Pick<RowInput, 'key' | 'staticRow' | 'row'>;

const NO_ROW: FirstRow = { key: null, staticRow: null, row: null };

/** Holds one group at a time. What is selected outside an aggregate comes from the group's first row. */
export class GroupSink extends PlainSink {
  private readonly aggregations: readonly Aggregation[];
  /** Without GROUP BY there is one group, even of no rows: their count is 0. */
  private readonly hasOneGroup: boolean;
  private readonly accumulators: Accumulator[];
  private readonly totals: (Bytes | null)[];
  private first: FirstRow = NO_ROW;

  constructor(
    readers: readonly Reader[],
    input: RowInput,
    runs: RunPlan | undefined,
    aggregations: readonly Aggregation[],
    hasOneGroup: boolean,
  ) {
    super(readers, input, runs);
    this.aggregations = aggregations;
    this.hasOneGroup = hasOneGroup;
    this.accumulators = aggregations.map((aggregation) => aggregation.start());
    this.totals = input.totals = aggregations.map(() => null);
  }

  override startGroup(): void {
    if (this.first !== NO_ROW && !this.hasOneGroup) this.closeGroup();
  }

  override add(key: PartitionKey, staticRow: Row | null, row: Row | null): void {
    const { input, aggregations, accumulators } = this;
    if (this.first === NO_ROW) this.first = { key, staticRow, row };
    input.moveTo(key, staticRow, row);
    for (let n = 0; n < aggregations.length; n++) {
      const value = aggregations[n].argument.evaluate(input);
      if (value != null) accumulators[n].add(value);
    }
  }

  override addRun({ count, values }: Run): void {
    const { input, aggregations, accumulators, places } = this;
    for (let at = 0; at < places.length; at++) {
      if (places[at] === UNCHANGING) addRepeatedly(accumulators[at], aggregations[at].argument.evaluate(input), count);
      else addEach(accumulators[at], values[places[at]], count);
    }
  }

  override finish(): ResultRow[] {
    if (this.first !== NO_ROW || this.hasOneGroup) this.closeGroup();
    return super.finish();
  }

  private closeGroup(): void {
    const { input, aggregations, accumulators, totals, first } = this;
    for (let n = 0; n < aggregations.length; n++) {
      totals[n] = accumulators[n].result();
      accumulators[n] = aggregations[n].start();
    }
    input.moveTo(first.key, first.staticRow, first.row);
    this.rows.push(project(this.readers, input));
    this.first = NO_ROW;
  }
}
