import { invalid, type Span } from '../errors';
import { constantOf } from './parse-terms';
import type { Tokens } from './tokens';

export interface Amount {
  readonly value: number;
  readonly span: Span;
}

/** A whole number in a command. */
export function amount(tokens: Tokens, what: string, lowest: number, highest: number): Amount {
  const { text, span } = constantOf(tokens, 'integer');
  const value = Number(text);
  if (value >= lowest && value <= highest) return { value, span };
  throw invalid(`${what} must be from ${lowest} to ${highest}.`, { span });
}
