/** The answers in scripts/ are the real Cassandra's: `npm run differential -- --record FILE` writes them. */
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openCassette } from '../../conformance/cassette';
import { answerScript } from '../../conformance/script';

const folder = new URL('scripts/', import.meta.url);

test.each(readdirSync(folder))('%s', async (name) => {
  const script = readFileSync(new URL(name, folder), 'utf8');
  const side = await openCassette('ks');
  expect(script).toContain('--> ');
  expect(await answerScript(script, side)).toBe(script);
  await side.close();
});
