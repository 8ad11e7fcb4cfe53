import { describe, expect, it } from 'vitest';
import { tableFromCql } from '../../../../src/worker-engine/schema/define-table';
import * as Downsampling from '../../../../src/worker-engine/storage/sstable/downsampling';
import { resampleSummary } from '../../../../src/worker-engine/storage/sstable/resample';
import { numbered, pacer, run, write } from './support';

const { lowestSamplingLevel, originalIndexes, Sampling, samplingPattern, startPoints } = Downsampling;
const LEVELS = Array.from({ length: 128 }, (_, n) => n + 1);

describe('downsampling', () => {
  it('drops the odd places first, and place 0 last', () => {
    expect(samplingPattern(8)).toEqual([7, 3, 5, 1, 6, 2, 4, 0]);
    expect(originalIndexes(4)).toEqual([0, 32, 64, 96]);
    expect(startPoints(4, 2)).toEqual([3, 1]);
  });

  it('keeps the gaps within a factor of two, and they add up to the whole run', () => {
    for (const level of LEVELS) {
      const gaps = Array.from({ length: level }, (_, entry) => new Sampling(level, 10).intervalAfter(entry));
      expect(gaps.reduce((sum, gap) => sum + gap)).toBe(1280);
      expect(Math.max(...gaps)).toBeLessThanOrEqual(2 * Math.min(...gaps));
    }
  });

  it('stops where max_index_interval says', () => {
    expect([2048, 128, 1000, 1e9].map((max) => lowestSamplingLevel(128, max))).toEqual([8, 128, 17, 1]);
  });
});

describe('a real summary', () => {
  const table = tableFromCql('CREATE TABLE t (k int PRIMARY KEY, v text) WITH min_index_interval = 2');

  it('finds every key at every level, and is the same whether reached from above or from below', async () => {
    const sstable = await write(table, numbered(table, 601));
    const keys = numbered(table, 601)().map((partition) => partition.key);
    const moveTo = async (level: number) => {
      sstable.components.set('Summary.db', await run(resampleSummary(sstable, level, 2, pacer)));
      return sstable.components.get('Summary.db')!.join();
    };
    const fromAbove = new Map<number, string>();
    for (const level of LEVELS.toReversed()) {
      fromAbove.set(level, await moveTo(level));
      expect(sstable.summary.keys).toHaveLength(new Sampling(level, 2).entriesAmong(601));
      expect(keys.filter((key) => !sstable.contains(key))).toEqual([]);
      expect(sstable.keyAt(600)).toBe(sstable.last);
    }
    for (const level of LEVELS) expect(await moveTo(level)).toBe(fromAbove.get(level));
  });

  it('is rebuilt for a new min_index_interval', async () => {
    const sstable = await write(table, numbered(table, 601));
    sstable.components.set('Summary.db', await run(resampleSummary(sstable, 128, 100, pacer)));
    expect(sstable.summary.keys).toEqual([0, 100, 200, 300, 400, 500, 600].map((ordinal) => sstable.keyAt(ordinal)));
  });
});
