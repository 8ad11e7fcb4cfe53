import { isAscii } from '../bytes';

const TAKES_NONE = /[\p{Mn}\p{Me}\p{Cf}]/u;
const TAKES_TWO =
  /[\u1100-\u115f\u2e80-\u303e\u3040-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

/** How many cells of a terminal the text takes. */
export function displayWidth(text: string): number {
  if (isAscii(text)) return text.length;
  let width = 0;
  for (const char of text) width += TAKES_NONE.test(char) ? 0 : TAKES_TWO.test(char) ? 2 : 1;
  return width;
}

export const widest = (texts: readonly string[]): number =>
  texts.reduce((width, text) => Math.max(width, displayWidth(text)), 0);

export const alignLeft = (text: string, width: number): string => text + ' '.repeat(width - displayWidth(text));
export const alignRight = (text: string, width: number): string => ' '.repeat(width - displayWidth(text)) + text;
