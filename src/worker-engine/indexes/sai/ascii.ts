/** What the `ascii` option does: Latin letters lose their accents, and look-alikes become plain characters. */

/** Those that Unicode does not decompose. */
// prettier-ignore
const SPELLINGS: Readonly<Record<string, string>> = {
  ß: 'ss', ẞ: 'SS', æ: 'ae', Æ: 'AE', œ: 'oe', Œ: 'OE', ø: 'o', Ø: 'O', đ: 'd', Đ: 'D', ð: 'd', Ð: 'D', þ: 'th', Þ: 'TH',
  ł: 'l', Ł: 'L', ŀ: 'l', Ŀ: 'L', ħ: 'h', Ħ: 'H', ŧ: 't', Ŧ: 'T', ŋ: 'n', Ŋ: 'N', ı: 'i', ĸ: 'q', ƒ: 'f', ə: 'a', Ə: 'A',
  '‘': "'", '’': "'", '‚': "'", '‛': "'", '′': "'", '‹': "'", '›': "'", '“': '"', '”': '"', '„': '"', '″': '"', '«': '"',
  '»': '"', '‐': '-', '‑': '-', '‒': '-', '–': '-', '—': '-', '⁄': '/',
};

const DECOMPOSED = /(?![ªº])[\p{sc=Latin}\u00b2\u00b3\u00b9\u2070-\u2089\u2460-\u24ea\uff01-\uff5e]/u;

function fold(character: string): string {
  const bare = DECOMPOSED.test(character) ? character.normalize('NFKD').replace(/\p{M}/gu, '') : character;
  const plain = SPELLINGS[character] ?? SPELLINGS[bare] ?? bare;
  return /^[ -~]+$/.test(plain) ? plain : character;
}

export const foldToAscii = (text: string): string => text.replace(/[^\0-\x7f]/gu, fold);
