import { MIB } from './sizes';

/** What cassandra.yaml would hold. Sizes are in bytes, and are shared by all of a database's nodes. */
export interface Settings {
  /** Past this, the largest memtable is flushed. */
  readonly memtableSpace: number;
  /** The memory that all index summaries share. */
  readonly summaryCapacity: number;
  readonly rowCacheCapacity: number;
  /** Files are kept in memory, so a database whose files pass this takes no more data. */
  readonly sizeLimit: number;
}

export const DEFAULT_SETTINGS: Settings = {
  memtableSpace: 64 * MIB,
  summaryCapacity: 16 * MIB,
  rowCacheCapacity: 16 * MIB,
  sizeLimit: 512 * MIB,
};
