/** Which tables and keys a tool's line means: `[KEYSPACE [TABLE...]]`, on every node that is up. */
import { invalid } from '../../../cql/errors';
import { closestName } from '../../../cql/suggest';
import { parseText } from '../../../cql/types/text';
import { makeKey, type PartitionKey } from '../../data/keys';
import type { Database, ExecutionContext } from '../../query/statement';
import type { Table } from '../../schema/model';
import type { NodeStore, TableStore, Work } from '../../storage/contracts';
import { workOn } from '../../storage/work';
import { isSystemKeyspace } from '../../virtual/system-names';

function find<T extends { readonly name: string }>(items: readonly T[], name: string, what: string): T {
  const found = items.find((item) => item.name === name);
  if (found) return found;
  const closest = closestName(
    name,
    items.map((item) => item.name),
  );
  throw invalid(`There is no ${what}.`, { hint: closest && `Did you mean ${closest}?` });
}

/** Names are taken as they are stored, without CQL's folding to lower case. System tables have no files here. */
export function tablesNamed(database: Database, [keyspaceName, ...tableNames]: readonly string[]): readonly Table[] {
  const { keyspaces } = database.storage.schema;
  if (keyspaceName === undefined) return keyspaces.flatMap((keyspace) => keyspace.tables);
  if (isSystemKeyspace(keyspaceName)) return [];
  if (/^\w+\.\w+$/.test(keyspaceName)) return tablesNamed(database, [...keyspaceName.split('.'), ...tableNames]);
  const { tables } = find(keyspaces, keyspaceName, `keyspace ${keyspaceName}`);
  if (tableNames.length === 0) return tables;
  return tableNames.map((name) => find(tables, name, `table ${name} in the keyspace ${keyspaceName}`));
}

export function tableNamed(database: Database, keyspace: string, name: string): Table {
  const [table] = tablesNamed(database, [keyspace, name]);
  if (!table) throw invalid(`${keyspace}.${name} is made on request, and has no files.`);
  return table;
}

/** The parts of a composite key are joined by `:`, and `\:` is a colon. */
export function parseKey(table: Table, text: string): PartitionKey {
  const columns = table.partitionKey;
  const parts = columns.length === 1 ? [text] : text.split(/(?<!\\):/).map((part) => part.replaceAll('\\:', ':'));
  if (parts.length !== columns.length) {
    throw invalid(
      `The partition key of ${table.name} has ${columns.length} parts, and '${text}' has ${parts.length}.`,
      {
        hint: `Write it as ${columns.map((column) => column.name).join(':')}.`,
      },
    );
  }
  return makeKey(
    table,
    parts.map((part, at) => parseText(columns[at].type, part)),
  );
}

export interface Target {
  readonly node: number;
  readonly store: TableStore;
  /** Traces under that node's id. */
  readonly work: Work;
}

export function targetsOf(context: ExecutionContext, tables: readonly Table[]): Target[] {
  return context.database.cluster.liveStores().flatMap((node) => {
    const work = workOn(context, node.id);
    return tables.map((table) => ({ node: node.id, store: node.table(table.id), work }));
  });
}

/** One node's report as it is; several under a heading each. */
export function perNode(context: ExecutionContext, write: (node: NodeStore) => string): string {
  const nodes = context.database.cluster.liveStores();
  return nodes.map((node) => (nodes.length > 1 ? `Node ${node.id}\n` : '') + write(node)).join('\n\n');
}
