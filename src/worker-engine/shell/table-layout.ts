/** A table as any client can learn it: the types from preparing a SELECT, the roles from `system_schema`. */
import { fromText, toText } from '../../cql/bytes';
import { quoteName } from '../../cql/syntax/quoting';
import type { CqlType } from '../../cql/types/type';
import { pagesOf, type TransferHost } from './transfer';

export interface LaidColumn {
  readonly name: string;
  readonly type: CqlType;
  readonly role: 'partition_key' | 'clustering' | 'static' | 'regular';
}

export interface TableLayout {
  readonly keyspace: string;
  readonly name: string;
  /** With its keyspace, quoted for a statement. */
  readonly reference: string;
  /** In cqlsh's order: the primary key, then the rest by name. */
  readonly columns: readonly LaidColumn[];
}

export const isKey = ({ role }: LaidColumn): boolean => role === 'partition_key' || role === 'clustering';
export const nameList = (columns: readonly LaidColumn[]): string =>
  columns.map(({ name }) => quoteName(name)).join(', ');

const ROLES = 'SELECT column_name, kind, type FROM system_schema.columns WHERE keyspace_name = ? AND table_name = ?';

/** `table` is spelt as in a statement. */
export async function layoutOf(host: TransferHost, table: string): Promise<TableLayout> {
  const specs = (await host.executor.prepare(`SELECT * FROM ${table}`, host.state.keyspace)).columns;
  const { keyspace, table: name } = specs[0];
  const declared = new Map<string, { role: LaidColumn['role']; frozen: boolean }>();
  const values = [fromText(keyspace), fromText(name)];
  for await (const { rows } of pagesOf(host, { cql: ROLES, values, consistency: 'ONE' })) {
    for (const [column, kind, type] of rows) {
      declared.set(toText(column ?? ''), {
        role: kind as LaidColumn['role'],
        frozen: type?.startsWith('frozen<') ?? false,
      });
    }
  }
  const all = specs.map(({ name: column, type }): LaidColumn => {
    const { role = 'regular', frozen = false } = declared.get(column) ?? {};
    // The native protocol does not say whether a type is frozen.
    return { name: column, role, type: 'frozen' in type ? { ...type, frozen } : type };
  });
  const rest = all.filter((column) => !isKey(column)).sort((a, b) => (a.name < b.name ? -1 : 1));
  const columns = [...all.filter(isKey), ...rest];
  return { keyspace, name, reference: `${quoteName(keyspace)}.${quoteName(name)}`, columns };
}
