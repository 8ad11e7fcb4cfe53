/** Functions that hide a value, or part of one. */
import { md5, sha1 } from '@noble/hashes/legacy';
import { sha224, sha256, sha384, sha512, sha512_224, sha512_256 } from '@noble/hashes/sha2';
import { sha3_224, sha3_256, sha3_384, sha3_512 } from '@noble/hashes/sha3';
import { type Bytes, fromArray, fromText, toArray, toInt32, toText } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import { fieldTypes, packCollection, packFields, packVector } from '../../../cql/types/composite';
import { isScalar, parseText, scalarKind } from '../../../cql/types/text';
import { type CqlType, NATIVE, type NativeKind } from '../../../cql/types/type';
import { type Family, passedOn, requireArity, scalar, typeOfArgument, wrongArgument } from './function';

// prettier-ignore
const DEFAULT_SPELLINGS: Partial<Record<NativeKind, string>> = {
  ascii: '****', text: '****', blob: '', boolean: 'false', date: '1970-01-01', duration: '0s', inet: '0.0.0.0',
  uuid: '00000000-0000-0000-0000-000000000000', timeuuid: '13814000-1dd2-11b2-8080-808080808080',
};

const MAX_DEFAULT_DIMENSION = 1 << 20;

function defaultValue(type: CqlType): Bytes {
  if (isScalar(type)) return parseText(type, DEFAULT_SPELLINGS[scalarKind(type)] ?? '0');
  if (type.kind === 'tuple' || type.kind === 'udt') return packFields(fieldTypes(type).map(defaultValue));
  if (type.kind !== 'vector') return packCollection(type, []);
  const element = defaultValue(type.element);
  if (type.dimension * element.length > MAX_DEFAULT_DIMENSION) throw invalid('This vector is too long to mask.');
  return packVector(
    type,
    Array.from({ length: type.dimension }, () => element),
  );
}

// prettier-ignore
const HASHES: ReadonlyMap<string, (data: Uint8Array) => Uint8Array> = new Map(Object.entries({
  'MD5': md5, 'SHA': sha1, 'SHA-1': sha1, 'SHA-224': sha224, 'SHA-256': sha256, 'SHA-384': sha384, 'SHA-512': sha512,
  'SHA-512/224': sha512_224, 'SHA-512/256': sha512_256,
  'SHA3-224': sha3_224, 'SHA3-256': sha3_256, 'SHA3-384': sha3_384, 'SHA3-512': sha3_512,
}));

function hashNamed(name: Bytes | null | undefined): (data: Uint8Array) => Uint8Array {
  const hash = HASHES.get((name ?? 'SHA-256').toUpperCase().replace(/^SHA(?=[125]|384)/, 'SHA-'));
  if (hash) return hash;
  throw invalid(`There is no hash algorithm '${toText(name ?? '')}'.`, {
    hint: `There are ${[...HASHES.keys()].join(', ')}.`,
  });
}

function paddingFrom(bytes: Bytes | null | undefined): string {
  const padding = toText(bytes ?? '*');
  if (padding.length !== 1) throw invalid(`The padding of a mask is one character, and '${padding}' is not.`);
  return padding;
}

/** Counts in UTF-16 units, as Java does. */
const partial =
  (hidesMiddle: boolean): Family =>
  (call) => {
    requireArity(call, 3, 4);
    const type = typeOfArgument(call, 0, NATIVE.text);
    if (type.kind !== 'text' && type.kind !== 'ascii') throw wrongArgument(call, 0, 'text or ascii');
    const parameters = [type, NATIVE.int, NATIVE.int, NATIVE.text].slice(0, call.args.length);
    const mask = scalar(parameters, type, ([value, begin, end, padding]) => {
      if (value === null) return null;
      const units = toText(value).split('');
      const inMiddle = (at: number): boolean => at >= toInt32(begin ?? '') && at < units.length - toInt32(end ?? '');
      const masked = units.map((unit, at) => (inMiddle(at) === hidesMiddle ? paddingFrom(padding) : unit)).join('');
      return fromText(masked.replace(type.kind === 'ascii' ? /\P{ASCII}/gu : /\p{Surrogate}/gu, '?'));
    });
    return [{ ...mask, check: (args) => void paddingFrom(args[3]) }];
  };

export const MASKING_FUNCTIONS: Record<string, Family> = {
  mask_null(call) {
    requireArity(call, 1);
    const type = typeOfArgument(call, 0);
    return [scalar([type], passedOn(call), () => null)];
  },
  mask_default(call) {
    requireArity(call, 1);
    const type = typeOfArgument(call, 0);
    const value = defaultValue(type);
    return [scalar([type], passedOn(call), () => value)];
  },
  mask_replace(call) {
    requireArity(call, 2);
    const type = typeOfArgument(call, 0);
    return [scalar([type, type], passedOn(call), ([, replacement]) => replacement)];
  },
  mask_inner: partial(true),
  mask_outer: partial(false),
  mask_hash(call) {
    requireArity(call, 1, 2);
    const parameters = [typeOfArgument(call, 0), NATIVE.text].slice(0, call.args.length);
    const hash = scalar(parameters, 'blob', ([value, name]) =>
      value === null ? null : fromArray(hashNamed(name)(toArray(value))),
    );
    return [{ ...hash, check: (args) => void hashNamed(args[1]) }];
  },
};
