/**
 * Most of a scan is rows about which there is nothing to decide: they have one source, and are simply alive. Making
 * objects of each, only to take the values out again, is most of what they cost. So a source may offer a run of them as
 * bare values, column by column. A run holds exactly what the same calls of `next` would have given.
 */
import type { Bytes } from '../../cql/bytes';
import { isMultiCell } from '../../cql/types/type';
import type { Column } from '../schema/model';
import type { Clustering } from './rows';

/** Consecutive rows of one partition, with no tombstone and no TTL in them or between them. */
export interface Run {
  /** At least 1. */
  readonly count: number;
  /** For each column asked for, its value in each row; or no values, if it is null in all. Any past `count` are stray. */
  readonly values: readonly (readonly Bytes[])[];
  readonly last: Clustering;
}

export interface RunSource {
  /** Null, with nothing taken, if the next item is not for a run. */
  nextRun?(columns: readonly Column[], most: number): Run | null;
}

/** Whether a run can hold the column: its value is what is stored. */
export const suitsRuns = ({ kind, type }: Column): boolean =>
  kind === 'clustering' || (kind === 'regular' && type.kind !== 'counter' && !isMultiCell(type));
