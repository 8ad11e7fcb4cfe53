/** What COPY FROM would make of a file, by the same steps, with nothing written. The page shows it before an import. */
import { type ErrorData, invalid, toErrorData } from '../../../cql/errors';
import { parseType } from '../../../cql/syntax/parser';
import { formatLiteral } from '../../../cql/types/format';
import { bareTypeName } from '../../../cql/types/names';
import { resolveType } from '../../schema/resolve-type';
import type { BadRow, Question } from '../outcome';
import { isKey, type LaidColumn, layoutOf, type TableLayout } from '../table-layout';
import { Breather, type TransferHost } from '../transfer';
import { writeFor } from './copy-from';
import { guessColumns, type ProposedColumn } from './guess-table';
import { matchColumns } from './match-columns';
import { readOptions } from './options';
import { Ambiguity } from './question';
import type { Sheet } from './records';
import { type RowReader, rowReader } from './row-reader';
import { sheetOf, textOf } from './sheet';

export interface PreviewRequest {
  readonly path: string;
  /** COPY's options, by their names in lower case. */
  readonly options: Readonly<Record<string, string>>;
  /** As a statement names it. Without one, a table is proposed. */
  readonly table?: string;
  /** Of a proposed table: the types that the user has changed, and its primary key. */
  readonly types: ReadonlyMap<string, string>;
  readonly key: readonly string[];
}

interface PreviewedColumn extends ProposedColumn {
  /** Every row has a value for it, and no two the same. */
  readonly isUnique?: boolean;
}

export interface Preview {
  readonly format?: Sheet['format'];
  readonly hasHeader?: boolean;
  readonly columns: readonly PreviewedColumn[];
  /** The first good rows, as CQL literals. */
  readonly rows: readonly (readonly string[])[];
  /** The counts are of the start of a long file. */
  readonly counts?: { readonly good: number; readonly bad: number; readonly repeated: number; readonly isAll: boolean };
  readonly badRows: readonly BadRow[];
  readonly notes: readonly string[];
  readonly question?: Question;
  readonly error?: ErrorData;
}

const MOST_ROWS = 10_000;
const ROWS_SHOWN = 6;
const LONGEST_SHOWN = 80;
const MOST_COLUMNS = 500;
const NOWHERE = { start: 0, end: 0 };

function tryRows(
  sheet: Sheet,
  { columns, read }: RowReader,
  file: string,
): Pick<Preview, 'columns' | 'rows' | 'counts' | 'badRows'> {
  const rows: string[][] = [];
  const badRows: BadRow[] = [];
  const distinct = columns.map(() => new Set<string>());
  const keys = new Set<string>();
  let [good, bad] = [0, 0];
  for (const record of sheet.records()) {
    try {
      const values = read(record);
      for (const [at, value] of values.entries()) if (value) distinct[at].add(value);
      keys.add(JSON.stringify(values.filter((_, at) => isKey(columns[at]))));
      if (good++ < ROWS_SHOWN)
        rows.push(values.map((value, at) => formatLiteral(columns[at].type, value ?? null).slice(0, LONGEST_SHOWN)));
    } catch (error) {
      if (bad++ < ROWS_SHOWN) badRows.push({ file, line: record.line, cause: toErrorData(error).message });
    }
  }
  return {
    columns: columns.map(({ name, type }, at) => ({
      name,
      type: bareTypeName(type),
      isUnique: distinct[at].size === good,
    })),
    rows,
    badRows,
    counts: { good, bad, repeated: columns.some(isKey) ? good - keys.size : 0, isAll: good + bad < MOST_ROWS },
  };
}

export async function previewImport(request: PreviewRequest, host: TransferHost): Promise<Preview> {
  const notes = new Set<string>();
  const note = (remark: string): void => void notes.add(remark);
  const breather = new Breather(host);
  let found: Omit<Preview, 'notes'> = { columns: [], rows: [], badRows: [] };
  try {
    const given = Object.entries(request.options).map(([name, value]) => ({ name, value, span: NOWHERE }));
    let options = { spreadsheet: host.files?.guardsFormulas, ...readOptions({ direction: 'from', options: given }) };
    const [file] = (await host.files?.open?.(request.path, undefined)) ?? [];
    const source = { name: file.name, text: await textOf(file, options.encoding) };
    const table: TableLayout | undefined =
      request.table === undefined ? undefined : await layoutOf(host, request.table);
    let columns = table?.columns;
    if (!columns) {
      const bare = await sheetOf(source, options, undefined, () => undefined, breather, MOST_ROWS);
      if (bare.width > MOST_COLUMNS) throw invalid(`A table is proposed only for up to ${MOST_COLUMNS} columns.`);
      const proposed = guessColumns(bare).map(({ name, type }) => ({ name, type: request.types.get(name) ?? type }));
      found = { ...found, columns: proposed };
      options = { ...options, header: bare.names !== undefined };
      columns = proposed.map(({ name, type }): LaidColumn => ({
        name,
        type: resolveType(parseType(type), undefined),
        role: request.key.includes(name) ? 'partition_key' : 'regular',
      }));
    }
    const sheet = await sheetOf(
      source,
      options,
      columns.map(({ name }) => name),
      note,
      breather,
      MOST_ROWS,
    );
    found = { ...found, format: sheet.format, hasHeader: sheet.names !== undefined };
    if (sheet.width === 0) {
      const [first] = sheet.records();
      throw invalid(first?.fault ? `Line ${first.line} cannot be read. ${first.fault}` : `${file.name} has no rows.`);
    }
    const wanted = { isListed: !table, fields: columns.map((column) => ({ name: column.name, column })) };
    const reader = await rowReader(sheet, matchColumns(sheet, wanted, options, note), options, note, breather);
    if (table) writeFor(table, reader.columns, undefined);
    found = { ...found, ...tryRows(sheet, reader, file.name) };
  } catch (error) {
    found =
      error instanceof Ambiguity ? { ...found, question: error.question } : { ...found, error: toErrorData(error) };
  }
  return { ...found, notes: [...notes] };
}
