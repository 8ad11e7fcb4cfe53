import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import * as library from '../../src/driver';

const AsyncFunction = (async () => {}).constructor;

test.each([
  ['docs/library.md', 6],
  ['docs/driver.md', 6],
  ['README.md', 1],
])('the examples in %s run in order, and print what their comments say', async (name, fewest) => {
  const page = readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8');
  const code = [...page.matchAll(/^```js\n(.*?)^```/gms)].map(([, block]) => block).join('\n');
  const promised = [...code.matchAll(/\/\/ => (.*)/g)].map(([, line]) => line);
  const printed: string[] = [];
  const log = (value: unknown) =>
    printed.push(typeof value === 'string' ? value : inspect(value, { breakLength: 200 }));
  const body = code.replace(/^import (.*) from 'cassette-cql';/gm, 'const $1 = library;');
  await AsyncFunction('library', 'console', body)(library, { log });
  expect(promised.length).toBeGreaterThanOrEqual(fewest);
  expect(printed).toEqual(promised);
});
