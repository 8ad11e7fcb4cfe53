import cassandra from 'cassandra-driver';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toHex } from '../../../src/cql/bytes';
import { CqlError } from '../../../src/cql/errors';
import { decoderFor, encoderFor } from '../../../src/cql/types/codec';
import { comparatorFor } from '../../../src/cql/types/compare';
import { formatCell, formatLiteral } from '../../../src/cql/types/format';
import { fromJson } from '../../../src/cql/types/from-json';
import { parseJavaType, toJavaType } from '../../../src/cql/types/java-names';
import { toJson } from '../../../src/cql/types/json';
import { parseJson } from '../../../src/cql/types/json-parser';
import { typeName } from '../../../src/cql/types/names';
import { formatText, parseText } from '../../../src/cql/types/text';
import { NATIVE, NATIVE_KINDS } from '../../../src/cql/types/type';
import { acceptValue } from '../../../src/cql/types/validate';
import { anyType, SCALARS, SEEDED, valueOf } from './arbitraries';

const typed = anyType.chain((type) =>
  fc.tuple(fc.constant(type), fc.array(valueOf(type).map(encoderFor(type)), { minLength: 3, maxLength: 3 })),
);

test.each(NATIVE_KINDS)('a %s comes back from its bytes, and from its text', (kind) => {
  const type = NATIVE[kind];
  fc.assert(
    fc.property(SCALARS[kind], (value) => {
      const bytes = encoderFor(type)(value);
      expect(decoderFor(type)(bytes)).toEqual(value);
      expect(parseText(type, formatText(type, bytes))).toBe(bytes);
    }),
    SEEDED,
  );
});

test.each(NATIVE_KINDS)('a %s has the bytes that cassandra-driver gives it', (kind) => {
  const theirs = new cassandra.Encoder(4, { encoding: { useBigIntAsLong: true, useBigIntAsVarint: true } });
  const { BigDecimal, Duration, Integer, LocalDate, LocalTime, Long } = cassandra.types;
  const convert = {
    blob: (it) => Buffer.from(it),
    decimal: (it) => new BigDecimal(Integer.fromString(`${it.unscaled}`), it.scale),
    date: (it) => new LocalDate(it.days),
    time: (it) => new LocalTime(Long.fromString(`${it.nanoseconds}`)),
    duration: (it) => new Duration(it.months, it.days, Long.fromString(`${it.nanoseconds}`)),
  }[kind];
  fc.assert(
    fc.property(SCALARS[kind], (value) => {
      const expected = theirs.encode(convert ? convert(value) : value, kind).toString('hex');
      expect(toHex(encoderFor(NATIVE[kind])(value))).toBe(expected);
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

test('nested values are valid, and come back from JavaScript and from JSON', () => {
  fc.assert(
    fc.property(typed, ([type, [bytes]]) => {
      expect(acceptValue(type, bytes)).toBe(bytes);
      expect(encoderFor(type)(decoderFor(type)(bytes))).toBe(bytes);
      // Cassandra reads a JSON fraction as a double, which rounds a decimal.
      if (!toJavaType(type).includes('Decimal')) expect(fromJson(type, parseJson(toJson(type, bytes)))).toBe(bytes);
    }),
    SEEDED,
  );
});

test('every type comes back from its Java name', () => {
  fc.assert(
    fc.property(anyType, fc.boolean(), (type, descending) => {
      expect(parseJavaType(toJavaType(type, descending))).toEqual({ type, descending });
    }),
    SEEDED,
  );
});

test('every order is total', () => {
  fc.assert(
    fc.property(typed, ([type, values]) => {
      const compare = comparatorFor(type);
      const [a, b, c] = values.toSorted(compare);
      expect(Math.max(compare(a, b), compare(b, c), compare(a, c), compare('', a)), typeName(type)).toBeLessThan(1);
      expect(Math.sign(compare(a, c)) + Math.sign(compare(c, a))).toBe(0);
    }),
    SEEDED,
  );
});

test.each(['tinyint', 'smallint', 'int', 'bigint', 'varint', 'float', 'double', 'timestamp'] as const)(
  '%s sorts by value',
  (kind) => {
    const encode = encoderFor(NATIVE[kind]);
    fc.assert(
      fc.property(
        SCALARS[kind],
        SCALARS[kind],
        (a, b) => a >= b || comparatorFor(NATIVE[kind])(encode(a), encode(b)) < 0,
      ),
      SEEDED,
    );
  },
);

test('damaged bytes are refused, or else can be compared and shown', () => {
  fc.assert(
    fc.property(typed, fc.nat(), fc.nat(255), fc.boolean(), ([type, [good]], place, byte, cuts) => {
      const at = place % (good.length + 1);
      let bytes = good.slice(0, at) + (cuts ? '' : String.fromCharCode(byte) + good.slice(at + 1));
      try {
        bytes = acceptValue(type, bytes);
      } catch (error) {
        return error instanceof CqlError;
      }
      for (const show of [formatCell, formatLiteral, toJson]) show(type, bytes);
      decoderFor(type)(bytes);
      return !Number.isNaN(comparatorFor(type)(bytes, good));
    }),
    { ...SEEDED, numRuns: 500 },
  );
});
