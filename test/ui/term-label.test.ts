import { expect, it } from 'vitest';
import { fitTerm } from '../../src/ui/panels/postings/term-label';

const fitAll = (terms: string[], room: number) => terms.map((term) => fitTerm(term, terms, room));

it('keeps the part of a long term that tells it from its neighbours', () => {
  expect(fitAll(['short', 'a long way round', 'another long one'], 8)).toEqual(['short', 'a long …', 'another…']);
  expect(fitAll(['https://a.example/1', 'https://a.example/2', 'mailto:someone'], 8)).toEqual([
    '…ample/1',
    '…ample/2',
    'mailto:…',
  ]);
  expect(fitAll(['/var/log/app/1/stdout.log', '/var/log/app/2/stdout.log'], 8)).toEqual(['…pp/1/s…', '…pp/2/s…']);
});
