/**
 * A dump is thousands of INSERTs that differ only in their constants. Each is run as a driver would send it: as one
 * prepared statement with markers, and the constants as its values. So the run is parsed and planned once.
 */
import type { Bytes } from '../../cql/bytes';
import { CqlError, type Span } from '../../cql/errors';
import type { ColumnSpec } from '../../cql/requests';
import type { Constant } from '../../cql/syntax/ast';
import { acceptConstant } from '../../cql/syntax/parse-terms';
import { Tokens } from '../../cql/syntax/tokens';
import { isScalar } from '../../cql/types/text';
import { constantValue, meansNow } from '../query/terms/constants';

export interface LiteralInsert {
  /** The statement, with a marker for each constant. */
  readonly pattern: string;
  readonly constants: readonly Constant[];
  readonly span: Span;
}

const HEAD = /insert into [\w.]+ ?\([\w, ]+\) values ?\(/iy;

/** Undefined unless the text is an INSERT of constants, plainly written and with no clause after them. */
export function asLiteralInsert(text: string): LiteralInsert | undefined {
  HEAD.lastIndex = 0;
  if (!HEAD.test(text)) return undefined;
  const head = text.slice(0, HEAD.lastIndex);
  const tokens = new Tokens(text, false, head.length);
  const constants: Constant[] = [];
  do {
    const constant = acceptConstant(tokens);
    if (!constant) return undefined;
    constants.push(constant);
  } while (tokens.accept(','));
  if (!tokens.accept(')')) return undefined;
  const span = tokens.since(0);
  tokens.accept(';');
  if (tokens.previousEnd < text.length) return undefined;
  return { pattern: `${head}${'?,'.repeat(constants.length - 1)}?)`, constants, span };
}

/** Undefined where binding a value is not the same as writing it, or a constant does not suit its column. */
export function valuesOf({ constants }: LiteralInsert, variables: readonly ColumnSpec[]): Bytes[] | undefined {
  const values = new Array<Bytes>(constants.length);
  try {
    for (let at = 0; at < constants.length; at++) {
      const { type } = variables[at];
      if (!isScalar(type) || type.kind === 'custom' || meansNow(constants[at], type)) return undefined;
      values[at] = constantValue(constants[at], variables[at]);
      if (values[at] === '' && type.kind !== 'text') return undefined;
    }
  } catch (error) {
    if (error instanceof CqlError) return undefined;
    throw error;
  }
  return values;
}
