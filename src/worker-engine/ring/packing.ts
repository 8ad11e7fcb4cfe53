/** A mutation as text, for hints and Paxos proposals: its table's id, then the commit log's encoding in base64. */
import { fromArray } from '../../cql/bytes';
import type { Mutation } from '../data/rows';
import { tableById } from '../schema/lookup';
import type { Schema } from '../schema/model';
import { MutationReader, MutationWriter } from '../storage/saving/mutation-codec';
import { Input } from '../storage/sstable/input';
import { Output } from '../storage/sstable/output';

export function packMutation(mutation: Mutation): string {
  const out = new Output();
  new MutationWriter(out).write(mutation);
  return `${mutation.tableId} ${btoa(fromArray(out.view()))}`;
}

export const isOfTable = (packed: string, tableId: string): boolean => packed.startsWith(`${tableId} `);

/** Undefined once its table has been dropped. */
export function unpackMutation(schema: Schema, packed: string): Mutation | undefined {
  const [tableId, text] = packed.split(' ');
  const table = tableById(schema, tableId);
  const bytes = atob(text);
  const file = { name: 'a saved mutation', length: bytes.length, pageSize: bytes.length, page: () => bytes };
  return table && new MutationReader(new Input(file, 0), table).read();
}
