/** SQL that people bring to CQL. Each habit is recognised from the text around the token where parsing stopped. */
import { type CqlError, syntaxError } from '../errors';
import type { Tokens } from './tokens';

interface Habit {
  /** Must match at the token. */
  readonly at: RegExp;
  /** Must match the text before the token. */
  readonly after?: RegExp;
  readonly message: string;
  readonly hint: string;
  /** Replaces what `at` matched; `$1` stands for a group of `at`, and `$<before>` for the first group of `after`. */
  readonly fix?: readonly [title: string, text: string];
}

/** Habits are looked for only this far from the token. */
const REACH = 400;
const VALUE = String.raw`('(?:[^']|'')*'|[\w.:?+-]+)`;
const LAST_NAME = /("[^"]+"|\w+)\s*$/;
const NO_CONSTRAINTS = 'A write never reads what is stored, so there is nothing to check it against.';

const HABITS: readonly Habit[] = [
  {
    at: /^(?:(?:as\s+)?\w+\s+)??(?:(?:inner|left|right|full|cross|natural|outer)\s+)*join\b/i,
    message: 'CQL has no JOIN.',
    hint: 'The rows of two tables live on different nodes. Make a table that holds all that this query needs and write to both, or run two queries.',
  },
  {
    at: /^,/,
    after: /\bfrom\s+[\w."]+\s*$/i,
    message: 'A query reads one table.',
    hint: 'CQL has no joins. Make a table that holds all that this query needs, or run two queries.',
  },
  {
    at: /^or\b/i,
    after: /\b(where|if)\b/i,
    message: 'CQL has no OR.',
    hint: 'A query reads one run of rows from each partition. For several values of one column write IN (a, b); otherwise run a query for each alternative.',
  },
  {
    at: /^(?:offset\s+\d+|offset\b)/i,
    message: 'CQL has no OFFSET.',
    hint: 'Skipping rows would mean reading them. Use paging, which resumes from a cursor, or go on from the last key seen: WHERE c > last.',
    fix: ['Remove OFFSET', ''],
  },
  {
    at: new RegExp(String.raw`^between\s+${VALUE}\s+and\s+${VALUE}`, 'i'),
    after: LAST_NAME,
    message: 'Cassandra 5.0 has no BETWEEN.',
    hint: 'Give the two bounds of the slice one by one.',
    fix: ['Use >= and <=', '>= $1 AND $<before> <= $2'],
  },
  { at: /^between\b/i, message: 'Cassandra 5.0 has no BETWEEN.', hint: 'Write c >= low AND c <= high.' },
  {
    at: /^(?:not\s+null|null)\b/i,
    after: /^\s*(create|alter)\s+(table|type)\b/i,
    message: 'A column cannot be declared NULL or NOT NULL.',
    hint: 'Key columns are never null. Every other column may be absent, which reads as null and takes no space.',
    fix: ['Remove it', ''],
  },
  {
    at: /^not\b(?!\s+exists)/i,
    after: /\b(where|if)\b/i,
    message: 'Cassandra 5.0 has no NOT in a condition.',
    hint: 'Storage finds rows by the values that they have. List the values you want, use a range, or filter in the application.',
  },
  {
    at: /^null\b/i,
    after: /\bis\s+$/i,
    message: 'CQL has no IS NULL.',
    hint: 'A null is a cell that is not stored, so nothing leads to it. Store a value that means "none", or filter in the application. After IF, write = null.',
  },
  {
    at: /^\(?\s*select\b/i,
    after: /(\(|\b(?:from|in|exists))\s*$|^\s*insert\b(?![^]*\b(?:values|json)\b)/i,
    message: 'CQL has no subqueries.',
    hint: 'Run the inner query first, and put its result into the outer one.',
  },
  {
    at: /^having\b/i,
    message: 'CQL has no HAVING.',
    hint: 'Groups are returned as they are read. Filter them in the application, or keep the totals in a counter table.',
  },
  {
    at: /^(?:union|intersect|except)\b/i,
    message: 'CQL cannot combine queries.',
    hint: 'Run them one by one. For several partitions of one table, use IN.',
  },
  {
    at: /^\(\s*\d+\s*(?:,\s*\d+\s*)?\)/,
    after: /\b(varchar|text|ascii|char|int|bigint|smallint|tinyint|decimal|numeric|float|double|timestamp|blob)\s*$/i,
    message: 'A CQL type takes no length or precision.',
    hint: 'A value is stored with its own length. Use text for any string, and decimal for exact numbers.',
    fix: ['Remove the length', ''],
  },
  {
    at: /^(?:auto_?increment|identity|generated\s+(?:always|by\s+default)\s+as\s+identity)\b/i,
    message: 'CQL has no self-numbering columns.',
    hint: 'Every node would have to agree on the next number. Use a uuid column filled by uuid(), or a timeuuid filled by now().',
    fix: ['Remove it', ''],
  },
  {
    at: /^(?:unique|references|check|default)\b|^key\s*\(/i,
    after: /^\s*(create|alter)\b/i,
    message: 'CQL has no constraints or default values.',
    hint: `${NO_CONSTRAINTS} Only the primary key is unique; INSERT ... IF NOT EXISTS guards it.`,
  },
  {
    at: /^,\s*\(/,
    after: /\)\s*$/,
    message: 'An INSERT writes one row.',
    hint: 'Each row may go to a different node. Write an INSERT for each.',
  },
  {
    at: /^values\b/i,
    after: /\binto\s+[\w."]+\s*$/i,
    message: 'An INSERT must list its columns.',
    hint: 'Columns have no fixed order, and any but the key may be left out. Write INSERT INTO t (a, b) VALUES (1, 2).',
  },
  {
    at: /^on\s+(?:conflict|duplicate)\b[^;]*/i,
    message: 'CQL has no ON CONFLICT or ON DUPLICATE KEY.',
    hint: 'Every INSERT already overwrites a row with the same key. To keep the old row, add IF NOT EXISTS.',
  },
  {
    at: /^(?:database|schema)\b/i,
    after: /^\s*(create|drop|alter)\s+$/i,
    message: 'What SQL calls a database or schema is a keyspace.',
    hint: "CREATE KEYSPACE shop WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};",
    fix: ['Change to KEYSPACE', 'KEYSPACE'],
  },
  {
    at: /^\*\s*/,
    after: /\bdelete\s*$/i,
    message: 'DELETE takes no *.',
    hint: 'With no columns named, it deletes whole rows.',
    fix: ['Remove *', ''],
  },
  {
    at: /^>/,
    after: /<$/,
    message: 'CQL has no <> operator.',
    hint: 'It is written !=, and is allowed only after IF.',
  },
  { at: /^=/, after: /=$/, message: 'CQL has no == operator.', hint: 'Write one =.', fix: ['Change to =', ''] },
  {
    at: /^`([^`"]+)`/,
    message: 'CQL does not quote names with backticks.',
    hint: 'A name stands bare, or in double quotes to keep its case.',
    fix: ['Use double quotes', '"$1"'],
  },
  {
    at: /^\S/,
    after: /\(\s*distinct\s+$/i,
    message: 'An aggregate cannot take DISTINCT.',
    hint: 'It would have to remember every value seen. SELECT DISTINCT lists partition keys, which are stored once each.',
  },
  {
    at: /^;?\s*$/,
    after: /^\s*(?:update\b[^]*\bset\b[^]*[^,=\s]|delete\b[^]*\bfrom\s+[\w."]+)\s*$(?<!\bwhere\b[^]*)/i,
    message: 'UPDATE and DELETE need a WHERE clause that names the partition.',
    hint: 'A write goes to the nodes that hold one key, and never scans. TRUNCATE empties a whole table.',
  },
  {
    at: /^;?\s*$/,
    after: /^\s*create\s+keyspace\s+(?:if\s+not\s+exists\s+)?[\w"]+\s*$/i,
    message: 'A keyspace must say how its data is replicated.',
    hint: 'Add WITH replication = {...}, which sets how many nodes hold a copy of each row.',
    fix: ['Keep one copy', " WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};"],
  },
  {
    at: /^(?:commit|rollback|start\s+transaction|transaction)\b/i,
    message: 'CQL has no transactions to begin or commit.',
    hint: 'Each write stands alone. BEGIN BATCH ... APPLY BATCH makes sure that several all happen, and IF makes one conditional.',
  },
];

/** In `ADD COLUMN a int`, the parser takes COLUMN for the name, and so fails only later. */
function columnKeyword({ text }: Tokens): CqlError | undefined {
  const found = /^(\s*alter\s+table\s+[\w."]+\s+(?:add|drop|rename|alter)\s+)column\s+/i.exec(text.slice(0, REACH));
  if (!found) return undefined;
  const span = { start: found[1].length, end: found[0].length };
  return syntaxError('ALTER TABLE does not take the word COLUMN.', {
    span,
    fix: { title: 'Remove it', span, text: '' },
  });
}

/** Writes each further row of `VALUES (...), (...)` as an INSERT of its own. */
function separateInserts(tokens: Tokens): CqlError['fix'] {
  const { text, start } = tokens;
  const head = /^\s*(insert\b[^]*?\)\s*values)\b/i.exec(text)?.[1];
  if (!head) return undefined;
  let [mended, from, depth] = ['', start, 0];
  for (const token = tokens.ahead(); token.kind !== 'end' && mended.length < 2 ** 20; token.scan()) {
    if (token.key === '(' && depth++ === 0) from = token.start;
    if (token.key !== ')' || --depth > 0) continue;
    mended += `;\n${head} ${text.slice(from, token.end)}`;
    const { end } = token;
    if (token.scan().key !== ',') return { title: 'Write an INSERT for each row', span: { start, end }, text: mended };
  }
  return undefined;
}

export function sqlHabit(tokens: Tokens): CqlError | undefined {
  const { text, start } = tokens;
  const rest = text.slice(start, start + REACH);
  // The opening words say which statement this is; the rest of a long one is of no interest.
  const before = start > 2 * REACH ? text.slice(0, REACH) + text.slice(start - REACH, start) : text.slice(0, start);
  for (const { at, after, message, hint, fix } of HABITS) {
    const found = at.exec(rest);
    const context = found && (after ?? /$/).exec(before);
    if (!found || !context) continue;
    const span = { start, end: start + found[0].length };
    const mended = fix?.[1].replace(/\$(\d|<before>)/g, (_, group: string) => found[Number(group)] ?? context[1]);
    const quickFix = fix && { title: fix[0], span, text: mended ?? '' };
    const isMultiRow = tokens.key === ',' && found[0].endsWith('(');
    return syntaxError(message, {
      span: tokens.kind === 'end' ? { start: tokens.previousStart, end: tokens.previousEnd } : span,
      hint,
      fix: isMultiRow ? separateInserts(tokens) : quickFix,
    });
  }
  return columnKeyword(tokens);
}
