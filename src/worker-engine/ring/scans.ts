/**
 * A scan crosses the ring in token order, one token range after another. Neighbouring ranges that share enough live
 * replicas go in one request. To ask for them one at a time would be slow, and all at once wasteful, so the
 * coordinator guesses how many it takes to fill the page, and corrects the guess after each round.
 */
import type { Consistency } from '../../cql/requests';
import type { KeyRange } from '../data/keys';
import { type Cursor, isEmptyRow, isRow, type Partition } from '../data/rows';
import { NO_LIMIT, type ReadCommand, type ReadQuery } from '../read/query';
import type { Table } from '../schema/model';
import { sum } from '../storage/sizes';
import { chained, mapped } from './cursors';
import { type Network, replicationOf, storeOf } from './network';
import { stretchesOf, tokenRanges } from './placement';
import { unmetQuota } from './quotas';
import type { Leg } from './reads';
import type { RingNode } from './topology';

/** Guessing a little low makes it likelier that one round is enough. */
const MARGIN = 0.9;

export function legsOf(network: Network, table: Table, within: KeyRange, consistency: Consistency): Leg[] {
  const quotas = network.quotas(table, consistency);
  const isNear = ({ datacenter }: RingNode): boolean => datacenter === network.coordinator.datacenter;
  const joined: { range: KeyRange; owners: readonly RingNode[] }[] = [];
  for (const { range, replicas } of stretchesOf(network.nodes, replicationOf(network.parts.storage, table), within)) {
    const last = joined.at(-1);
    const shared = replicas.filter((node) => node.up && last?.owners.includes(node));
    // One request to another datacenter is slower than two at home.
    const isWorthIt = shared.some(isNear) || !replicas.some(isNear);
    if (last && isWorthIt && !unmetQuota(quotas, shared)) {
      last.range = { from: last.range.from, to: range.to };
      last.owners = shared;
    } else joined.push({ range, owners: replicas });
  }
  return joined.map(({ range, owners }) => ({ partitions: { kind: 'range', range }, owners }));
}

/** From the coordinator's own share of the table. A partition in the memtable counts as one row. */
function estimateRowsPerLeg({ parts, coordinator, nodes }: Network, table: Table, legs: number): number {
  const { sstables, memtable } = storeOf(parts.storage, coordinator).table(table.id);
  const rows = memtable.partitionCount + sum(sstables, ({ statistics }) => statistics.rowCount);
  const held = tokenRanges(nodes, replicationOf(parts.storage, table)).filter(({ replicas }) =>
    replicas.includes(coordinator),
  );
  return (MARGIN * rows * nodes.length) / Math.max(held.length, 1) / legs;
}

export function inRounds(
  network: Network,
  command: ReadCommand & Partial<Pick<ReadQuery, 'limit'>>,
  legs: readonly Leg[],
  open: (leg: Leg) => Cursor<Partition>,
): Cursor<Partition> {
  const wanted = Math.min(command.limit ?? NO_LIMIT, network.work.pageSize || NO_LIMIT);
  let round: Cursor<Partition>[] = [];
  let sent = 0;
  let rowsSeen = 0;

  function nextRound(): Cursor<Partition>[] {
    const left = legs.length - sent;
    const rowsPerRange = sent === 0 ? estimateRowsPerLeg(network, command.table, legs.length) : rowsSeen / sent;
    const needed = rowsPerRange > 0 ? Math.ceil((wanted - rowsSeen) / rowsPerRange) : sent === 0 ? 1 : left;
    const ranges = Math.min(Math.max(needed, 1), left);
    network.trace?.add({
      type: 'range-round',
      ranges,
      rangesLeft: left - ranges,
      rowsPerRange: Math.round(rowsPerRange),
    });
    return legs.slice(sent, (sent += ranges)).map(open);
  }

  const partitions = chained(() => {
    if (round.length === 0 && sent < legs.length) round = nextRound();
    return round.shift() ?? null;
  });
  if (legs.length === 1) return partitions;
  return mapped(partitions, (partition) => ({
    ...partition,
    rows: mapped(partition.rows, (item) => {
      if (isRow(item) && !isEmptyRow(item)) rowsSeen++;
      return item;
    }),
  }));
}
