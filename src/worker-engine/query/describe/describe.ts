/** Since Cassandra 4.0, DESCRIBE is a statement that the server answers with rows; cqlsh only prints them. */
import { type Bytes, fromInt16, fromInt64, fromText, toInt64 } from '../../../cql/bytes';
import { CqlError, ErrorCode, invalid } from '../../../cql/errors';
import type { ColumnSpec, Result } from '../../../cql/requests';
import type { Describe } from '../../../cql/syntax/ast';
import { quoteName } from '../../../cql/syntax/quoting';
import { type CqlType, NATIVE } from '../../../cql/types/type';
import { parseUuid } from '../../../cql/types/uuid';
import { fromUnsignedVint } from '../../../cql/vint';
import type { Task } from '../../host/task';
import { NO_LIMIT } from '../../read/query';
import { RELEASE_VERSION, schemaVersion } from '../../virtual/system/identity';
import { type ExecutionContext, type PrepareContext, type PreparedStatement, bareStatement } from '../statement';
import { describeCluster } from './cluster';
import { elementsOf } from './elements';

const LISTINGS: readonly Describe['what'][] = ['keyspaces', 'tables', 'types', 'functions', 'aggregates'];

const spec = (name: string, type: CqlType = NATIVE.text): ColumnSpec => ({
  keyspace: 'system',
  table: 'describe',
  name,
  type,
});

export function prepareDescribe(statement: Describe, { keyspace }: PrepareContext): PreparedStatement {
  return bareStatement(false, function* (context): Task<Result> {
    const { catalog } = context.database;
    yield* catalog.load('system');
    if (statement.what === 'cluster') {
      const fields = describeCluster(context.database, keyspace);
      const columns = fields.map(({ name, type }) => spec(name, type));
      return { kind: 'rows', columns, ...page([fields.map(({ value }) => value)], (row) => row, context) };
    }
    const namesOnly = LISTINGS.includes(statement.what);
    const columns = ['keyspace_name', 'type', 'name', ...(namesOnly ? [] : ['create_statement'])].map((name) =>
      spec(name),
    );
    const elements = elementsOf(statement, catalog, keyspace);
    const rows = page(
      elements,
      (element) => {
        const names = [quoteName(element.keyspace), element.type, quoteName(element.name)];
        return (namesOnly ? names : [...names, element.cql(statement.withInternals)]).map(fromText);
      },
      context,
    );
    return { kind: 'rows', columns, ...rows };
  });
}

// The cursor has the form of any paging state. Where a partition key would be, it has a format number, the release,
// the schema's version and how many rows are done.
const VERSION_BYTES = 16;
const OFFSET_BYTES = 8;
const KEY_START = fromInt16(1) + fromInt16(RELEASE_VERSION.length) + RELEASE_VERSION;
const HEAD = fromUnsignedVint(KEY_START.length + VERSION_BYTES + OFFSET_BYTES) + KEY_START;
const TAIL = fromUnsignedVint(0) + fromUnsignedVint(NO_LIMIT) + fromUnsignedVint(NO_LIMIT);

function offsetIn(state: Bytes, version: Bytes): number {
  const isWhole = state.length === HEAD.length + VERSION_BYTES + OFFSET_BYTES + TAIL.length && state.startsWith(HEAD);
  const offset = isWhole ? Number(toInt64(state, HEAD.length + VERSION_BYTES)) : -1;
  if (offset < 0) throw new CqlError(ErrorCode.protocol, 'This paging state did not come from a DESCRIBE.');
  if (state.startsWith(version, HEAD.length)) return offset;
  throw invalid('The schema has changed since the last page of this DESCRIBE.', {
    hint: 'Start again from the first page.',
  });
}

function page<T>(
  items: readonly T[],
  toRow: (item: T) => Bytes[],
  { database, pageSize, pagingState }: ExecutionContext,
): { rows: Bytes[][]; pagingState: Bytes | null } {
  const version = parseUuid(schemaVersion(database.storage.schema));
  const offset = pagingState === undefined ? 0 : offsetIn(pagingState, version);
  const rows = items.slice(offset, pageSize > 0 ? offset + pageSize : undefined).map(toRow);
  // As in Cassandra, a full page has a cursor even when nothing follows.
  const isFull = pageSize > 0 && rows.length === pageSize;
  return { rows, pagingState: isFull ? HEAD + version + fromInt64(offset + pageSize) + TAIL : null };
}
