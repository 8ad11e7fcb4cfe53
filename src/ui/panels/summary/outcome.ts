import type { LookupOutcome } from '../../../worker-engine/trace/sstable-events';

/** Whether the file was turned away before its summary was searched. */
export const isSpared = (outcome: LookupOutcome): boolean =>
  outcome === 'bloom-filter' || outcome === 'outside-key-range';
