/**
 * Finds words by Unicode's word boundaries (UAX 29), as SASI's standard analyzer does. An apostrophe or a full stop
 * between letters, or a comma or a full stop between digits, does not end a word: `it's`, `a.b` and `3.5` are one
 * each, and `re-paved` is two. Each Han or Hiragana character is a word. Intl.Segmenter would not do: it splits
 * those scripts by dictionary, and differs between browsers.
 */
const MAX_WORD_LENGTH = 255;

const MARKS = String.raw`[\p{M}\p{Cf}]{0,32}`;
const SINGLE = String.raw`[\p{sc=Han}\p{sc=Hiragana}]`;
const KATAKANA = String.raw`[\p{sc=Katakana}\u30fc\uff70]`;
const UNSPACED = String.raw`[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]`;
const LETTER = String.raw`(?:[A-Za-z]|(?![\0-\x7f]|${SINGLE}|${KATAKANA}|${UNSPACED})[\p{L}\p{Nl}])`;
const IN_EITHER = String.raw`.'\u2018\u2019\u2024\ufe52\uff07\uff0e`;
const IN_LETTERS = String.raw`[${IN_EITHER}:\u00b7\u0387\u05f4\u2027\ufe13\ufe55\uff1a]`;
const IN_DIGITS = String.raw`[${IN_EITHER},;\u037e\u0589\u060c\u060d\u066c\u2044\ufe10\ufe14\ufe50\ufe54\uff0c\uff1b]`;

const joined = (unit: string, joiner: string): string => `${unit}${MARKS}(?:${joiner}${MARKS}(?=${unit}))?`;
/** The bound keeps the matcher's stack small. An overlong word comes in pieces, all of which are dropped. */
const runOf = (unit: string): string => `(?:${unit}){1,${MAX_WORD_LENGTH + 1}}`;

const WORD = new RegExp(
  [
    runOf(String.raw`${joined(LETTER, IN_LETTERS)}|${joined(String.raw`\p{Nd}`, IN_DIGITS)}|\p{Pc}${MARKS}`),
    SINGLE + MARKS,
    runOf(KATAKANA + MARKS),
    runOf(UNSPACED),
  ].join('|'),
  'gu',
);
const ONLY_CONNECTORS = /^[\p{Pc}\p{M}\p{Cf}]+$/u;

export function splitWords(text: string): string[] {
  const words: string[] = [];
  let overlongUntil = -1;
  for (const { 0: word, index } of text.matchAll(WORD)) {
    if (word.length > MAX_WORD_LENGTH || index === overlongUntil) overlongUntil = index + word.length;
    else if (!ONLY_CONNECTORS.test(word)) words.push(word);
  }
  return words;
}
