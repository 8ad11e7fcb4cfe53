import { invalid, type Span } from '../errors';
import type { Constant } from './ast';
import { acceptConstant, constantOf } from './parse-terms';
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

/** A duration in a command, which is never negative. */
export function period(tokens: Tokens, refusal: string, hint?: string): Constant {
  const { span } = tokens;
  const duration = acceptConstant(tokens);
  if (duration?.form === 'duration' && !duration.text.startsWith('-')) return duration;
  throw invalid(refusal, { span, hint });
}
