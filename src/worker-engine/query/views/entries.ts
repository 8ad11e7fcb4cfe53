/**
 * What a change to one base row does to one view. Say the view is keyed by `team`:
 *
 *     before   id 7, team 'red' (written at 10), score 5
 *     after    id 7, team 'blue' (written at 20), score 5
 *     view     ('red', 7) ends at 10; ('blue', 7) begins at 20, with the score's cell as it is
 *
 * The old entry cannot simply be deleted. If the team turns red again, the score comes back with its old timestamp,
 * and a tombstone would hide it. So an entry is ended by giving it a liveness that has already expired, which a later
 * one can replace; and in such a view, cells alone do not keep a row alive.
 *
 * A view that only reorders its base's key has the opposite problem: its row must exist while the base row does, even
 * if all that is alive there is a column the view leaves out. Such cells lend the entry their liveness.
 */
import type { Bytes } from '../../../cql/bytes';
import { comparatorFor } from '../../../cql/types/compare';
import { liveRow } from '../../data/live';
import {
  type Cell,
  cellsOf,
  EXPIRED_TTL,
  isLive,
  isLiveCell,
  type Liveness,
  type Mutation,
  NEVER,
  type Row,
  type Timestamp,
} from '../../data/rows';
import { type Projection, promotedCell } from './projection';

const latest = (facts: readonly (Liveness | null)[]): Timestamp =>
  facts.reduce<Timestamp>((last, fact) => (fact && fact.timestamp > last ? fact.timestamp : last), -Infinity);

const unselectedCells = ({ unselected }: Projection, row: Row): Cell[] =>
  unselected.flatMap(({ position }) => {
    const data = row.cells[position];
    return data ? cellsOf(data) : [];
  });

function hasEntry({ promoted }: Projection, row: Row, nowSeconds: number): boolean {
  if (!promoted) return liveRow(row, nowSeconds) !== null;
  const cell = promotedCell(row, promoted);
  return cell !== undefined && isLiveCell(cell, nowSeconds);
}

function staysInPlace({ promoted }: Projection, before: Row, after: Row): boolean {
  if (!promoted) return true;
  const [old, current] = [before, after].map((row) => promotedCell(row, promoted)?.value ?? '');
  return comparatorFor(promoted.type)(old, current) === 0;
}

function entryLiveness(projection: Projection, row: Row, nowSeconds: number): Liveness | null {
  const cell = projection.promoted && promotedCell(row, projection.promoted);
  if (cell) return { timestamp: cell.timestamp, ttl: cell.ttl, localDeletionTime: cell.localDeletionTime };

  const lenders = unselectedCells(projection, row).filter((lender) => isLiveCell(lender, nowSeconds));
  if (lenders.length === 0) return row.liveness;
  const own = isLive(row.liveness, nowSeconds) ? row.liveness : null;
  const longest = lenders.reduce<Liveness>(
    (a, b) => (b.localDeletionTime > a.localDeletionTime ? b : a),
    own ?? lenders[0],
  );
  if (longest === own && own.localDeletionTime !== NEVER) return own;
  return {
    timestamp: latest([row.liveness, ...lenders]),
    ttl: longest.ttl,
    localDeletionTime: longest.localDeletionTime,
  };
}

/** Null when the base row's own deletion, which is copied to the view, already ends the entry. */
function endedLiveness(projection: Projection, before: Row, after: Row, nowSeconds: number): Liveness | null {
  const cell = projection.promoted && promotedCell(before, projection.promoted);
  const timestamp = latest(cell ? [cell] : [before.liveness, ...unselectedCells(projection, before)]);
  const isCovered = timestamp <= (after.deletion?.timestamp ?? -Infinity);
  return isCovered ? null : { timestamp, ttl: EXPIRED_TTL, localDeletionTime: nowSeconds };
}

/** Both rows carry, as their own, any range or partition deletion that covers them. */
export function entryChanges(
  projection: Projection,
  partitionKey: readonly Bytes[],
  before: Row,
  after: Row,
  nowSeconds: number,
): Mutation[] {
  if (!projection.admits(partitionKey, after.clustering)) return [];
  const had = hasEntry(projection, before, nowSeconds);
  const has = hasEntry(projection, after, nowSeconds);
  const changes: Mutation[] = [];
  if (had && !(has && staysInPlace(projection, before, after))) {
    changes.push(projection.entry(partitionKey, before, endedLiveness(projection, before, after, nowSeconds), after));
  }
  if (has) changes.push(projection.entry(partitionKey, after, entryLiveness(projection, after, nowSeconds), after));
  return changes;
}
