import type { Span } from '../errors';
import { TOPICS } from '../script/topics';
import { quoteName } from '../syntax/quoting';
import { typeName } from '../types/names';
import type { CqlType } from '../types/type';
import { type ColumnOutline, columnsOf, type EditorContext, findNamed, type TableOutline } from './outline';
import { type Surroundings, surroundingsAt } from './surroundings';
import { COLUMN_KINDS, FUNCTIONS, KEYSPACE_OPTIONS, SELECTION_FUNCTIONS, TABLE_OPTIONS } from './vocabulary';

/** Both are plain text: `code` is CQL, and `text` explains it. */
interface Explanation {
  readonly code: string;
  readonly text: string;
}

export interface Hover extends Explanation {
  readonly span: Span;
}

const declaration = ({ name, type }: { name: string; type: CqlType }): string => `${quoteName(name)} ${typeName(type)}`;
const block = (name: string, lines: readonly string[]): string => `${name} (\n  ${lines.join(',\n  ')}\n)`;
const nameList = (columns: readonly ColumnOutline[]): string => columns.map(({ name }) => quoteName(name)).join(', ');

function explainTable(table: TableOutline): Explanation {
  const { partitionKey, clustering } = table;
  const columns = columnsOf(table).map((column) => declaration(column) + (column.kind === 'static' ? ' STATIC' : ''));
  const key = [`(${nameList(partitionKey)})`, ...clustering.map(({ name }) => quoteName(name))].join(', ');
  const order = clustering.map(({ name, descending }) => quoteName(name) + (descending ? ' descending' : ''));
  const rows = order.length > 0 ? `with its rows ordered by ${order.join(', then ')}` : 'of one row';
  return {
    code: block(`${quoteName(table.keyspace)}.${quoteName(table.name)}`, [...columns, `PRIMARY KEY (${key})`]),
    text: `${table.view ? 'A materialized view. ' : ''}Each ${nameList(partitionKey)} is a partition ${rows}.`,
  };
}

function explainName(name: string, qualifier: string | undefined, around: Surroundings): Explanation | undefined {
  const column = qualifier === undefined && around.table ? findNamed(columnsOf(around.table), name) : undefined;
  if (column) return { code: declaration(column), text: `A ${COLUMN_KINDS[column.kind].join('. ')}` };
  const owner = qualifier === undefined ? around.keyspace : findNamed(around.keyspaces, qualifier);
  const table = findNamed(owner?.tables, name);
  if (table) return explainTable(table);
  const type = findNamed(owner?.types, name);
  if (type) return { code: block(quoteName(name), type.fields.map(declaration)), text: 'A user type.' };
  const keyspace = findNamed(around.keyspaces, name);
  const tables = keyspace?.tables.map((each) => quoteName(each.name)).join(', ');
  return (
    keyspace && {
      code: quoteName(name),
      text: tables ? `A keyspace. It holds ${tables}.` : 'A keyspace with no tables.',
    }
  );
}

function explainToken(at: number, around: Surroundings): Explanation | undefined {
  const { tokens } = around;
  const { name = '' } = tokens[at];
  const topic = at === 0 ? TOPICS.get(name) : undefined;
  if (topic) return { code: topic.usage, text: topic.summary };
  const next = tokens[at + 1]?.key;
  const called = next === '(' ? (SELECTION_FUNCTIONS.get(name) ?? FUNCTIONS.get(name)) : undefined;
  if (called) return { code: `${name}()`, text: called };
  const inOptions = next === '=' && tokens.slice(0, at).some(({ key }) => key === 'with');
  const option = inOptions ? (TABLE_OPTIONS.get(name) ?? KEYSPACE_OPTIONS.get(name)) : undefined;
  if (option) return { code: name, text: option };
  return explainName(name, tokens[at - 1]?.key === '.' ? tokens[at - 2]?.name : undefined, around);
}

/** Explains the table, column, type, function, option or command at a place in a script. */
export function hover(script: string, offset: number, context: EditorContext): Hover | undefined {
  const around = surroundingsAt(script, offset, context);
  const at = around.tokens.findIndex(({ name, start, end }) => name !== undefined && start <= offset && offset < end);
  const explanation = at < 0 ? undefined : explainToken(at, around);
  return explanation && { ...explanation, span: { start: around.tokens[at].start, end: around.tokens[at].end } };
}
