/** Numbers the keys of a table, as an odometer numbers distances: each key column is one wheel. */
import type { Bytes } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import type { GenerateCommand } from '../../../cql/syntax/parse-commands';
import type { Domain } from './scalars';

export const capacityOf = (domains: readonly Domain[]): number => domains.reduce((all, { size }) => all * size, 1);

/** Shares `count` out as evenly as the wheels allow, the smallest first. */
function wheelSizes(limits: readonly number[], count: number): number[] | undefined {
  const sizes: number[] = [];
  const smallestFirst = [...limits.keys()].sort((a, b) => limits[a] - limits[b] || 0);
  let remaining = count;
  for (const [rank, at] of smallestFirst.entries()) {
    sizes[at] = Math.min(limits[at], Math.ceil(remaining ** (1 / (limits.length - rank))));
    remaining = Math.ceil(remaining / sizes[at]);
  }
  return remaining <= 1 ? sizes : undefined;
}

/** Gives a different key for each n below `count`, which is at most the capacity. */
export function keyCounter(domains: readonly Domain[], count: number): (n: number) => Bytes[] {
  if (domains.length === 0) return () => [];
  const typical = domains.map((domain) => domain.typical);
  const full = domains.map(({ size }) => size);
  // Months should stay below 13 for as long as another column can grow instead.
  const roomiest = typical.indexOf(Math.max(...typical));
  const sizes =
    wheelSizes(typical, count) ??
    wheelSizes(typical.with(roomiest, full[roomiest]), count) ??
    wheelSizes(full, count) ??
    full;
  return (n) => {
    const key = domains.map(() => '');
    for (let at = domains.length - 1, rest = n; at >= 0; at--) {
      key[at] = domains[at].at(rest % sizes[at]);
      rest = Math.floor(rest / sizes[at]);
    }
    return key;
  };
}

/** Unless told, it makes as many partitions as each has rows, within what the key's types can tell apart. */
export function partitionCount(
  { rows, partitions }: GenerateCommand,
  mostPartitions: number,
  mostRowsEach: number,
): number {
  const fewest = Math.max(1, Math.ceil(rows.value / mostRowsEach));
  if (fewest > mostPartitions) {
    throw invalid(`The table's primary key has only ${mostPartitions * mostRowsEach} different values.`, {
      span: rows.span,
    });
  }
  if (!partitions) return Math.max(fewest, Math.min(mostPartitions, Math.floor(Math.sqrt(rows.value))));
  const { value, span } = partitions;
  if (value > mostPartitions) throw invalid(`The partition key has only ${mostPartitions} different values.`, { span });
  if (value >= fewest) return value;
  throw invalid(`${rows.value} rows need at least ${fewest} partitions of this table.`, {
    span,
    hint:
      mostRowsEach === 1
        ? 'It has no clustering columns, so each partition is one row.'
        : `Its clustering key has only ${mostRowsEach} different values.`,
  });
}
