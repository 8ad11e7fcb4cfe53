/** The entry points of the parser. Each `parse-*.ts` file holds one part of the grammar, a function for each rule. */
import { CqlError, invalid, syntaxError } from '../errors';
import type { Expression, ParsedStatement, Relation, Statement, TypeExpression } from './ast';
import { explainMismatch } from './explain';
import { endsInLineComment } from './lexer';
import { MAX_STATEMENT_BYTES } from './limits';
import { alter, drop } from './parse-alter';
import { acceptTable, create } from './parse-create';
import { describe } from './parse-describe';
import { name, qualifiedName } from './parse-names';
import { relations } from './parse-relations';
import { select } from './parse-select';
import { term } from './parse-terms';
import { type } from './parse-types';
import { accessControl } from './parse-unsupported';
import { acceptModification, batch } from './parse-writes';
import { type Expected, Mismatch, Tokens } from './tokens';

type Rule<T> = (tokens: Tokens) => T;

function statement(tokens: Tokens): Statement {
  const { start } = tokens;
  if (tokens.accept('select')) return select(tokens, start);
  const modification = acceptModification(tokens);
  if (modification) return modification;
  if (tokens.accept('begin')) return batch(tokens, start);
  if (tokens.accept('create')) return create(tokens, start);
  if (tokens.accept('alter')) return alter(tokens, start);
  if (tokens.accept('drop')) return drop(tokens, start);
  if (tokens.accept('use')) return { kind: 'use', keyspace: name(tokens, 'keyspace'), span: tokens.since(start) };
  if (tokens.accept(tokens.key === 'desc' ? 'desc' : 'describe')) return describe(tokens, start);
  if (!tokens.accept('truncate')) return accessControl(tokens, start);
  acceptTable(tokens);
  return { kind: 'truncate', table: qualifiedName(tokens), span: tokens.since(start) };
}

function statementWithMarkers(tokens: Tokens): ParsedStatement {
  return { statement: statement(tokens), markers: tokens.markers };
}

function toTheEnd<T>(tokens: Tokens, rule: Rule<T>): T {
  const parsed = rule(tokens);
  while (tokens.key === ';') tokens.advance();
  if (tokens.kind !== 'end') tokens.fail('end');
  const { text, previousEnd } = tokens;
  if (previousEnd === text.length || !endsInLineComment(text, previousEnd)) return parsed;
  const end = { start: text.length, end: text.length };
  throw syntaxError('A comment that begins with -- or // must end with a line break.', {
    span: { start: previousEnd, end: text.length },
    fix: { title: 'Add a line break', span: end, text: '\n' },
  });
}

/** Parses again, this time recording what each rule wanted, and returns the tokens where that stopped. */
function retrace(text: string, rule: Rule<unknown>): Tokens {
  const tokens = new Tokens(text, true);
  try {
    toTheEnd(tokens, rule);
  } catch (error) {
    if (!(error instanceof Mismatch || error instanceof CqlError)) throw error;
  }
  return tokens;
}

function isTooLong(text: string): boolean {
  if (text.length * 3 <= MAX_STATEMENT_BYTES) return false;
  return text.length > MAX_STATEMENT_BYTES || new TextEncoder().encode(text).length > MAX_STATEMENT_BYTES;
}

/** Reads all of `text`, but for final semicolons, by `rule`. The shell's own commands are parsed this way too. */
export function parseWith<T>(text: string, rule: Rule<T>): T {
  if (isTooLong(text)) {
    throw invalid(`The statement is longer than the limit of ${MAX_STATEMENT_BYTES / 2 ** 20} MB.`, {
      hint: 'Split it into several statements.',
    });
  }
  try {
    return toTheEnd(new Tokens(text), rule);
  } catch (error) {
    throw error instanceof Mismatch ? explainMismatch(retrace(text, rule)) : error;
  }
}

export const parseStatement = (text: string): ParsedStatement => parseWith(text, statementWithMarkers);
export const parseRelations = (text: string): Relation[] => parseWith(text, relations);
export const parseType = (text: string): TypeExpression => parseWith(text, type);
export const parseExpression = (text: string): Expression => parseWith(text, term);

/** What may follow the beginning of a statement; undefined if it has gone wrong already. */
export function expectedAfter(beginning: string, rule: Rule<unknown> = statement): Expected | undefined {
  const tokens = retrace(beginning, rule);
  return tokens.kind === 'end' ? tokens.expected : undefined;
}
