/** The server answers DESCRIBE with rows, and it is for the shell to make them a text. */
import { type Bytes, toText } from '../bytes';
import type { RowsResult } from '../requests';
import { pairsOf, unpackCollection } from '../types/composite';
import { formatCell } from '../types/format';
import { alignLeft, widest } from './width';

const LINE_WIDTH = 80;
const GAP = '  ';

/** Down and then across, in as few lines as fit. */
function inColumns(names: readonly string[]): string {
  for (let height = Math.ceil(names.length / LINE_WIDTH); height < names.length; height++) {
    const columns = Array.from({ length: Math.ceil(names.length / height) }, (_, at) =>
      names.slice(at * height, (at + 1) * height),
    );
    const widths = columns.map(widest);
    if (widths.reduce((sum, width) => sum + GAP.length + width) > LINE_WIDTH) continue;
    const line = (row: number): string =>
      columns.map((column, at) => alignLeft(column[row] ?? '', widths[at])).join(GAP);
    return columns[0].map((_, row) => line(row).trimEnd()).join('\n');
  }
  return names.join('\n');
}

function describeCluster({ columns, rows: [row] }: RowsResult): string {
  const lines = columns.flatMap(({ name, type }, at) => {
    const title = name[0].toUpperCase() + name.slice(1).replaceAll('_', ' ');
    if (type.kind !== 'map') return `${title}: ${formatCell(type, row[at])}`;
    const entries = pairsOf(unpackCollection(type, row[at] ?? ''));
    const entry = ([token, nodes]: [Bytes, Bytes]): string =>
      ` ${toText(token).padStart(39)}  ${formatCell(type.value, nodes).replaceAll("'", '')}`;
    return ['', `${title}:`, ...entries.map(entry)];
  });
  return lines.join('\n');
}

/** Names are listed under their keyspace when they come from several. */
export function describeText(result: RowsResult): string {
  const names = result.columns.map(({ name }) => name);
  const column = (name: string): string[] => result.rows.map((row) => toText(row[names.indexOf(name)] ?? ''));
  if (names.includes('create_statement')) return column('create_statement').join('\n\n');
  if (names.includes('cluster')) return describeCluster(result);
  const [keyspaces, kinds, listed] = [column('keyspace_name'), column('type'), column('name')];
  const groups = [...new Set(keyspaces)];
  if (kinds[0] === 'keyspace' || groups.length <= 1) return inColumns(listed);
  return groups
    .map((keyspace) => {
      const title = `Keyspace ${keyspace}`;
      return `${title}\n${'-'.repeat(title.length)}\n${inColumns(listed.filter((_, at) => keyspaces[at] === keyspace))}`;
    })
    .join('\n\n');
}
