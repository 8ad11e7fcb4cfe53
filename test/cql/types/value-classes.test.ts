import { expect, test } from 'vitest';
import { Decimal } from '../../../src/cql/types/decimal';
import { Duration } from '../../../src/cql/types/duration';
import { LocalTime } from '../../../src/cql/types/time';

const MAKERS = [(n) => new Decimal(n, 2), (n) => new LocalTime(n), (n) => new Duration(1, 2, n)];

test.each(MAKERS)('%s takes a whole number for its bigint, and nothing else', (make) => {
  expect(make(1990)).toEqual(make(1990n));
  for (const wrong of [1.5, 2 ** 53, '1', undefined]) expect(() => make(wrong)).toThrow('must be a bigint');
});

test('a time past 64 bits is refused, not wrapped', () => {
  expect(() => new LocalTime(2n ** 64n + 5n)).toThrow('fit in 64 bits');
});
