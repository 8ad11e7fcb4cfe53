/**
 * A counter's cell holds a shard for each node that has led an update to it: that node's id, a logical clock and the
 * sum of its increments. Merging keeps each node's latest shard, so it may be repeated without counting twice, and
 * the counter's value is the total of the shards.
 *
 * On disk, a 16-bit count and that many 16-bit indexes mark the shards that are global or (from before Cassandra 2.1)
 * local; 32 bytes for each shard follow, in order of id.
 */
import { type Bytes, compareBytes, fromInt16, fromInt64, toInt16 } from '../../cql/bytes';
import { addLongs, type Long, longAt } from '../../cql/long';
import { mergeSorted } from './sorted';

const SHARD_BYTES = 32;
const GLOBAL_OFFSET = -0x8000;

export interface Shard {
  readonly id: Bytes;
  readonly clock: Long;
  readonly count: Long;
  readonly scope: 'global' | 'local' | 'remote';
}

const headerLength = (context: Bytes): number => 2 + 2 * Math.abs(toInt16(context));

function shardsOf(context: Bytes): Shard[] {
  if (context === '') return [];
  const start = headerLength(context);
  const marks = new Set<number>();
  for (let at = 2; at < start; at += 2) marks.add(toInt16(context, at));
  const shards: Shard[] = [];
  for (let at = start; at + SHARD_BYTES <= context.length; at += SHARD_BYTES) {
    const scope = marks.has(shards.length + GLOBAL_OFFSET) ? 'global' : marks.has(shards.length) ? 'local' : 'remote';
    shards.push({
      id: context.slice(at, at + 16),
      clock: longAt(context, at + 16),
      count: longAt(context, at + 24),
      scope,
    });
  }
  return shards;
}

function packShards(shards: readonly Shard[]): Bytes {
  const marks = shards.flatMap(({ scope }, index) =>
    scope === 'remote' ? [] : [fromInt16(scope === 'global' ? index + GLOBAL_OFFSET : index)],
  );
  const body = shards.map(({ id, clock, count }) => id + fromInt64(clock) + fromInt64(count));
  return [fromInt16(marks.length), ...marks, ...body].join('');
}

export const counterTotal = (context: Bytes): Long =>
  shardsOf(context).reduce<Long>((total, shard) => addLongs(total, shard.count), 0);

const SCOPE_RANK = { remote: 0, local: 1, global: 2 };

function mergeShard(a: Shard, b: Shard): Shard {
  if (a.scope !== b.scope) return SCOPE_RANK[a.scope] > SCOPE_RANK[b.scope] ? a : b;
  if (a.scope === 'local') return { ...a, clock: addLongs(a.clock, b.clock), count: addLongs(a.count, b.count) };
  return a.clock > b.clock || (a.clock === b.clock && a.count >= b.count) ? a : b;
}

export const mergeCounters = (a: Bytes, b: Bytes): Bytes =>
  packShards(mergeSorted(shardsOf(a), shardsOf(b), (x, y) => compareBytes(x.id, y.id), mergeShard));

/** What the node with this id writes, to add `increment` to a counter that it holds as `current`. */
export function incrementedShard(current: Bytes, id: Bytes, increment: Long, micros: number): Bytes {
  const own = shardsOf(current).find((shard) => shard.id === id && shard.scope === 'global');
  const next = addLongs(own?.clock ?? 0, 1);
  const clock = next > micros ? next : micros;
  return packShards([{ id, clock, count: addLongs(own?.count ?? 0, increment), scope: 'global' }]);
}
