/**
 * The table that a file describes by itself. The header has every type, and the names of the columns that have
 * cells; the key's columns are not named in it, so they get the names that Cassandra gives to unnamed ones.
 */
import { parseJavaKeyType, parseJavaType } from '../../../cql/types/java-names';
import { groupColumns } from '../../schema/columns';
import { DEFAULT_TABLE_OPTIONS } from '../../schema/defaults';
import type { Column, Table } from '../../schema/model';
import { freeze } from '../../schema/nested-types';
import type { Header } from './header';

/** With several headers, the first gives the key, and the last to name a column gives its type. */
export function tableFromHeaders(headers: readonly Header[], keyspace: string, name: string): Table {
  const cells = new Map<string, Omit<Column, 'position'>>();
  for (const header of headers) {
    for (const kind of ['static', 'regular'] as const) {
      for (const column of kind === 'static' ? header.statics : header.regulars) {
        cells.set(column.name, { name: column.name, type: parseJavaType(column.type).type, kind, descending: false });
      }
    }
  }
  const unused = (wanted: string): string => (cells.has(wanted) ? unused(`${wanted}_`) : wanted);
  const partitionKey = parseJavaKeyType(headers[0].keyType).map((type, position): Column => {
    const keyName = unused(position === 0 ? 'key' : `key${position + 1}`);
    return { name: keyName, type, kind: 'partition', position, descending: false };
  });
  const clustering = headers[0].clusteringTypes.map(parseJavaType).map(({ type, descending }, position): Column => {
    return { name: unused(`column${position + 1}`), type: freeze(type), kind: 'clustering', position, descending };
  });
  const others = [...cells.values()].map((column, position) => ({ ...column, position }));
  const columns = groupColumns([...partitionKey, ...clustering, ...others]);
  return { id: '', keyspace, name, ...columns, dropped: [], options: DEFAULT_TABLE_OPTIONS, indexes: [] };
}
