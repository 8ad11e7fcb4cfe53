import { type CustomType, NATIVE, type NativeType } from './type';

/** The native type whose bytes a custom type shares. Most are opaque here, and are treated as blobs. */
export function standIn(type: CustomType): NativeType {
  if (type.className.endsWith('.DateType')) return NATIVE.timestamp;
  return type.className.endsWith('.LexicalUUIDType') ? NATIVE.uuid : NATIVE.blob;
}
