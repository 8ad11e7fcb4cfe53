import type { StrategyName } from '../../../worker-engine/storage/compaction/options';

export const STRATEGIES: Record<StrategyName, { readonly name: string; readonly explanation: string }> = {
  SizeTieredCompactionStrategy: {
    name: 'size-tiered compaction',
    explanation:
      'This table is size-tiered: when enough files are of about one size (four, unless set), they become one.',
  },
  LeveledCompactionStrategy: {
    name: 'leveled compaction',
    explanation:
      'This table is leveled: above level 0, the files of a level share out the keys without overlapping, so a read needs one file from each level.',
  },
  TimeWindowCompactionStrategy: {
    name: 'time-window compaction',
    explanation:
      'This table merges only files from the same window of time, so that a file whose rows have all expired can be dropped whole.',
  },
  UnifiedCompactionStrategy: {
    name: 'unified compaction',
    explanation:
      'This table sorts files into levels by density, and merges those of a level when enough of them overlap.',
  },
};
