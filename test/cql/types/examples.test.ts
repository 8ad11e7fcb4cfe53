import { expect, test } from 'vitest';
import { fromHex } from '../../../src/cql/bytes';
import { CqlError } from '../../../src/cql/errors';
import { parseType } from '../../../src/cql/syntax/parser';
import { encoderFor } from '../../../src/cql/types/codec';
import { comparatorFor } from '../../../src/cql/types/compare';
import { formatCell } from '../../../src/cql/types/format';
import { toJavaType } from '../../../src/cql/types/java-names';
import { parseJson } from '../../../src/cql/types/json-parser';
import { formatText, parseText } from '../../../src/cql/types/text';
import { NATIVE } from '../../../src/cql/types/type';
import { validateValue } from '../../../src/cql/types/validate';
import { resolveType } from '../../../src/worker-engine/schema/resolve-type';

const typeOf = (text: string) => resolveType(parseType(text), undefined);
const EARLY = 'ffffffff-0000-1000';
const LATE = '00000000-0001-1000';

test.each([
  ['double', [-Infinity, -1, -0, 0, 5e-324, Infinity, NaN]],
  ['decimal', ['-1e999999999', '-1.5', '0', '1e-999999999', '9.99', '1e1', '1e999999999']],
  [
    'uuid',
    [
      `${EARLY}-7f00-000000000000`,
      `${EARLY}-8000-000000000000`,
      `${LATE}-0000-000000000000`,
      '00000000-0000-4000-0000-000000000000',
    ],
  ],
  ['timeuuid', [`${EARLY}-8000-000000000000`, `${EARLY}-7f00-000000000000`, `${LATE}-8000-000000000000`]],
  ['frozen<list<int>>', [[], [-1], [-1, 5], [0]]],
  ['tuple<int, text>', [[null, 'z'], [-1], [-1, ''], [0, null]]],
  [
    'vector<float, 2>',
    [
      [-2, 9],
      [-1, -1],
      [-1, 0],
    ],
  ],
])('%s is in order, after the empty value', (name, values) => {
  const type = typeOf(name);
  const sorted = ['', ...values.map(encoderFor(type))];
  expect(sorted.toReversed().sort(comparatorFor(type))).toEqual(sorted);
});

test.each([
  ['decimal', '1.0', '1.00'],
  ['tuple<int, int>', [1], [1, null]],
])('in %s, %s ties with %s', (name, a, b) => {
  const type = typeOf(name);
  expect(comparatorFor(type)(encoderFor(type)(a), encoderFor(type)(b))).toBe(0);
});

test.each([
  ['timestamp', '2024-02-30', '2024-02-29T00:00:00.000Z'],
  ['timestamp', '2020-01-01 24:00', '2020-01-02T00:00:00.000Z'],
  ['timestamp', '2020-07-01 10:00 PST', '2020-07-01T17:00:00.000Z'],
  ['timestamp', '9223372036854775807', '+292278994-08-17T07:12:55.807Z'],
  ['date', '5', '-5877641-06-28'],
  ['time', '1:2:3', '01:02:03.000000000'],
  ['duration', '-1y13mo1w1d25h', '-2y1mo8d25h'],
  ['inet', '1.2', '1.0.0.2'],
  ['inet', '::ffff:1.2.3.4', '1.2.3.4'],
  ['double', '2e23', '1.9999999999999998E23'],
  ['double', '4.9e-324', '4.9E-324'],
  ['double', '1234567890123456789', '1.23456789012345677E18'],
  ['float', '1234567890123', '1.23456795E12'],
] as const)('the %s %s is %s', (kind, text, spelt) => {
  expect(formatText(NATIVE[kind], parseText(NATIVE[kind], text))).toBe(spelt);
});

test.each([
  ['double', 123456.789, '1.2346e+05'],
  ['double', 1234.56789123, '1234.56789'],
  ['float', 0.000012345678, '1.2e-05'],
  ['text', 'a\\\n\x01', 'a\\\\\\n\\x01'],
  ['tuple<int, text, boolean>', [null, "it's", true], "(None, 'it''s', True)"],
  ['list<timestamp>', [new Date(5)], "['1970-01-01 00:00:00.005000+0000']"],
])('cqlsh shows the %s %j as %s', (name, value, shown) => {
  expect(formatCell(typeOf(name), encoderFor(typeOf(name))(value))).toBe(shown);
});

test('a Java name says frozen once', () => {
  expect(
    toJavaType(typeOf('map<int, frozen<list<frozen<set<text>>>>>')).replaceAll('org.apache.cassandra.db.marshal.', ''),
  ).toBe('MapType(Int32Type,FrozenType(ListType(SetType(UTF8Type))))');
});

test.each([
  ['list<int>', '7fffffff'],
  ['list<int>', '000000017fffffff'],
  ['list<int>', '00000001ffffffff'],
  ['vector<text, 2000000000>', 'ff7fffffffffffffff'],
  ['tuple<int>', 'ffffffffffffffff'],
  ['text', 'c1bf'],
  ['duration', '020100'],
])('a %s cannot be 0x%s', (name, hex) => {
  expect(() => validateValue(typeOf(name), fromHex(hex))).toThrow(CqlError);
});

test.each(['varint', 'int', 'decimal', 'timestamp', 'date', 'time', 'duration', 'inet', 'uuid'] as const)(
  'a million digits are no %s',
  (kind) => expect(() => parseText(NATIVE[kind], '9'.repeat(1_000_000))).toThrow(CqlError),
);

test('JSON keeps whole numbers exact, and has a limit to its depth', () => {
  expect(parseJson('{"__proto__": [9007199254740993, 1.0]}')).toEqual(new Map([['__proto__', [9007199254740993n, 1]]]));
  for (const bad of ['['.repeat(100_000), '01', '[1,]', '"\n"', '{a: 1}', ''])
    expect(() => parseJson(bad)).toThrow(CqlError);
});
