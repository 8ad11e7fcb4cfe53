export type ItemKind = 'cql' | 'cqlsh' | 'tool' | 'playground' | 'search';

// prettier-ignore
export const CQLSH_COMMANDS = [
  'capture', 'clear', 'cls', 'consistency', 'copy', 'desc', 'describe', 'exit', 'expand', 'export', 'help', 'login', 'paging',
  'quit', 'serial', 'show', 'source', 'tracing',
];
export const TOOLS = ['nodetool', 'sstabledump', 'sstablemetadata'];
export const PLAYGROUND_COMMANDS = ['clock', 'generate', 'ring'];

const anyOf = (words: readonly string[]): string => `(?:${words.join('|')})(?![\\w-])`;

// DELETE opens CQL too, where a slash can only begin a comment.
const SEARCH = String.raw`(?:get|put|post|head)[ \t]+[\w/]|delete[ \t]+(?:/(?![*/])|https?://)|curl[ \t]`;
const OPENING = new RegExp(
  String.raw`\s*(?:(${anyOf(CQLSH_COMMANDS)}|\?)|(${anyOf(TOOLS)})|(${anyOf(PLAYGROUND_COMMANDS)})|${SEARCH})`,
  'iy',
);

/** The first word tells what kind of item begins at `at`. */
export function kindAt(text: string, at = 0): ItemKind {
  OPENING.lastIndex = at;
  const opening = OPENING.exec(text);
  if (!opening) return 'cql';
  return opening[1] ? 'cqlsh' : opening[2] ? 'tool' : opening[3] ? 'playground' : 'search';
}

export const firstWord = (text: string): string => /^\s*(\w+|\?)/.exec(text)?.[1].toLowerCase() ?? '';

export const movesRows = (text: string): boolean => /^\s*(?:copy|export)\b/i.test(text);
