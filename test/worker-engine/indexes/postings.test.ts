import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareBytes } from '../../../src/cql/bytes';
import { Pacer, runTask } from '../../../src/worker-engine/host/task';
import type { TermQuery } from '../../../src/worker-engine/indexes/contract';
import { readIndexFile, writeIndexFile } from '../../../src/worker-engine/indexes/postings/index-file';
import { Numbers, packNumbers } from '../../../src/worker-engine/indexes/postings/packing';
import { partOver } from '../../../src/worker-engine/indexes/postings/part';
import {
  type Postings,
  intersect,
  partitionPosting,
  postingOrder,
} from '../../../src/worker-engine/indexes/postings/postings';
import { SegmentWriter } from '../../../src/worker-engine/indexes/postings/segment';
import type { SortedLayout } from '../../../src/worker-engine/indexes/postings/sorted-builder';
import { sortedFormat } from '../../../src/worker-engine/indexes/postings/sorted-segment';
import { tableFromCql } from '../../../src/worker-engine/schema/define-table';

const table = tableFromCql('CREATE TABLE ks.t (k text PRIMARY KEY)');
const order = postingOrder(table);
const keyOf = (n: number) => String(n).padStart(12, '0');

/** Partition n holds the terms at place n. */
async function partOf(terms: string[][], layout: Partial<SortedLayout> = {}) {
  const format = sortedFormat({ compare: compareBytes, ...layout }, order);
  const writer = new SegmentWriter(format);
  terms.forEach((some, n) => writer.add(partitionPosting(keyOf(n)), some));
  const chain = (await runTask(writer.finish(new Pacer()), new Pacer())).map(format.open);
  return partOver({ table, order, compare: compareBytes, show: (term) => term }, () => [chain]);
}

function drain(...lists: Postings[]) {
  const found: number[] = [];
  for (let meeting = intersect(lists, order, partitionPosting('')); meeting;) {
    if (meeting.agreed) found.push(Number(meeting.at.key));
    meeting = intersect(lists, order, meeting.agreed ? partitionPosting(`${meeting.at.key}\0`) : meeting.at);
  }
  return found;
}

const placesOf = (terms: string[][], test: (term: string) => boolean) =>
  terms.flatMap((some, n) => (some.some(test) ? [n] : []));
const is = (term: string): TermQuery => ({
  kind: 'range',
  from: { term, inclusive: true },
  to: { term, inclusive: true },
});

describe('sorted terms', () => {
  // Long runs and zeros reach past the bytes by which suffixes are ordered.
  const text = fc
    .array(fc.constantFrom('a', 'b', '\0', '\xff', 'a'.repeat(13)), { minLength: 1, maxLength: 5 })
    .map((parts) => parts.join(''));

  it('are found by prefix, suffix and substring, in one segment or many', async () => {
    const documents = fc.array(fc.array(text, { maxLength: 3 }), { maxLength: 80, size: 'max' });
    await fc.assert(
      fc.asyncProperty(documents, text, fc.constantFrom(300, Infinity), async (terms, term, memoryBytes) => {
        const part = await partOf(terms, { suffixes: 'bytes', memoryBytes });
        const find = (kind: 'prefix' | 'suffix' | 'contains') => drain(part.find({ kind, term }).lists[0]);
        expect(find('prefix')).toEqual(placesOf(terms, (held) => held.startsWith(term)));
        expect(find('suffix')).toEqual(placesOf(terms, (held) => held.endsWith(term)));
        expect(find('contains')).toEqual(placesOf(terms, (held) => held.includes(term)));
        expect(part.browse({ what: 'terms', limit: 999, postingsPerTerm: 0 }).map((shown) => shown.term)).toEqual(
          [...new Set(terms.flat())].sort(),
        );
      }),
      { seed: 6, numRuns: 150 },
    );
  });

  it('lists every suffix of a term', async () => {
    const part = await partOf([['hill']], { suffixes: 'characters' });
    const suffixes = part.browse({ what: 'suffixes', limit: 9, postingsPerTerm: 1 });
    expect(suffixes.map(({ term, suffixAt }) => term.slice(suffixAt))).toEqual(['hill', 'ill', 'l', 'll']);
  });

  it('say when a count of terms may repeat those that segments share', async () => {
    const part = await partOf(Array.from({ length: 150_000 }, (_, n) => [keyOf(n % 5000)]));
    const all = part.find({ kind: 'range', from: { term: '', inclusive: true } }).describe();
    expect(all.segments).toBeGreaterThan(1);
    expect(all.termCount).toBeGreaterThan(5000);
    expect(all.isMatchedExact).toBe(false);
    expect(part.find(is(keyOf(7))).describe()).toMatchObject({ matchedTerms: 1, isMatchedExact: true });
  });

  it('read merged lists for the whole blocks inside a range', async () => {
    const terms = Array.from({ length: 300 }, (_, n) => [keyOf((n * 7) % 300)]);
    const part = await partOf(terms, { mergedBlocks: true });
    const found = part.find({
      kind: 'range',
      from: { term: keyOf(60), inclusive: false },
      to: { term: keyOf(200), inclusive: true },
    });
    expect(found.describe()).toMatchObject({ matchedTerms: 140, mergedBlocks: 2, postingCount: 140 });
    expect(drain(found.lists[0])).toEqual(placesOf(terms, (term) => term > keyOf(60) && term <= keyOf(200)));
  });
});

describe('an intersection', () => {
  it('jumps over most of a long list', async () => {
    const part = await partOf(
      Array.from({ length: 1000 }, (_, n) => (n % 250 === 249 ? ['common', 'rare'] : ['common'])),
    );
    const [rare, common] = ['rare', 'common'].map((term) => part.find(is(term)).lists[0]);
    expect(drain(rare, common)).toEqual([249, 499, 749, 999]);
    expect(common.skipped()).toBe(996);
  });

  it('stops now and then between lists that never agree', async () => {
    const part = await partOf(Array.from({ length: 1000 }, (_, n) => [n % 2 ? 'odd' : 'even']));
    const lists = ['odd', 'even'].map((term) => part.find(is(term)).lists[0]);
    expect(intersect(lists, order, partitionPosting(''))).toMatchObject({ agreed: false });
  });
});

describe('index files', () => {
  it('hold numbers of every width', () => {
    for (const largest of [0, 255, 256, 65_535, 65_536, 2 ** 24, 2 ** 31 - 1]) {
      const numbers = new Numbers(packNumbers([largest, 0, largest]));
      expect([numbers.length, numbers.at(0), numbers.at(1), numbers.at(2)]).toEqual([3, largest, 0, largest]);
    }
  });

  it('are refused after any changed byte, any cut, or under another signature', () => {
    const file = writeIndexFile('é', [Uint8Array.of(1, 2, 3)]);
    expect(readIndexFile('é', file)).toEqual([Uint8Array.of(1, 2, 3)]);
    expect(readIndexFile('e', file)).toBeNull();
    for (let at = 0; at < file.length; at++) {
      expect(readIndexFile('é', file.with(at, file[at] ^ 1))).toBeNull();
      expect(readIndexFile('é', file.subarray(0, at))).toBeNull();
    }
  });
});
