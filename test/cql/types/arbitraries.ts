import fc from 'fast-check';
import { LocalDate } from '../../../src/cql/types/date';
import { Decimal } from '../../../src/cql/types/decimal';
import { Duration } from '../../../src/cql/types/duration';
import { LocalTime } from '../../../src/cql/types/time';
import { type CqlType, NATIVE, NATIVE_KINDS, type NativeKind } from '../../../src/cql/types/type';

export const SEEDED = { seed: 5, numRuns: 150 };

const long = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const count = fc.nat(2 ** 31 - 1);

export const SCALARS: Record<NativeKind, fc.Arbitrary<unknown>> = {
  ascii: fc.string({ unit: 'binary-ascii' }),
  text: fc.string({ unit: 'binary' }),
  blob: fc.uint8Array(),
  boolean: fc.boolean(),
  tinyint: fc.integer({ min: -128, max: 127 }),
  smallint: fc.integer({ min: -32768, max: 32767 }),
  int: fc.integer(),
  bigint: long,
  counter: long,
  varint: fc.oneof(fc.bigInt(), fc.bigInt({ min: -70_000n, max: 70_000n })),
  float: fc.float({ noNaN: true, noDefaultInfinity: true }),
  double: fc.double({ noNaN: true, noDefaultInfinity: true }),
  decimal: fc.tuple(fc.bigInt(), fc.integer({ min: -40, max: 90 })).map((parts) => new Decimal(...parts)),
  date: fc.integer().map((days) => new LocalDate(days)),
  time: fc.bigInt({ min: 0n, max: 86_399_999_999_999n }).map((nanos) => new LocalTime(nanos)),
  timestamp: fc.date({ min: new Date('0001-01-01'), noInvalidDate: true }),
  duration: fc
    .tuple(count, count, fc.bigInt({ min: 0n, max: 2n ** 63n - 1n }), fc.constantFrom(1, -1))
    .map(([months, days, nanos, sign]) => new Duration(sign * months, sign * days, BigInt(sign) * nanos)),
  inet: fc.oneof(fc.ipV4(), fc.constantFrom('::', '::1', '2001:db8::1:0:0:1', '1:0:2:3:4:5:6:7', 'fe80::')),
  uuid: fc.uuid(),
  timeuuid: fc.uuid({ version: 1 }),
};

function typeOfDepth(depth: number): fc.Arbitrary<CqlType> {
  const native = fc.constantFrom(...NATIVE_KINDS.filter((kind) => kind !== 'counter').map((kind) => NATIVE[kind]));
  if (depth === 0) return native;
  const inner = typeOfDepth(depth - 1);
  const fields = (types: CqlType[]) => types.map((type, n) => ({ name: ['a', 'Big', '__proto__'][n], type }));
  const several = fc.array(inner, { minLength: 1, maxLength: 3 });
  return fc.oneof(
    native,
    inner.map((element): CqlType => ({ kind: 'list', element, frozen: true })),
    inner.map((element): CqlType => ({ kind: 'set', element, frozen: true })),
    inner.map((element): CqlType => ({ kind: 'vector', element, dimension: 2 })),
    fc.tuple(inner, inner).map(([key, value]): CqlType => ({ kind: 'map', key, value, frozen: true })),
    several.map((elements): CqlType => ({ kind: 'tuple', elements })),
    several.map((types): CqlType => ({ kind: 'udt', keyspace: 'ks', name: 'Ü', fields: fields(types), frozen: true })),
  );
}

export const anyType = typeOfDepth(2);

export function valueOf(type: CqlType): fc.Arbitrary<unknown> {
  switch (type.kind) {
    case 'list':
    case 'set':
      return fc.array(valueOf(type.element), { maxLength: 3 });
    case 'vector':
      return fc.array(valueOf(type.element), { minLength: type.dimension, maxLength: type.dimension });
    case 'map':
      return fc.array(fc.tuple(valueOf(type.key), valueOf(type.value)), { maxLength: 3 }).map((it) => new Map(it));
    case 'tuple':
      return fc.tuple(...type.elements.map((element) => fc.option(valueOf(element))));
    case 'udt':
      return fc
        .tuple(...type.fields.map((field) => fc.option(valueOf(field.type))))
        .map((values) => Object.fromEntries(type.fields.map((field, n) => [field.name, values[n]])));
    case 'custom':
      return SCALARS.blob;
    default:
      return SCALARS[type.kind];
  }
}
