import type { Describe } from './ast';
import { acceptTable } from './parse-create';
import { functionName, isName, name, qualifiedName, unqualified, userTypeName } from './parse-names';
import type { Tokens } from './tokens';

const LISTINGS = ['cluster', 'schema', 'keyspaces', 'tables', 'types', 'functions', 'aggregates'] as const;

function subject(tokens: Tokens): Pick<Describe, 'what' | 'name'> {
  const listing = tokens.acceptOneOf(LISTINGS);
  if (listing) return { what: listing };
  if (tokens.key === 'columnfamilies' && tokens.accept(tokens.key)) return { what: 'tables' };
  if (tokens.acceptPhrase(['full', 'schema'])) return { what: 'full-schema' };
  const only = tokens.ahead().key === 'keyspace' && tokens.accept('only');
  if (tokens.accept('keyspace')) {
    tokens.wants('keyspace');
    return { what: only ? 'only-keyspace' : 'keyspace', name: isName(tokens) ? unqualified(name(tokens)) : undefined };
  }
  if (acceptTable(tokens)) return { what: 'table', name: qualifiedName(tokens) };
  if (tokens.accept('index')) return { what: 'index', name: qualifiedName(tokens, 'index') };
  if (tokens.acceptPhrase(['materialized', 'view'])) return { what: 'view', name: qualifiedName(tokens, 'view') };
  // With no name after them, these words are names themselves.
  if (/^(type|function|aggregate)$/.test(tokens.key) && /^(|;|\.|with)$/i.test(tokens.ahead().source)) {
    return { what: 'any', name: qualifiedName(tokens) };
  }
  if (tokens.accept('type')) return { what: 'type', name: userTypeName(tokens) };
  const routine = tokens.acceptOneOf(['function', 'aggregate']);
  return routine ? { what: routine, name: functionName(tokens) } : { what: 'any', name: qualifiedName(tokens) };
}

/** After the word DESCRIBE. */
export function describe(tokens: Tokens, start: number): Describe {
  return {
    kind: 'describe',
    ...subject(tokens),
    withInternals: tokens.acceptPhrase(['with', 'internals']),
    span: tokens.since(start),
  };
}
