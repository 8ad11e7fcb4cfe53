import type { IndexDefinition } from '../schema/model';
import type { IndexFamily } from '../trace/index-events';

export const SASI_CLASS = 'org.apache.cassandra.index.sasi.SASIIndex';
export const SAI_CLASS = 'org.apache.cassandra.index.sai.StorageAttachedIndex';
export const LEGACY_CLASS = 'legacy_local_table';

const SAI_ALIASES = ['sai', 'storageattachedindex'];

export function familyOf(definition: IndexDefinition): IndexFamily {
  if (definition.kind !== 'CUSTOM') return 'legacy';
  const className = definition.options.class_name;
  if (className === SASI_CLASS) return 'sasi';
  return className === SAI_CLASS || SAI_ALIASES.includes(className.toLowerCase()) ? 'sai' : 'custom';
}
