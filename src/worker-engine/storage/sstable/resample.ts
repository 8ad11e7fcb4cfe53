import type { Pacer, Task } from '../../host/task';
import { Sampling } from './downsampling';
import { Input, type PagedFile } from './input';
import { skipAfterKey } from './partition-index';
import type { SSTable } from './sstable';
import { downsample, type IndexSummary, SummaryBuilder, withToken, writeSummary } from './summary';

/** Samples Index.db afresh. */
export function* buildSummary(index: PagedFile, sampling: Sampling, pacer: Pacer): Task<IndexSummary> {
  const builder = new SummaryBuilder(sampling);
  const input = new Input(index, 0);
  do {
    if (pacer.due()) yield;
    const { offset } = input;
    builder.add(withToken(input.shortSized()), offset);
    skipAfterKey(input);
  } while (input.remaining !== 0);
  return builder.finish();
}

/** A new Summary.db. Dropping entries needs only the old summary; getting them back means reading Index.db. */
export function* resampleSummary(sstable: SSTable, level: number, minInterval: number, pacer: Pacer): Task<Uint8Array> {
  const { summary, file } = sstable.index;
  const dropping = minInterval === summary.sampling.minInterval && level <= summary.sampling.level;
  return writeSummary(
    dropping ? downsample(summary, level) : yield* buildSummary(file, new Sampling(level, minInterval), pacer),
  );
}
