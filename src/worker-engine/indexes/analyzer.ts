/** An analyzer turns a text into terms. Stored values and sought ones go through the same one, so they meet. */
import { type Bytes, fromText, isAscii, toText } from '../../cql/bytes';
import type { AnalysisStep } from '../trace/index-events';

export interface Filter {
  readonly name: string;
  /** It seldom changes anything, and is shown only when it does. */
  readonly isQuiet?: boolean;
  /** Null drops the word. */
  apply(word: string): string | null;
}

export interface Analyzer {
  /** Without one, the whole text is one word. */
  readonly tokenizer?: { readonly name: string; split(text: string): string[] };
  readonly filters: readonly Filter[];
}

export const LOWER_CASE: Filter = { name: 'lower case', apply: (word) => word.toLowerCase() };
export const UPPER_CASE: Filter = { name: 'upper case', apply: (word) => word.toUpperCase() };

export const COMPOSE: Filter = {
  name: 'compose accents',
  apply: (word) => (isAscii(word) ? word : word.normalize('NFC')),
};

const EXPLAINED_WORDS = 40;

export function termsOf({ tokenizer, filters }: Analyzer, value: Bytes): Bytes[] {
  if (!tokenizer && filters.length === 0) return [value];
  const text = toText(value);
  const terms: Bytes[] = [];
  for (const word of tokenizer ? tokenizer.split(text) : [text]) {
    let term: string | null = word;
    for (let n = 0; n < filters.length && term !== null; n++) term = filters[n].apply(term);
    if (term !== null) terms.push(fromText(term));
  }
  return terms;
}

export function explain({ tokenizer, filters }: Analyzer, text: string): AnalysisStep[] {
  let words: (string | null)[] = tokenizer ? tokenizer.split(text).slice(0, EXPLAINED_WORDS) : [text];
  const steps: AnalysisStep[] = [{ name: 'text', words: [text] }];
  if (tokenizer) steps.push({ name: tokenizer.name, words });
  for (const { name, isQuiet, apply } of filters) {
    const before = words;
    words = words.map((word) => (word === null ? null : apply(word)));
    if (!isQuiet || words.some((word, n) => word !== before[n])) steps.push({ name, words });
  }
  return steps;
}

export const stageNames = ({ tokenizer, filters }: Analyzer): string[] =>
  [tokenizer ?? [], filters].flat().map(({ name }) => name);
