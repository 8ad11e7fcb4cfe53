/** A value as its bytes, as JSON, or as its token, and back where there is a way back. */
import { type Bytes, fromInt64, fromText, toText } from '../../../cql/bytes';
import { CqlError, invalid } from '../../../cql/errors';
import { fromJson } from '../../../cql/types/from-json';
import { toJson } from '../../../cql/types/json';
import { parseJson } from '../../../cql/types/json-parser';
import { NATIVE, NATIVE_KINDS, type NativeKind } from '../../../cql/types/type';
import { emptyIsNull, validateValue } from '../../../cql/types/validate';
import { hashToToken, joinKey, tokenToBigint } from '../../data/keys';
import { named } from '../../schema/lookup';
import { type Family, failing, fixed, requireArity, scalar, strict, typeOfArgument } from './function';

function fromBlob(kind: NativeKind, bytes: Bytes): Bytes {
  try {
    validateValue(NATIVE[kind], bytes);
  } catch (error) {
    throw error instanceof CqlError ? invalid(`The blob is not a value of type ${kind}. ${error.message}`) : error;
  }
  return bytes;
}

const blobFunctions = (name: string, kind: NativeKind): [string, Family][] => [
  [`${name}_as_blob`, fixed(() => [scalar([kind], 'blob', ([bytes]) => bytes)])],
  [`blob_as_${name}`, fixed(() => [strict(['blob'], kind, (bytes) => fromBlob(kind, bytes))])],
];

export const CONVERSIONS: Record<string, Family> = {
  ...Object.fromEntries(NATIVE_KINDS.flatMap((kind) => (kind === 'blob' ? [] : blobFunctions(kind, kind)))),
  ...Object.fromEntries(blobFunctions('varchar', 'text')),

  to_json(call) {
    requireArity(call, 1);
    const type = typeOfArgument(call, 0);
    return [scalar([type], 'text', ([it]) => fromText(toJson(type, it === '' && emptyIsNull(type) ? null : it)))];
  },

  from_json(call, wanted) {
    if (!wanted) {
      throw invalid(`${call.name} cannot be selected: it needs a column to tell it which type to make.`);
    }
    return [strict(['text'], wanted, (json) => failing(() => fromJson(wanted, parseJson(toText(json)))))];
  },

  token({ home, context }) {
    const table = named(context.database.catalog.keyspace(home.keyspace)?.tables ?? [], home.table);
    if (!table) throw invalid('token needs a table, whose partition key gives it its arguments.');
    const types = table.partitionKey.map((column) => column.type);
    const token = (parts: readonly Bytes[]): Bytes => fromInt64(tokenToBigint(hashToToken(joinKey(parts))));
    return [scalar(types, 'bigint', (parts) => (parts.includes(null) ? null : token(parts as Bytes[])))];
  },
};
