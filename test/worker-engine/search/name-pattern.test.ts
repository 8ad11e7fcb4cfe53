import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileWildcard } from '../../../src/worker-engine/search/glob';
import { compileNamePattern } from '../../../src/worker-engine/search/mapping/name-pattern';

const { pattern } = fc.letrec<{ pattern: string; piece: string }>((tie) => ({
  pattern: fc.array(tie('piece'), { maxLength: 3 }).map((pieces) => pieces.join('')),
  piece: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 'b', '.', '.*', 'a+', '[^a]', '\\d?', '\\.', '^', '$', '|'),
    fc.tuple(fc.constantFrom('(?=', '(?!'), tie('pattern')).map(([open, inner]) => `${open}${inner})`),
    fc
      .tuple(tie('pattern'), fc.constantFrom('', '*', '+?', '?', '{2}', '{1,2}', '{2,}'))
      .map(([inner, repeat]) => `(${inner})${repeat}`),
  ),
}));

test('a pattern matches the names that RegExp does', () => {
  const name = fc.string({ unit: fc.constantFrom('a', 'b', '1', '.'), maxLength: 4 });
  fc.assert(
    fc.property(pattern, fc.array(name, { minLength: 5 }), (source, names) => {
      expect(names.filter(compileNamePattern(source))).toEqual(
        names.filter((one) => RegExp(`^(?:${source})$`).test(one)),
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a pattern that would backtrack for ever is answered or refused', () => {
  expect(compileNamePattern('(a+)+b')('a'.repeat(60))).toBe(false);
  expect(() => compileNamePattern('((a?){9999}){9999}')('a')).toThrow('takes too long');
  expect(() => compileWildcard(`*${'a'.repeat(1000)}b`).matches('a'.repeat(50_000))).toThrow('takes too long');
});

test.each(['(a', 'a)', '*a', '[b-a]', '(a)\\1', '(?i)a', '(?<=a)b'])('%s is refused', (source) => {
  expect(() => compileNamePattern(source)).toThrow('cannot be read at character');
});
