/** A spreadsheet runs a cell that begins like a formula, unless an apostrophe comes first. */

const FORMULA = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** Text that has such an apostrophe already gets another, so that `unguarded` gives every text back. */
export const guarded = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

export const unguarded = (text: string): string => (text[0] === "'" && FORMULA.test(text) ? text.slice(1) : text);
