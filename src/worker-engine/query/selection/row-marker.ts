/**
 * An INSERT marks its row as alive, with a write time and a TTL of its own, which Cassandra has no way to select.
 * EXPORT needs them, or a row that is only a key would never expire. So Cassette adds two selectors, in its own name.
 */
import { fromInt32, fromInt64 } from '../../../cql/bytes';
import type { Expression } from '../../../cql/syntax/ast';
import { NATIVE } from '../../../cql/types/type';
import type { Reader } from './input';
import { type Selector, typedSelector } from './selector';

const writeTime: Reader = ({ row }) => (row?.liveness ? fromInt64(row.liveness.timestamp) : null);
const ttl: Reader = ({ row, context }) =>
  row?.liveness?.ttl ? fromInt32(row.liveness.localDeletionTime - context.moment.seconds) : null;

export function rowMarkerSelector(node: Expression): Selector | undefined {
  if (node.kind !== 'call' || node.name.keyspace?.name !== 'cassette' || node.args.length > 0) return undefined;
  const { name } = node.name.name;
  if (name === 'row_writetime') return typedSelector(node, name, NATIVE.bigint, { evaluate: writeTime });
  return name === 'row_ttl' ? typedSelector(node, name, NATIVE.int, { evaluate: ttl }) : undefined;
}
