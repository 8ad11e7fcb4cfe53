import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeLink, encodeLink, MOST_INFLATED_BYTES } from '../../src/ui/sharing/link';

const stateWith = (text: string) => ({ text, journal: { seed: 7, at: 2, entries: [{ cql: text, at: 1 }] } });
const fragmentOf = (json: string) => `#v1=${deflateSync(json).toString('base64url')}`;

it('carries any text', async () => {
  const property = fc.asyncProperty(fc.string({ unit: 'binary' }), async (text) => {
    const fragment = await encodeLink(stateWith(text));
    expect(fragment).toMatch(/^#v1=[\w-]+$/);
    expect(await decodeLink(fragment)).toEqual({ kind: 'recording', state: stateWith(text) });
    expect(await decodeLink(`#cql=${encodeURIComponent(text)}`)).toEqual({ kind: 'script', script: text });
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

it('says that it is cut off, wherever it is cut', async () => {
  const fragment = await encodeLink(stateWith('SELECT * FROM t;'));
  for (let length = '#v1='.length; length < fragment.length; length++) {
    await expect(decodeLink(fragment.slice(0, length))).rejects.toThrow('cut off');
  }
  await expect(decodeLink('#cql=SELECT%2')).rejects.toThrow('cut off');
  await expect(decodeLink('#cql=%C3')).rejects.toThrow('cut off');
});

it('refuses to inflate past its limit', async () => {
  await expect(decodeLink(fragmentOf(' '.repeat(MOST_INFLATED_BYTES + 1)))).rejects.toThrow('limit of 8 MiB');
});

it.each([
  null,
  [],
  { text: '' },
  { ...stateWith(''), journal: { seed: 1, at: 1, entries: [null] } },
  { ...stateWith(''), shown: null },
  { ...stateWith(''), shell: { pageSize: 'many' } },
  { ...stateWith(''), page: -1 },
])('refuses %j', async (state) => {
  await expect(decodeLink(fragmentOf(JSON.stringify(state)))).rejects.toThrow('does not hold a Cassette recording');
});

it('reads a script written by hand, with its panel', async () => {
  expect(await decodeLink(`#cql=SELECT * FROM t WHERE v LIKE 'a%';&panel=postings`)).toEqual({
    kind: 'script',
    script: `SELECT * FROM t WHERE v LIKE 'a%';`,
    panel: 'postings',
  });
});
