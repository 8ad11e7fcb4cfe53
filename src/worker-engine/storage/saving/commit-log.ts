/**
 * The commit log is what makes a memtable survive a crash. Each commit adds one segment, with the writes since the
 * last. A write is filed under its memtable's id, and the manifest names the memtables that are current. So after a
 * flush, a TRUNCATE or a DROP the old writes are ignored by a replay, without being touched.
 *
 * When the log is mostly such writes, or has too many segments, it is replaced by one that holds only what is current.
 */
import type { DiskChange } from '../../host/disk';
import type { LogUsage } from '../contracts';
import type { Memtable } from '../memtable';
import type { Notes } from '../notes';
import { sum } from '../sizes';
import { NO_NOTES, type Section, segmentName, writeSegment } from './segment';

const SEGMENTS_ALWAYS_ALLOWED = 256;
/** Beyond those, one for so many writes: the cost of rewriting stays a constant for each commit. */
const WRITES_PER_SEGMENT = 64;

/** A whole log. The notes have a segment of their own, so that damage to one does not cost the other. */
export function freshLog(notes: Notes, memtables: readonly Memtable[]): Uint8Array[] {
  const sections = memtables
    .filter(({ writes }) => writes.length > 0)
    .map(({ id, writes }) => ({ memtableId: id, writes: writes.slice() }));
  return [writeSegment(notes.everything(), []), ...(sections.length > 0 ? [writeSegment(NO_NOTES, sections)] : [])];
}

export class CommitLog {
  nextNumber = 1;
  /** The size of each segment that is ours to remove. A damaged one is not among them. */
  private readonly segments = new Map<number, number>();
  /** How many writes of each current memtable are in the log. */
  private logged = new Map<number, number>();
  /** All in the log, obsolete ones included. */
  private writeCount = 0;

  get usage(): LogUsage {
    return { segments: this.segments.size, bytes: sum([...this.segments.values()], (bytes) => bytes) };
  }

  /** Takes note of a segment that is on the disk, or about to be. */
  record(number: number, bytes: number, sections: readonly Section[], obsolete = 0): void {
    this.segments.set(number, bytes);
    this.writeCount += obsolete;
    for (const { memtableId, writes } of sections) {
      this.logged.set(memtableId, (this.logged.get(memtableId) ?? 0) + writes.length);
      this.writeCount += writes.length;
    }
  }

  /** The changes that bring the log up to date. */
  catchUp(notes: Notes, memtables: readonly Memtable[]): DiskChange[] {
    const loggedOf = ({ id }: Memtable): number => this.logged.get(id) ?? 0;
    const current = sum(memtables, loggedOf);
    const isMostlyObsolete = this.writeCount > 2 * current;
    const isScattered = this.segments.size >= Math.max(SEGMENTS_ALWAYS_ALLOWED, current / WRITES_PER_SEGMENT);
    if (isMostlyObsolete || isScattered) return this.rewrite(notes, memtables);
    const sections = memtables
      .filter((memtable) => memtable.writes.length > loggedOf(memtable))
      .map((memtable) => ({ memtableId: memtable.id, writes: memtable.writes.slice(loggedOf(memtable)) }));
    if (sections.length === 0 && !notes.hasChanges) return [];
    return [this.add(writeSegment(notes.takeChanges(), sections), sections)];
  }

  private add(bytes: Uint8Array, sections: readonly Section[]): DiskChange {
    this.record(this.nextNumber, bytes.length, sections);
    return { name: segmentName(this.nextNumber++), bytes };
  }

  private rewrite(notes: Notes, memtables: readonly Memtable[]): DiskChange[] {
    const fresh = freshLog(notes, memtables);
    const removals = [...this.segments.keys()].map((number) => ({ name: segmentName(number), bytes: null }));
    notes.takeChanges();
    this.segments.clear();
    this.logged = new Map(memtables.map(({ id, writes }) => [id, writes.length]));
    this.writeCount = sum(memtables, ({ writes }) => writes.length);
    return [...removals, ...fresh.map((bytes) => this.add(bytes, []))];
  }
}
