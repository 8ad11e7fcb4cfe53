/** The grammar of COPY and EXPORT, which move rows between tables and files. */
import type { Span } from '../errors';
import type { Name, QualifiedName } from './ast';
import { columnName, name, qualifiedName } from './parse-names';
import { acceptConstant, constantOf } from './parse-terms';
import type { Tokens } from './tokens';

export interface CopyOption {
  /** In lower case. */
  readonly name: string;
  readonly value: string;
  readonly span: Span;
}

export interface CopyCommand {
  readonly table: QualifiedName;
  readonly columns: readonly Name[] | undefined;
  readonly direction: 'from' | 'to';
  /** Null for STDIN and STDOUT. */
  readonly path: string | null;
  readonly options: readonly CopyOption[];
  /** Where another option could be added. */
  readonly end: number;
}

export interface ExportCommand {
  /** None stands for all. */
  readonly keyspaces: readonly Name[];
  readonly path: string | null;
}

const place = (tokens: Tokens, stream: 'stdin' | 'stdout'): string | null =>
  tokens.accept(stream) ? null : constantOf(tokens, 'string').text;

function option(tokens: Tokens): CopyOption {
  const { key, start } = tokens;
  // NULL is a reserved word, and an option too.
  if (tokens.kind !== 'word') tokens.fail('option');
  tokens.advance();
  tokens.expect('=');
  const value = acceptConstant(tokens)?.text ?? name(tokens, 'value').name;
  return { name: key, value, span: tokens.since(start) };
}

export function copyCommand(tokens: Tokens): CopyCommand {
  tokens.expect('copy');
  const table = qualifiedName(tokens);
  const columns = tokens.at('(') ? tokens.parenthesized(columnName) : undefined;
  const direction = tokens.acceptOneOf(['from', 'to']) ?? tokens.fail();
  const path = place(tokens, direction === 'from' ? 'stdin' : 'stdout');
  const options = tokens.accept('with') ? tokens.separated('and', option) : [];
  return { table, columns, direction, path, options, end: tokens.previousEnd };
}

export function exportCommand(tokens: Tokens): ExportCommand {
  tokens.expect('export');
  const keyspaces = tokens.at('to') ? [] : tokens.separated(',', () => name(tokens, 'keyspace'));
  tokens.expect('to');
  return { keyspaces, path: place(tokens, 'stdout') };
}
