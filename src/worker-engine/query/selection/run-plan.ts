import { suitsRuns } from '../../data/runs';
import type { Column } from '../../schema/model';
import type { Origin } from './selector';

/** The place of a value that is the same in all rows of a partition. */
export const UNCHANGING = -1;

/** How a sink gets its values out of a run of rows. */
export interface RunPlan {
  readonly columns: readonly Column[];
  /** For each value, its column's place in `columns`. */
  readonly places: readonly number[];
}

const isUnchanging = (origin: Origin): boolean =>
  origin === 'constant' || (origin !== 'computed' && (origin.kind === 'partition' || origin.kind === 'static'));

/** Undefined if some value needs the whole row. */
export function planRuns(origins: readonly Origin[]): RunPlan | undefined {
  const columns: Column[] = [];
  const places: number[] = [];
  for (const origin of origins) {
    if (isUnchanging(origin)) places.push(UNCHANGING);
    else if (typeof origin === 'string' || !suitsRuns(origin)) return undefined;
    else places.push(columns.includes(origin) ? columns.indexOf(origin) : columns.push(origin) - 1);
  }
  return { columns, places };
}
