/**
 * An index knows only its own node's data, so it cannot be trusted alone when replicas disagree:
 *
 *     node 1 (stale)    id 7, colour 'red'       matches colour = 'red'
 *     node 2            id 7, colour 'blue'      says nothing
 *
 * Merging the answers would return a row that is no longer red. So the indexes only name candidates, each of which
 * is read again from all the replicas asked. The pager then tests the merged row.
 */
import { isMultiCell } from '../../cql/types/type';
import { mergeScans } from '../data/merge';
import {
  type Clustering,
  type Cursor,
  cursorOver,
  emptyPartition,
  isEmptyRow,
  isRow,
  NOTHING_YET,
  type Partition,
  type Unfiltered,
} from '../data/rows';
import { shapeOf } from '../data/shape';
import { sliceAround } from '../data/slices';
import type { RowSelection } from '../data/source';
import type { Task } from '../host/task';
import type { IndexManager } from '../indexes/manager';
import type { ReadCommand } from '../read/query';
import { selectionOf } from '../read/selection';
import { workOn } from '../storage/work';
import { chained, mapped } from './cursors';
import { storeOf } from './network';
import type { Asked, ReadRepairs } from './read-repair';
import { readReplica } from './replica';

const ROWS_PER_READ = 256;

/**
 * If one replica has the new `a` and another the new `b`, neither matches `a = 1 AND b = 2`, though the merged row
 * does. Some replica must hold the winning version of any one cell, so only one cell is searched by.
 */
function byOneCell(indexes: IndexManager, command: ReadCommand): ReadCommand {
  const lead = indexes.indexesOf(command.table).find(({ name }) => name === command.index);
  const served = command.predicates.filter(({ column, operator }) => lead?.serves(column, operator));
  if (command.custom || served.length === 0) return command;
  return { ...command, predicates: isMultiCell(served[0].column.type) ? served.slice(0, 1) : served };
}

/** Takes a bounded number of steps, and gives null at the end. */
function nextCandidates(rows: Cursor<Unfiltered>): Clustering[] | null {
  const found: Clustering[] = [];
  for (let step = 0; step < ROWS_PER_READ; step++) {
    const item = rows.next();
    if (item === null) return step === 0 ? null : found;
    if (isRow(item) && !isEmptyRow(item)) found.push(item.clustering);
  }
  return found;
}

export function* searchReplicas(asked: Asked, command: ReadCommand, repairs: ReadRepairs): Task<Cursor<Partition>> {
  const { network, replicas } = asked;
  const { storage, indexes } = network.parts;
  const { table, filter } = command;
  const { reversed } = filter;
  const search = replicas.length === 1 ? command : byOneCell(indexes, command);
  const answers: Cursor<Partition>[] = [];
  for (const node of replicas)
    answers.push(yield* readReplica(storeOf(storage, node), indexes, search, workOn(network.work, node.id)));
  if (replicas.length === 1) return answers[0];
  // A static cell that matches makes every row a candidate, also those that its replica has never seen.
  const isByPartition = search.predicates.some(({ column }) => column.kind === 'static');

  return mapped(mergeScans(shapeOf(table), answers, reversed), ({ key, rows }) => {
    function readAgain(selection: RowSelection): Partition {
      const versions = replicas.map((node) =>
        storeOf(storage, node)
          .table(table.id)
          .read(key, selection, network.trace?.on(node.id) ?? null),
      );
      return repairs.resolve(
        asked,
        command,
        versions.map((version) => version ?? emptyPartition(key)),
      );
    }
    const readRows = (names: readonly Clustering[]): Partition =>
      readAgain({ slices: (reversed ? names.toReversed() : names).map(sliceAround), reversed });

    if (isByPartition) return readAgain(selectionOf(command, key));
    const first = readRows(nextCandidates(rows) ?? []);
    const waiting = [first.rows];
    function nextRows(): Cursor<Unfiltered> | null {
      const names = nextCandidates(rows);
      return names && (names.length > 0 ? readRows(names).rows : cursorOver([NOTHING_YET]));
    }
    return { ...first, rows: chained(() => waiting.pop() ?? nextRows()) };
  });
}
