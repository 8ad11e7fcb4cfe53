import { type CustomType, NATIVE, type NativeType } from './type';

/** What Cassandra calls a timeuuid that has been through a function of many types, such as `max`. */
export const LEGACY_TIMEUUID: CustomType = {
  kind: 'custom',
  className: 'org.apache.cassandra.db.marshal.LegacyTimeUUIDType',
};

/** The native type whose bytes a custom type shares. Most are opaque here, and are treated as blobs. */
export function standIn(type: CustomType): NativeType {
  if (type.className === LEGACY_TIMEUUID.className) return NATIVE.timeuuid;
  if (type.className.endsWith('.DateType')) return NATIVE.timestamp;
  return type.className.endsWith('.LexicalUUIDType') ? NATIVE.uuid : NATIVE.blob;
}
