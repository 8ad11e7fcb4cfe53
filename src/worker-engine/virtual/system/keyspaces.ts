/**
 * The system's keyspaces. Cassandra stores most of these tables like any other; here their rows are made from the
 * schema and the ring when they are read, so they can never disagree with either.
 */
import { tableFromCql } from '../../schema/define-table';
import type { StringMap, TableOptions } from '../../schema/model';
import { LOCAL_STRATEGY, SIMPLE_STRATEGY } from '../../schema/options/replication';
import type { GeneratedTable, SystemSources, TableSource } from '../catalog';
import { uuidOfName } from './identity';
import { indexTermsTable } from './index-terms';
import { distributedTables, nodeTables } from './node-tables';
import { schemaTables, virtualSchemaTables } from './schema-tables';
import { AUTH_TABLES, TRACE_TABLES } from './vacant-tables';
import { settingsTable } from './settings-table';
import { sstableTables } from './sstable-tables';

interface SystemKeyspace {
  readonly name: string;
  readonly replication: StringMap;
  readonly tables: readonly GeneratedTable[];
}

const HOUR_MILLIS = 3_600_000;
const DAY_SECONDS = 86_400;

const LOCAL: StringMap = { class: LOCAL_STRATEGY };
const VIRTUAL: StringMap = {};
const copies = (count: number): StringMap => ({ class: SIMPLE_STRATEGY, replication_factor: String(count) });

function keyspace(
  name: string,
  replication: StringMap,
  sources: readonly TableSource[],
  options: Partial<TableOptions> = {},
): SystemKeyspace {
  const tables = sources.map((source) => {
    const defined = tableFromCql(source.definition);
    const table = {
      ...defined,
      keyspace: name,
      id: uuidOfName(name + defined.name),
      options: { ...defined.options, ...options },
      generated: true,
      orderedByKey: replication === VIRTUAL,
    };
    return { table, source };
  });
  return { name, replication, tables };
}

export function systemKeyspaces(sources: SystemSources): SystemKeyspace[] {
  const hourly = { memtable_flush_period_in_ms: HOUR_MILLIS };
  return [
    keyspace('system', LOCAL, nodeTables(sources), { ...hourly, gc_grace_seconds: 0 }),
    keyspace('system_schema', LOCAL, schemaTables(sources), { ...hourly, gc_grace_seconds: 7 * DAY_SECONDS }),
    keyspace('system_auth', copies(1), AUTH_TABLES, { gc_grace_seconds: 90 * DAY_SECONDS }),
    keyspace('system_traces', copies(2), TRACE_TABLES, { gc_grace_seconds: 0 }),
    keyspace('system_distributed', copies(3), distributedTables(sources)),
    keyspace('system_virtual_schema', VIRTUAL, virtualSchemaTables(sources)),
    keyspace('system_views', VIRTUAL, [settingsTable(sources), ...sstableTables(sources), indexTermsTable(sources)]),
  ];
}
