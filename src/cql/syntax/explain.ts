/** Puts into words why the parser stopped: what it expected, what it found, and the likely reason. */
import { type CqlError, type ErrorContext, syntaxError } from '../errors';
import { closestName } from '../suggest';
import { RESERVED_WORDS } from './keywords';
import { codePointOf, pastingFault } from './pasted';
import { quoteString } from './quoting';
import { sqlHabit } from './sql-habits';
import type { Role, Tokens } from './tokens';

const LONGEST_QUOTE = 40;
const MOST_LISTED = 12;

const ROLE_WORDS: Record<Role, string> = {
  column: 'a column name',
  table: 'a table name',
  keyspace: 'a keyspace name',
  type: 'a type',
  'user type': 'the name of a user type',
  index: 'an index name',
  view: 'a view name',
  function: 'a function',
  field: 'a field name',
  option: 'an option name',
  name: 'a name',
  value: 'a value',
  string: 'a string in single quotes',
  integer: 'a whole number',
  boolean: 'true or false',
  end: 'the end of the statement',
};
const NAME_ROLES: readonly Role[] = ['column', 'table', 'keyspace', 'user type', 'index', 'view', 'field', 'name'];

const shorten = (text: string): string => (text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text);

function alternatives(keys: readonly string[], roles: readonly Role[]): string {
  const words = [
    ...keys.map((key) => (/^\w/.test(key) ? key.toUpperCase() : `"${key}"`)),
    ...roles.map((role) => ROLE_WORDS[role]),
  ];
  if (words.length > MOST_LISTED) return `${words.slice(0, MOST_LISTED).join(', ')} or another keyword`;
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words[0];
}

function spelling({ kind, source }: Tokens): string {
  if (kind !== 'symbol' && kind !== 'stray') return shorten(source);
  return /\p{C}/u.test(source) ? `the control character ${codePointOf(source)}` : `"${source}"`;
}

function unclosed(tokens: Tokens): CqlError {
  const { start, text } = tokens;
  const opener = /^(\/\*|\$\$|.)/.exec(text.slice(start, start + 2))?.[0] ?? '';
  const what = opener === '/*' ? 'comment' : opener === '"' ? 'quoted name' : 'string';
  return syntaxError(`This ${what} is never closed: ${opener === '/*' ? '*/' : opener} is missing.`, {
    span: tokens.span,
    hint: opener === "'" ? "A quote inside a string is written twice: 'it''s'." : undefined,
  });
}

function likelyCause(tokens: Tokens, keys: readonly string[], roles: readonly Role[]): ErrorContext {
  const { kind, key, span, source } = tokens;
  const replaceWith = (hint: string, text: string): ErrorContext => ({
    hint,
    fix: { title: `Change to ${shorten(text)}`, span, text },
  });
  const wantsText = roles.includes('value') || roles.includes('string');
  if (kind === 'quoted' && wantsText) {
    return replaceWith('Double quotes mark a name. Text goes in single quotes.', quoteString(tokens.unquoted));
  }
  const wantsName = NAME_ROLES.some((role) => roles.includes(role));
  if (kind === 'string' && wantsName) {
    return { hint: 'Single quotes mark text. A name stands bare, or in double quotes to keep its case.' };
  }
  if (kind === 'stray' && source > '\x7f') return { hint: ASCII_RULE };
  if (kind !== 'word') return wantsName && /^[\d_]/.test(source) ? { hint: BARE_NAME_RULE } : {};
  if (wantsName && RESERVED_WORDS.has(key)) {
    const afterComma = tokens.text[tokens.previousStart] === ',' && (key === 'from' || key === 'where');
    const comma = { start: tokens.previousStart, end: tokens.previousEnd };
    if (afterComma) return { hint: 'The list ends in a comma.', fix: { title: 'Remove it', span: comma, text: '' } };
    return replaceWith(`${key.toUpperCase()} is a reserved word. As a name, it needs double quotes.`, `"${key}"`);
  }
  const keyword = closestName(
    key,
    keys.map((phrase) => phrase.split(' ')[0]),
  )?.toUpperCase();
  if (keyword) return replaceWith(`Did you mean ${keyword}?`, keyword);
  if (wantsText && !RESERVED_WORDS.has(key)) {
    return replaceWith('Text goes in single quotes. A column cannot stand here.', quoteString(source));
  }
  if (roles.includes('end') && STATEMENT_OPENERS.test(key)) {
    const gap = { start: tokens.previousEnd, end: tokens.previousEnd };
    return { hint: 'Each statement ends with a semicolon.', fix: { title: 'Add a semicolon', span: gap, text: ';' } };
  }
  return {};
}

const ASCII_RULE = 'Outside quotes, CQL takes only ASCII. Put text in single quotes, and a name in double quotes.';
const BARE_NAME_RULE = 'A name begins with a letter. Any other name needs double quotes.';
const STATEMENT_OPENERS = /^(select|insert|update|delete|create|alter|drop|use|truncate|begin|describe)$/;

/** `tokens` is a recording parse that stopped at its current token. */
export function explainMismatch(tokens: Tokens): CqlError {
  if (tokens.kind === 'unclosed') return unclosed(tokens);
  const known = pastingFault(tokens) ?? sqlHabit(tokens);
  if (known) return known;
  const keys = [...(tokens.expected?.keys ?? [])];
  const roles = [...(tokens.expected?.roles ?? [])];
  const expected = alternatives(keys, roles);
  if (tokens.kind === 'end') {
    const span = { start: tokens.previousStart, end: tokens.previousEnd };
    return syntaxError(`The statement ends too soon: expected ${expected}.`, { span });
  }
  return syntaxError(`Expected ${expected}, but found ${spelling(tokens)}.`, {
    span: tokens.span,
    ...likelyCause(tokens, keys, roles),
  });
}
