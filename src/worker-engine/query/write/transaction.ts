/**
 * A lightweight transaction: the replicas of one partition agree on a turn, the guarded rows are read, and the writes
 * are made only if every condition holds. If one fails, the result shows what was there instead.
 */
import { invalid } from '../../../cql/errors';
import { subtractLongs } from '../../../cql/long';
import type { Result } from '../../../cql/requests';
import type { PartitionKey } from '../../data/keys';
import type { Deletion, Mutation, Timestamp } from '../../data/rows';
import { shapeOf } from '../../data/shape';
import type { Task } from '../../host/task';
import type { Fetch } from '../../read/query';
import type { Table } from '../../schema/model';
import type { ExecutionContext } from '../statement';
import { withViewUpdates } from '../views/updates';
import { joinMutations } from './join';
import { buildMutations } from './mutations';
import { type BoundMember, type Check, checksOf, conditionsOf } from './row-checks';
import { readStored, type StoredRead, storedRow, type StoredRows } from './stored-rows';
import { failure, shownColumns, success } from './transaction-result';
import { isStatic } from './write';

/**
 * Besides what is tested, Cassandra reads all regular columns if a row is written, and all static ones if a
 * statement with a condition writes one. The result shows the others as null.
 */
function planRead(
  table: Table,
  key: PartitionKey,
  members: readonly BoundMember[],
  checks: readonly Check[],
): StoredRead {
  const columns = new Set(members.flatMap(conditionsOf).map(({ column }) => column));
  for (const { write, bound } of members) {
    if (write.guard && bound.operations.some(isStatic)) for (const column of table.statics) columns.add(column);
    if (bound.clusterings.length + bound.slices.length > 0) for (const column of table.regulars) columns.add(column);
  }
  const { compareClusterings } = shapeOf(table);
  const names = checks
    .flatMap(({ clustering }) => (clustering ? [clustering] : []))
    .sort(compareClusterings)
    .filter((name, at, all) => at === 0 || compareClusterings(all[at - 1], name) !== 0);
  // With only static conditions, one row is read to tell an empty partition from one with null static cells.
  return { table, key, rows: names.length > 0 ? names : 'first', columns: [...columns] };
}

const earlier = ({ timestamp, localDeletionTime }: Deletion): Deletion => ({
  timestamp: subtractLongs(timestamp, 1),
  localDeletionTime,
});

/** Unlike in a plain batch, rows written beside the deletion of their range or partition outlive it. */
const withEarlierDeletions = (mutation: Mutation): Mutation => ({
  ...mutation,
  deletion: mutation.deletion && earlier(mutation.deletion),
  ranges: mutation.ranges.map((range) => ({ ...range, deletion: earlier(range.deletion) })),
});

function onlyKey(members: readonly BoundMember[]): PartitionKey {
  const [key] = members[0].bound.keys;
  for (const { write, bound } of members) {
    if (bound.keys.length === 1 && bound.keys[0] === key) continue;
    throw invalid('All statements of a conditional batch must write to one partition.', {
      span: write.statement.span,
      hint: 'The replicas of one partition agree on a conditional write among themselves. Nothing coordinates two partitions.',
    });
  }
  return key;
}

/** The members have been checked to be on one table, and to have no IN. */
export function* executeTransaction(
  members: readonly BoundMember[],
  isBatch: boolean,
  context: ExecutionContext,
): Task<Result> {
  const { table } = members[0].write;
  const key = onlyKey(members);
  const checks = checksOf(members);
  const read = planRead(table, key, members, checks);
  let stored: StoredRows = { staticRow: null, rows: [] };

  function* decide(fetch: Fetch, timestamp: Timestamp): Task<readonly Mutation[] | null> {
    stored = yield* readStored(read, fetch, context);
    const holds = ({ clustering, test }: Check): boolean =>
      test(clustering ? storedRow(table, stored, clustering) : stored.staticRow);
    if (!checks.every(holds)) return null;
    const mutations: Mutation[] = [];
    for (const member of members) {
      // A statement with no condition may say USING TIMESTAMP, but it too takes that of the agreed turn.
      const write = { ...member.write, timestamp: undefined };
      mutations.push(...(yield* buildMutations(write, member.bound, timestamp, fetch, member.context)));
    }
    return yield* withViewUpdates(joinMutations(mutations, [table]).map(withEarlierDeletions), context);
  }

  if (yield* context.database.cluster.transact({ table, key, decide }, context)) return success(table);
  return failure(table, key, stored, shownColumns(table, members, isBatch));
}
