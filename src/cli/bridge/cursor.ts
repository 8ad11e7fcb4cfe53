import { type Bytes, toHex } from '../../cql/bytes';
import { counted } from '../../cql/plural';
import { asTuple, describeKey, literalsOf } from '../../worker-engine/data/describe';
import { WHOLE_RING } from '../../worker-engine/data/keys';
import { pagingStateFields, parsePagingState } from '../../worker-engine/read/paging-state';
import { NO_LIMIT, type ReadQuery } from '../../worker-engine/read/query';
import type { Table } from '../../worker-engine/schema/model';
import type { CursorView } from '../../worker-engine/trace/read-events';

/** With no limit Cassandra counts down from the largest int. The cursor does not say whether there was one. */
const left = (rows: number): string =>
  rows > NO_LIMIT / 2 ? `the largest int, less ${NO_LIMIT - rows}` : counted(rows, 'row');

/**
 * The fields of a server's cursor, if it has Cassandra's layout. The protocol promises none, and ScyllaDB's is another,
 * so it is believed only if writing the fields back gives the very same bytes.
 */
export function describeServerCursor(table: Table, bytes: Bytes): CursorView | null {
  const namesKey = !bytes.startsWith('\0');
  const partitions = namesKey ? { kind: 'range', range: WHOLE_RING } : { kind: 'keys', keys: [''] };
  // The widest query that the cursor could belong to; the cursor's reader looks at no more of one than this.
  const query = { table, partitions, limit: NO_LIMIT, perPartitionLimit: NO_LIMIT } as ReadQuery;
  try {
    const state = parsePagingState(query, bytes);
    const fields = pagingStateFields(query, state);
    if (fields.join('') !== bytes) return null;
    const { key, clustering, remaining, remainingInPartition } = state;
    const keyView = namesKey ? describeKey(table, key) : null;
    const literals = clustering && literalsOf(table.clustering, clustering);
    const meanings = [
      ['partition key', keyView?.text ?? 'none: the query names its partition'],
      ['last row', literals ? asTuple(literals) : 'none'],
      ['left under LIMIT', left(remaining)],
      ['left in the partition', left(remainingInPartition)],
    ];
    const views = meanings.map(([name, meaning], n) => ({ name, meaning, hex: toHex(fields[n]) }));
    return { hex: toHex(bytes), fields: views, key: keyView, clustering: literals, remaining, remainingInPartition };
  } catch {
    return null;
  }
}
