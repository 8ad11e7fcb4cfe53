import type { RowRequest } from '../contract';

/** For a partition whose rows are numbered from 0 in a clustering column `position`: the numbers to visit. */
export function* positionsFor({ from, reversed }: RowRequest, count: number): Generator<number, void> {
  const last = count - 1;
  const wanted = Number(from.position ?? (reversed ? last : 0));
  const start = reversed ? Math.min(wanted, last) : Math.max(wanted, 0);
  for (let position = start; position >= 0 && position <= last; position += reversed ? -1 : 1) yield position;
}
