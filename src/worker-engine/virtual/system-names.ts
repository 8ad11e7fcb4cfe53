/** The system's keyspaces are known by name from the start, though their tables load only when first used. */

/** In Cassandra these three are ordinary replicated keyspaces, whose replication an operator may alter. */
export const REPLICATED_SYSTEM_KEYSPACES: readonly string[] = ['system_auth', 'system_distributed', 'system_traces'];

const SYSTEM_KEYSPACES = new Set([
  'system',
  'system_schema',
  'system_views',
  'system_virtual_schema',
  ...REPLICATED_SYSTEM_KEYSPACES,
]);

export const isSystemKeyspace = (name: string): boolean => SYSTEM_KEYSPACES.has(name);
