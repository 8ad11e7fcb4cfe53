/** The `name = value` options after WITH. */
import { type Span, syntaxError } from '../errors';
import type { Constant, Property } from './ast';
import { isUnreservedKeyword } from './keywords';
import { name } from './parse-names';
import { acceptConstant, entry } from './parse-terms';
import type { Tokens } from './tokens';

export function refuseRepeat(option: string, span: Span): never {
  throw syntaxError(`The option ${option} is given twice.`, { span, hint: 'Keep one of the two.' });
}

const constant = (tokens: Tokens): Constant => acceptConstant(tokens) ?? tokens.fail('string');

export function optionMap(tokens: Tokens): Map<string, string> {
  const options = new Map<string, string>();
  tokens.expect('{');
  for (const [key, value] of tokens.closedBy('}', () => entry(tokens, constant, constant))) {
    if (options.has(key.text)) refuseRepeat(key.text, key.span);
    options.set(key.text, value.text);
  }
  return options;
}

function propertyValue(tokens: Tokens): Property['value'] {
  if (tokens.at('{')) return optionMap(tokens);
  if (!isUnreservedKeyword(tokens.key)) return constant(tokens).text;
  const { source } = tokens;
  tokens.advance();
  return source;
}

/** Reads one property into `properties`. */
export function addProperty(tokens: Tokens, properties: Map<string, Property>): void {
  const option = name(tokens, 'option');
  tokens.expect('=');
  const value = propertyValue(tokens);
  if (properties.has(option.name)) refuseRepeat(option.name, option.span);
  properties.set(option.name, { name: option, value, span: tokens.since(option.span.start) });
}

/** From the word WITH. */
export function withProperties(tokens: Tokens): Property[] {
  const properties = new Map<string, Property>();
  tokens.expect('with');
  tokens.separated('and', () => addProperty(tokens, properties));
  return [...properties.values()];
}
