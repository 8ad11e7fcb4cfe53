import { expect, it } from 'vitest';
import {
  clip,
  formatBytes,
  formatMillis,
  formatSeconds,
  plural,
  shortToken,
  tokenFraction,
} from '../../src/ui/design/numbers';

it('writes sizes, times and counts', () => {
  expect([0, 1023, 1536, 64 * 2 ** 20].map(formatBytes)).toEqual(['0 B', '1023 B', '1.5 KiB', '64 MiB']);
  expect([0.01, 0.44, 38.6, 1250].map(formatMillis)).toEqual(['<0.1 ms', '0.4 ms', '39 ms', '1.25 s']);
  expect([0, 45, 3600, 863_999].map(formatSeconds)).toEqual(['0 s', '45 s', '1 h', '9 d 23 h']);
  expect([plural(1, 'row'), plural(12_000, 'entry', 'entries')]).toEqual(['1 row', '12,000 entries']);
});

it('places and shortens tokens', () => {
  expect(['-9223372036854775808', '0', '9223372036854775807'].map(tokenFraction)).toEqual([0, 0.5, 1]);
  expect(shortToken('-4069959284402364209')).toBe('-4069…4209');
});

it('never cuts a character in half', () => {
  expect(clip('ab😀cd', 4)).toBe('ab…');
});
