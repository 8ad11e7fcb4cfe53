/** What is around a place in a script. It goes by tokens, since a statement that is being typed seldom parses. */
import type { Span } from '../errors';
import type { ItemKind } from '../script/kinds';
import { splitScript } from '../script/split';
import { Lexer, type TokenKind } from '../syntax/lexer';
import { type EditorContext, findNamed, type KeyspaceOutline, type TableOutline } from './outline';

export interface Token extends Span {
  readonly kind: TokenKind;
  readonly key: string;
  /** If it could be a name. */
  readonly name: string | undefined;
}

export interface Surroundings {
  readonly kind: ItemKind;
  /** Where the item starts in the script. */
  readonly start: number;
  readonly tokens: readonly Token[];
  readonly keyspaces: readonly KeyspaceOutline[];
  readonly keyspace: KeyspaceOutline | undefined;
  /** The table that the statement is about. */
  readonly table: TableOutline | undefined;
}

const BEFORE_A_TABLE = new Set(['from', 'into', 'update', 'table', 'on', 'view', 'truncate', 'copy']);
const OPENS_BATCH_MEMBER = new Set(['insert', 'update', 'delete']);

function tokensIn(script: string, { start, end }: Span): Token[] {
  const tokens: Token[] = [];
  for (const token = new Lexer(script.slice(0, end), start); token.kind !== 'end'; token.scan()) {
    const { kind, key } = token;
    const name = kind === 'quoted' ? token.unquoted : kind === 'word' ? key : undefined;
    tokens.push({ kind, key, name, start: token.start, end: token.end });
  }
  return tokens;
}

function tableIn(
  tokens: readonly Token[],
  offset: number,
  { keyspaces, keyspace }: EditorContext,
): TableOutline | undefined {
  const opening = tokens.findLastIndex(({ key, start }) => start <= offset && OPENS_BATCH_MEMBER.has(key));
  for (let at = Math.max(0, opening); at < tokens.length; at++) {
    if (!BEFORE_A_TABLE.has(tokens[at].key)) continue;
    const [first, dot, second] = tokens.slice(at + 1, at + 4);
    const [owner, name] = dot?.key === '.' ? [first.name, second?.name] : [keyspace, first?.name];
    const table = findNamed(findNamed(keyspaces, owner)?.tables, name);
    if (table) return table;
  }
  return undefined;
}

export function surroundingsAt(script: string, offset: number, context: EditorContext): Surroundings {
  const before = splitScript(script).filter(({ span }) => span.start <= offset);
  const use = before.findLast(({ text, span }) => span.end <= offset && /^use\b.*;$/is.test(text));
  const keyspace = (use && tokensIn(script, use.span)[1].name) ?? context.keyspace;
  const last = before.at(-1);
  // A statement stays open until its semicolon, and a command until the end of its line too.
  const gap = script.slice(last?.span.end, offset);
  const isClosed = last?.text.endsWith(';') && !/^begin\b(?![^]*\bapply\b)/i.test(last.text);
  const item =
    last && (offset < last.span.end || (!isClosed && (last.kind === 'cql' || !gap.includes('\n')))) ? last : undefined;
  const tokens = item ? tokensIn(script, item.span) : [];
  return {
    kind: item?.kind ?? 'cql',
    start: item?.span.start ?? last?.span.end ?? 0,
    tokens,
    keyspaces: context.keyspaces,
    keyspace: findNamed(context.keyspaces, keyspace),
    table: tableIn(tokens, offset, { keyspaces: context.keyspaces, keyspace }),
  };
}
