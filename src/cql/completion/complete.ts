/** Completion asks the parser what could come next, and fills in each kind of name from the schema. */
import type { Span } from '../errors';
import { firstWord } from '../script/kinds';
import { TOPICS } from '../script/topics';
import { GENERIC_TYPES } from '../syntax/keywords';
import { endsInLineComment, Lexer } from '../syntax/lexer';
import { COMMAND_RULES } from '../syntax/parse-commands';
import { expectedAfter } from '../syntax/parser';
import { quoteName } from '../syntax/quoting';
import type { Role } from '../syntax/tokens';
import { typeName } from '../types/names';
import { NATIVE_KINDS } from '../types/type';
import { columnsOf, type EditorContext, findNamed, type KeyspaceOutline } from './outline';
import { type Surroundings, surroundingsAt, type Token } from './surroundings';
import {
  COLUMN_KINDS,
  FUNCTIONS,
  INDEX_OPTIONS,
  KEYSPACE_OPTIONS,
  SELECTION_FUNCTIONS,
  TABLE_OPTIONS,
} from './vocabulary';

export interface Completion {
  readonly label: string;
  /** What replaces the span. */
  readonly text: string;
  readonly kind: 'keyword' | 'keyspace' | 'table' | 'column' | 'type' | 'function' | 'index' | 'option' | 'field';
  readonly detail?: string;
}

export interface Completions {
  /** The word that is being typed. The editor narrows the items by it. */
  readonly span: Span;
  /** The likeliest first. */
  readonly items: readonly Completion[];
}

const item = (kind: Completion['kind'], text: string, detail?: string): Completion => ({
  label: text,
  text,
  kind,
  detail,
});
const named = (kind: Completion['kind'], all: readonly { name: string }[] = []): Completion[] =>
  all.map(({ name }) => item(kind, quoteName(name)));
const described = (kind: Completion['kind'], words: ReadonlyMap<string, string>): Completion[] =>
  [...words].map(([word, detail]) => item(kind, word, detail));

function membersOf(keyspace: KeyspaceOutline | undefined, role: Role): Completion[] {
  const { tables = [], types = [] } = keyspace ?? {};
  if (role === 'table') return named('table', tables);
  const views = tables.filter(({ view }) => view);
  const indexes = tables.flatMap((table) => table.indexes);
  if (role === 'view') return named('table', views);
  if (role === 'index') return named('index', indexes);
  return named('type', types);
}

function optionsFor(tokens: readonly Token[]): ReadonlyMap<string, string> {
  const subject = tokens[1]?.key;
  return subject === 'keyspace'
    ? KEYSPACE_OPTIONS
    : subject === 'index' || subject === 'custom'
      ? INDEX_OPTIONS
      : TABLE_OPTIONS;
}

/** `qualifier` is the name before a dot that has just been typed. */
function namesFor(role: Role, around: Surroundings, qualifier: string | undefined): Completion[] {
  const columns = around.table ? columnsOf(around.table) : [];
  switch (role) {
    case 'column':
      return columns.map(({ name, type, kind }) =>
        item('column', quoteName(name), `${typeName(type)}, ${COLUMN_KINDS[kind][0]}`),
      );
    case 'field': {
      const type = findNamed(columns, qualifier)?.type;
      return type?.kind === 'udt' ? named('field', type.fields) : [];
    }
    case 'keyspace':
      return named('keyspace', around.keyspaces);
    case 'table':
    case 'view':
    case 'index':
    case 'user type':
      if (qualifier !== undefined) return membersOf(findNamed(around.keyspaces, qualifier), role);
      return [...membersOf(around.keyspace, role), ...named('keyspace', around.keyspaces)];
    case 'type':
      return [
        ...[...NATIVE_KINDS, ...GENERIC_TYPES].map((word) => item('type', word)),
        ...membersOf(around.keyspace, role),
      ];
    case 'function':
      return [...described('function', SELECTION_FUNCTIONS), ...described('function', FUNCTIONS)];
    case 'value':
      return described('function', FUNCTIONS);
    case 'option':
      return described('option', optionsFor(around.tokens));
    default:
      return [];
  }
}

const isInComment = (gap: string): boolean => new Lexer(gap).kind === 'unclosed' || endsInLineComment(gap, 0);

function openings(): Completion[] {
  const isTool = (word: string): boolean => TOPICS.get(word)?.usage.startsWith(word) ?? false;
  return [...TOPICS].map(([word, { summary }]) => item('keyword', isTool(word) ? word : word.toUpperCase(), summary));
}

function itemsAt(script: string, start: number, around: Surroundings): Completion[] {
  const before = around.tokens.filter(({ end }) => end <= start);
  if (isInComment(script.slice(before.at(-1)?.end ?? around.start, start))) return [];
  if (before.length === 0) return openings();
  const qualifier = before.at(-1)?.key === '.' ? before.at(-2)?.name : undefined;
  if (around.kind === 'tool') return namesFor('table', around, qualifier);
  const beginning = script.slice(around.start, start);
  const expected = expectedAfter(beginning, COMMAND_RULES.get(firstWord(beginning)));
  if (!expected) return [];
  const roles = [...expected.roles].sort((a, b) => Number(b === 'column') - Number(a === 'column'));
  const names = roles.flatMap((role) => namesFor(role, around, qualifier));
  const keywords = [...expected.keys].filter((key) => /^\w/.test(key)).map((key) => item('keyword', key.toUpperCase()));
  const isFunction = ({ kind }: Completion): boolean => kind === 'function';
  return [...names.filter((name) => !isFunction(name)), ...keywords, ...names.filter(isFunction)];
}

export function complete(script: string, offset: number, context: EditorContext): Completions {
  const around = surroundingsAt(script, offset, context);
  const touched = around.tokens.find(({ kind, start, end }) => start < offset && offset <= end && kind !== 'symbol');
  const span = touched ? { start: touched.start, end: touched.end } : { start: offset, end: offset };
  return { span, items: touched && touched.name === undefined ? [] : itemsAt(script, span.start, around) };
}
