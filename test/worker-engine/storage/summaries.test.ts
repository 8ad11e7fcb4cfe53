import { describe, expect, it } from 'vitest';
import { Sampling } from '../../../src/worker-engine/storage/sstable/downsampling';
import { planSummaries } from '../../../src/worker-engine/storage/summaries';

/** 128 entries of 10 bytes at level 128, so a level is also a count of entries. */
const file = (reads, level = 128, rest = {}) => ({
  partitions: 128 * 128,
  sampling: new Sampling(level, 128),
  bytes: level * 10,
  reads,
  minInterval: 128,
  maxInterval: 2048,
  ...rest,
});

describe('the summaries’ budget', () => {
  it('changes nothing while there is room, even for a file that nobody reads', () => {
    expect(planSummaries([file(0), file(100)], 2560)).toEqual([128, 128]);
  });

  it('is shared by read rate', () => {
    expect(planSummaries([file(30), file(10)], 1200)).toEqual([90, 30]);
  });

  it('takes from the cold first', () => {
    expect(planSummaries([file(0), file(100), file(0)], 1500)).toEqual([8, 128, 8]);
  });

  it('never goes past max_index_interval', () => {
    expect(planSummaries([file(1), file(1, 128, { maxInterval: 256 })], 0)).toEqual([8, 64]);
    expect(planSummaries([file(0, 4)], 0)).toEqual([8]);
  });

  it('resamples only past the thresholds', () => {
    expect([470, 480, 950, 960].map((capacity) => planSummaries([file(1, 64)], capacity)[0])).toEqual([47, 64, 64, 96]);
  });

  it('follows a new min_index_interval', () => {
    expect(planSummaries([file(1, 128, { minInterval: 64 })], 1280)).toEqual([64]);
  });
});
