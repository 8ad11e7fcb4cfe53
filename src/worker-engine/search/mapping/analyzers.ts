import { type Analyzer, LOWER_CASE } from '../../indexes/analyzer';
import { splitWords } from '../../indexes/sasi/tokenizer';
import { choiceOf, type Json } from '../json';

const runsOf =
  (pattern: RegExp) =>
  (text: string): string[] =>
    text.match(pattern) ?? [];

const ANALYZERS = {
  standard: { tokenizer: { name: 'words', split: splitWords }, filters: [LOWER_CASE] },
  simple: { tokenizer: { name: 'letters', split: runsOf(/\p{L}+/gu) }, filters: [LOWER_CASE] },
  whitespace: { tokenizer: { name: 'between spaces', split: runsOf(/\S+/g) }, filters: [] },
  keyword: { filters: [] },
} satisfies Record<string, Analyzer>;

export const analyzerNamed = (name: Json | undefined): Analyzer =>
  ANALYZERS[choiceOf(name, 'analyzer', ['standard', 'simple', 'whitespace', 'keyword'])];
