import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex } from '../../../src/cql/bytes';
import { toLong } from '../../../src/cql/long';
import { fromSignedVint, fromUnsignedVint, signedVintAt, unsignedVintAt, vintLength } from '../../../src/cql/vint';
import { hashToToken, tokenFromBigint, tokenToBigint } from '../../../src/worker-engine/data/keys';

const int64 = fc
  .tuple(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(0n, 63n))
  .map(([value, shift]) => value >> shift);

// From Cassandra 5.0.9. High bytes in the tail show its sign extension.
test.each([
  ['01', 8849112093580131862n],
  ['00000001', -4069959284402364209n],
  ['616461', 2362850973533975508n],
  ['ff', -4442228696663692417n],
  ['80818283848586', 690902581674979450n],
  ['8081828384858687fe', -6150371072709598389n],
  ['000102030405060708090a0b0c0d0e0f', 4920504430128807728n],
  [
    'f0f1f2f3f4f5f6f7f8f9fafbfcfdfefff0f1f2f3f4f5f6f7f8f9fafbfcfdfeffe0e1e2e3e4e5e6e7e8e9eaebecedee',
    6600075091520160836n,
  ],
])('the token of 0x%s is Cassandra’s', (hex, token) => {
  expect(tokenToBigint(hashToToken(fromHex(hex)))).toBe(token);
});

test('tokens sort as strings the way they do as signed numbers', () => {
  fc.assert(
    fc.property(int64, int64, (a, b) => tokenFromBigint(a) < tokenFromBigint(b) === a < b),
    { seed: 1 },
  );
});

test('variable-length integers keep all 64 bits', () => {
  expect([5, 300, 2 ** 31 - 1].map(fromUnsignedVint)).toEqual(['05', '812c', 'f07fffffff'].map(fromHex));
  fc.assert(
    fc.property(int64.map(toLong), (value) => {
      const bytes = fromUnsignedVint(value);
      expect(vintLength(bytes.charCodeAt(0))).toBe(bytes.length);
      expect(unsignedVintAt(bytes, 0)).toBe(value);
      expect(signedVintAt(fromSignedVint(value), 0)).toBe(value);
    }),
    { seed: 1, numRuns: 500 },
  );
});
