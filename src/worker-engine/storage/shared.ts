import { RowCache } from './row-cache';
import { DEFAULT_SETTINGS, type Settings } from './settings';
import { ReadCaches } from './sstable/caches';

/** What the stores of one database have in common: caches, budgets, and the counts that tell what has changed. */
export class Shared {
  readonly caches = new ReadCaches();
  readonly rowCache = new RowCache(DEFAULT_SETTINGS.rowCacheCapacity);
  settings: Settings = DEFAULT_SETTINGS;
  nextMemtableId = 1;
  memtableBytes = 0;
  fileBytes = 0;
  /** Rises with every write. */
  writeCount = 0;
  /** Rises with every change to what the manifest records. */
  manifestVersion = 1;
  /** Some table's files or options have changed since compaction last looked. */
  needsReview = false;
  hasDisk = false;
}
