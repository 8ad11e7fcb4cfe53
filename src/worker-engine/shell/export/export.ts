/** EXPORT: keyspaces as one script of plain CQL, which cqlsh loads into Cassandra. Indexes and views fill themselves. */
import { type Bytes, toText } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import { counted } from '../../../cql/plural';
import { didYouMean } from '../../../cql/suggest';
import { exportCommand } from '../../../cql/syntax/parse-transfers';
import { parseWith } from '../../../cql/syntax/parser';
import { quoteName } from '../../../cql/syntax/quoting';
import { ELASTIC_CLASS } from '../../search/hooks';
import { isSystemKeyspace } from '../../virtual/system-names';
import { isKey, type LaidColumn, layoutOf, nameList, type TableLayout } from '../table-layout';
import { Breather, pagesOf, streamedPagesOf, type TransferAnswer, type TransferHost, writeTo } from '../transfer';
import { counterStatement, literalOf, rowStatements, type Stamped, usingOf } from './row-statements';

const PAGE_SIZE = 500;
const MARKER = 'cassette.row_writetime(), cassette.row_ttl()';
const OPENING = `-- Exported by Cassette. Load it once, with cqlsh -f FILE or cassette run FILE, where these keyspaces do not exist.
-- Write times are the original ones. Each TTL is the time that was left, and counts from the moment of loading.
`;

/** DESCRIBE quotes a name that needs it. */
const unquoted = (name: string): string => name.replaceAll('"', '');

type Row = readonly (Bytes | null)[];

async function describe(host: TransferHost, what: string): Promise<Map<string, string>[]> {
  const described: Map<string, string>[] = [];
  for await (const { columns, rows } of pagesOf(host, { cql: `DESCRIBE ${what}`, pageSize: 0 })) {
    for (const row of rows) described.push(new Map(columns.map(({ name }, at) => [name, toText(row[at] ?? '')])));
  }
  return described;
}

/** Gives the statements of each row in turn, and so of each partition's static cells once. */
function rowWriter(table: TableLayout, seesMarkers: boolean): { readonly select: string; write(row: Row): string } {
  const keys = table.columns.filter(isKey);
  const rest = table.columns.filter((column) => !isKey(column));
  const partitionWidth = keys.filter(({ role }) => role === 'partition_key').length;
  const isCounter = rest.some(({ type }) => type.kind === 'counter');
  const selectors = rest
    .map(({ name }) => quoteName(name))
    .map((name) => (isCounter ? name : `${name}, writetime(${name}), ttl(${name})`));
  const select = `SELECT ${[nameList(keys), ...selectors, ...(seesMarkers ? [MARKER] : [])].join(', ')} FROM ${table.reference}`;
  let previous: Row = [];

  function write(row: Row): string {
    const cellsOf = (role: LaidColumn['role']): Stamped[] =>
      rest.flatMap((column, n) => {
        const [value, times, ttls] = row.slice(keys.length + n * (isCounter ? 1 : 3));
        return column.role === role && value !== null ? { column, value, times, ttls } : [];
      });
    const statements = (width: number, cells: Stamped[], marker: string | null): string => {
      const key = keys
        .slice(0, width)
        .map(({ name, type }, at) => [quoteName(name), literalOf(type, row[at])] as const);
      const target = { table: table.reference, key };
      return isCounter ? counterStatement(target, cells) : rowStatements(target, cells, marker);
    };
    const isNewPartition = row.slice(0, partitionWidth).some((part, at) => part !== previous[at]);
    previous = row;
    const statics = isNewPartition ? statements(partitionWidth, cellsOf('static'), null) : '';
    // A partition with only static cells gives one row, which has no clustering.
    if (row[keys.length - 1] === null) return statics;
    const cells = cellsOf('regular');
    const [time, ttl] = seesMarkers ? row.slice(-2) : [null, null];
    // Where the marker cannot be seen, a row needs one only if nothing else keeps it alive.
    return statics + statements(keys.length, cells, time !== null || cells.length === 0 ? usingOf(time, ttl) : null);
  }
  return { select, write };
}

export async function exportScript(text: string, host: TransferHost): Promise<TransferAnswer> {
  const { keyspaces, path } = parseWith(text, exportCommand);
  if (path !== null && !/\.cql$/i.test(path))
    throw invalid('EXPORT writes a script, so the name of its file ends in .cql.', {
      hint: "COPY table TO 'file.csv' writes CSV.",
    });
  const known = (await describe(host, 'KEYSPACES'))
    .map((row) => unquoted(row.get('name') ?? ''))
    .filter((name) => !isSystemKeyspace(name));
  const unknown = keyspaces.find(({ name }) => !known.includes(name));
  if (unknown) throw invalid(`There is no keyspace ${unknown.name} to export.`, didYouMean(unknown, known));
  const chosen = known.filter((name) => keyspaces.length === 0 || keyspaces.some((it) => it.name === name));
  const breather = new Breather(host);
  const notes = new Set<string>();
  let [rows, tables] = [0, 0];

  const { printed, saved } = await writeTo(host, path, async (write) => {
    await write(OPENING);
    for (const keyspace of chosen) {
      const parts = await describe(host, `KEYSPACE ${quoteName(keyspace)}`);
      for (const part of parts) {
        const statement = part.get('create_statement') ?? '';
        const isSearchIndex = part.get('type') === 'index' && statement.includes(`USING '${ELASTIC_CLASS}'`);
        if (isSearchIndex)
          notes.add('Cassandra has no search indexes, so they are left out. Their documents are kept, as rows.');
        await write(`\n${isSearchIndex ? statement.replace(/^/gm, '-- ') : statement}\n`);
      }
      for (const part of parts.filter((it) => it.get('type') === 'table')) {
        const table = await layoutOf(host, `${quoteName(keyspace)}.${part.get('name')}`);
        const seesMarkers = await host.executor.prepare(`SELECT ${MARKER} FROM ${table.reference}`).then(
          () => true,
          () => false,
        );
        if (!seesMarkers)
          notes.add('A cluster does not show when a row that is only a key was written, or when it expires.');
        const writer = rowWriter(table, seesMarkers);
        await write('\n');
        for await (const page of streamedPagesOf(host, { cql: writer.select, pageSize: PAGE_SIZE })) {
          await write(page.rows.map(writer.write).join(''));
          rows += page.rows.length;
          await breather.breathe({ label: 'Exporting rows', done: rows });
        }
        tables++;
      }
    }
  });
  const summary = `${counted(rows, 'row')} of ${counted(tables, 'table')} exported to ${path}.`;
  return { text: printed ?? summary, transfer: { saved, notes: printed === undefined ? [...notes] : [] } };
}
