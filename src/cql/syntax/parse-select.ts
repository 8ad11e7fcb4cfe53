import type { Ordering, Select } from './ast';
import { columnName, qualifiedName } from './parse-names';
import { relations } from './parse-relations';
import { opensSelector, selectorExpression, selectors } from './parse-selectors';
import { integerOrMarker, term } from './parse-terms';
import type { Tokens } from './tokens';

/** JSON and DISTINCT may also be the names of columns: they are keywords only when a selection follows. */
function acceptModifier(tokens: Tokens, word: string): boolean {
  if (!tokens.at(word)) return false;
  const next = tokens.ahead();
  const isAliased = next.key === 'as' && !['from', ',', 'as'].includes(next.ahead().key);
  const follows = next.key === '*' || next.key === '-' || next.kind === 'end' || (opensSelector(next) && !isAliased);
  return follows && tokens.accept(word);
}

function ordering(tokens: Tokens): Ordering {
  const column = columnName(tokens);
  const nearest = tokens.acceptPhrase(['ann', 'of']) ? term(tokens) : undefined;
  const descending = tokens.acceptOneOf(['asc', 'desc']) === 'desc';
  return { column, descending, nearest, span: tokens.since(column.span.start) };
}

/** After the word SELECT. */
export function select(tokens: Tokens, start: number): Select {
  const json = acceptModifier(tokens, 'json');
  const distinct = acceptModifier(tokens, 'distinct');
  const selected = selectors(tokens);
  tokens.expect('from');
  return {
    kind: 'select',
    json,
    distinct,
    selectors: selected,
    table: qualifiedName(tokens),
    where: tokens.accept('where') ? relations(tokens) : [],
    groupBy: tokens.acceptPhrase(['group', 'by']) ? tokens.separated(',', selectorExpression) : [],
    orderBy: tokens.acceptPhrase(['order', 'by']) ? tokens.separated(',', ordering) : [],
    perPartitionLimit: tokens.acceptPhrase(['per', 'partition', 'limit']) ? integerOrMarker(tokens) : undefined,
    limit: tokens.accept('limit') ? integerOrMarker(tokens) : undefined,
    allowFiltering: tokens.acceptPhrase(['allow', 'filtering']),
    span: tokens.since(start),
  };
}
