import type { PartitionKey } from '../data/keys';
import type { Clustering } from '../data/rows';
import type { TableShape } from '../data/shape';
import { after, before, type Slice, sliceAround, slicesBeyond } from '../data/slices';
import type { RowSelection } from '../data/source';
import type { ClusteringFilter, ReadCommand } from './query';

export const slicesOf = (filter: ClusteringFilter): readonly Slice[] =>
  filter.kind === 'slices' ? filter.slices : filter.names.map(sliceAround);

/** The rows that the command wants of this partition. */
export function selectionOf(command: ReadCommand, key: PartitionKey): RowSelection {
  const filter = command.resume?.key === key ? command.resume.filter : command.filter;
  return filter.kind === 'slices' ? filter : { slices: slicesOf(filter), reversed: filter.reversed };
}

/** What is left of a filter once the row at `last`, and all before it in the filter's direction, have been read. */
export function filterBeyond(shape: TableShape, filter: ClusteringFilter, last: Clustering): ClusteringFilter {
  const { reversed } = filter;
  if (filter.kind === 'slices') {
    return { ...filter, slices: slicesBeyond(shape, filter.slices, reversed ? before(last) : after(last), reversed) };
  }
  const direction = reversed ? -1 : 1;
  return { ...filter, names: filter.names.filter((name) => direction * shape.compareClusterings(name, last) > 0) };
}
