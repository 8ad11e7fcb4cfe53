/**
 * One file of the commit log: all that one commit added.
 *
 *     the changes to documents and logs, as JSON
 *     for each memtable that was written to:   its id, how many writes, how many bytes, the writes
 */
import { fromText, toText } from '../../../cql/bytes';
import type { Mutation } from '../../data/rows';
import type { Table } from '../../schema/model';
import type { NoteChanges } from '../notes';
import { inputOver } from '../sstable/input';
import { Output } from '../sstable/output';
import { seal } from './envelope';
import { MutationReader, MutationWriter } from './mutation-codec';

export interface Section {
  readonly memtableId: number;
  readonly writes: readonly Mutation[];
}

export const NO_NOTES: NoteChanges = { whole: false, documents: [], logs: [] };

export const segmentName = (number: number): string => `commit-log/${number}.log`;

export const segmentNumber = (name: string): number | undefined => {
  const match = /^commit-log\/([1-9]\d{0,14})\.log$/.exec(name);
  return match ? Number(match[1]) : undefined;
};

export function writeSegment(notes: NoteChanges, sections: readonly Section[]): Uint8Array {
  const out = new Output().sized(fromText(JSON.stringify(notes))).vint(sections.length);
  for (const { memtableId, writes } of sections) {
    const body = new Output();
    const writer = new MutationWriter(body);
    for (const mutation of writes) writer.write(mutation);
    const bytes = body.finish();
    out.vint(memtableId).vint(writes.length).vint(bytes.length).array(bytes);
  }
  return seal(out.finish());
}

export interface Segment {
  readonly notes: NoteChanges;
  readonly sections: readonly Section[];
  /** How many writes were for memtables that are gone. */
  readonly obsolete: number;
}

/** `tableOf` gives undefined for a memtable that has since been flushed, truncated or dropped. */
export function readSegment(
  name: string,
  payload: Uint8Array,
  tableOf: (memtableId: number) => Table | undefined,
): Segment {
  const input = inputOver(payload, name);
  const notes = JSON.parse(toText(input.sized())) as NoteChanges;
  const sections: Section[] = [];
  let obsolete = 0;
  for (let left = input.count(input.size(), 3); left > 0; left--) {
    const memtableId = input.size();
    const count = input.count(input.size(), 1);
    const length = input.count(input.size(), 1);
    const table = tableOf(memtableId);
    if (table) {
      const reader = new MutationReader(input, table);
      sections.push({ memtableId, writes: Array.from({ length: count }, () => reader.read()) });
    } else {
      input.skip(length);
      obsolete += count;
    }
  }
  return { notes, sections, obsolete };
}
