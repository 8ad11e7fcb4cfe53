/** A result names a column by its alias, so only the statement can say which of the table's columns it holds. */
import { Lexer } from '../../cql/syntax/lexer';

type Word = Pick<Lexer, 'key'> & { readonly name: string | undefined };

const DEPTHS: Partial<Record<string, number>> = { '(': 1, '[': 1, '{': 1, ')': -1, ']': -1, '}': -1 };

function selectorsOf(statement: string): Word[][] {
  const token = new Lexer(statement);
  if (token.source.toLowerCase() !== 'select') return [];
  const selectors: Word[][] = [[]];
  let depth = 0;
  while (token.scan().kind !== 'end') {
    const { kind, key } = token;
    if (key === 'from') break;
    if (kind === 'symbol') depth += DEPTHS[key] ?? 0;
    const name = kind === 'quoted' ? token.unquoted : kind === 'word' ? key : undefined;
    if (key === ',' && depth === 0) selectors.push([]);
    else selectors[selectors.length - 1].push({ key, name });
  }
  return selectors;
}

/** By position: the column that an alias stands for, null if it stands for an expression, and undefined for no alias. */
export function aliasedColumns(statement: string): (string | null | undefined)[] {
  return selectorsOf(statement).map((words) => {
    if (words.at(-2)?.key !== 'as') return undefined;
    const isColumn = words.length === 3 || (words.length === 4 && words[0].key === 'distinct');
    return (isColumn ? words.at(-3)?.name : undefined) ?? null;
  });
}
