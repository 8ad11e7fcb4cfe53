/** COPY FROM. Each row is one bound statement, so a journal holds the rows themselves, and a cluster can take them too. */
import { CqlError, ErrorCode, type ErrorData, invalid, toErrorData } from '../../../cql/errors';
import { counted } from '../../../cql/plural';
import type { BoundValue } from '../../../cql/requests';
import { quoteName } from '../../../cql/syntax/quoting';
import type { BadRow } from '../outcome';
import { isKey, type LaidColumn, nameList, type TableLayout } from '../table-layout';
import { Breather, type TransferAnswer, type TransferHost, writeTo } from '../transfer';
import { matchColumns, type Wanted } from './match-columns';
import type { CopyOptions } from './options';
import type { FileRecord, Sheet } from './records';
import { type RowReader, rowReader } from './row-reader';
import { sheetOf } from './sheet';

/** So many writes are under way at once, which matters only to a cluster. */
const IN_FLIGHT = 64;
const MOST_LISTED = 1000;
const DEFAULT_INSERT_ERRORS = 1000;

export interface Source {
  readonly name: string;
  readonly text: string;
}

interface Write {
  readonly cql: string;
  /** The values of a row, in the order of the markers. */
  bind(values: BoundValue[]): BoundValue[];
}

export function writeFor(table: TableLayout, columns: readonly LaidColumn[], ttl: number | undefined): Write {
  const missing = table.columns.filter((column) => isKey(column) && !columns.includes(column));
  if (missing.length > 0)
    throw invalid(`Nothing in the file goes to ${nameList(missing)}, and every row needs its whole primary key.`);
  const using = ttl === undefined || ttl === Infinity ? '' : ` USING TTL ${ttl}`;
  const [keys, counters] = [columns.filter(isKey), columns.filter(({ type }) => type.kind === 'counter')];
  if (!table.columns.some(({ type }) => type.kind === 'counter')) {
    const markers = columns.map(() => '?').join(', ');
    return {
      cql: `INSERT INTO ${table.reference} (${nameList(columns)}) VALUES (${markers})${using}`,
      bind: (values) => values,
    };
  }
  if (counters.length === 0) throw invalid(`Nothing in the file goes to a counter of ${table.name}.`);
  const additions = counters.map(({ name }) => `${quoteName(name)} = ${quoteName(name)} + ?`).join(', ');
  const places = [...counters, ...keys].map((column) => columns.indexOf(column));
  return {
    cql: `UPDATE ${table.reference}${using} SET ${additions} WHERE ${keys.map(({ name }) => `${quoteName(name)} = ?`).join(' AND ')}`,
    bind: (values) => places.map((at) => values[at] ?? undefined),
  };
}

/** What has come of the rows so far. */
class Tally {
  imported = 0;
  skipped = 0;
  readonly failures = { parse: 0, insert: 0 };
  readonly badRows: BadRow[] = [];
  readonly rejected: string[] = [];

  get failed(): number {
    return this.failures.parse + this.failures.insert;
  }

  reject(stage: 'parse' | 'insert', file: string, { line, source }: FileRecord, error: unknown): void {
    this.failures[stage]++;
    this.rejected.push(source);
    if (this.badRows.length < MOST_LISTED) this.badRows.push({ file, line, cause: toErrorData(error).message });
  }
}

interface Load {
  readonly name: string;
  readonly sheet: Sheet;
  readonly reader: RowReader;
  readonly write: Write;
}

async function load(
  host: TransferHost,
  loads: readonly Load[],
  options: CopyOptions,
  tally: Tally,
  breather: Breather,
): Promise<void> {
  const {
    skiprows = 0,
    maxrows = Infinity,
    maxparseerrors = Infinity,
    maxinserterrors = DEFAULT_INSERT_ERRORS,
  } = options;
  const { consistency } = host.state;
  let seen = 0;
  let pending: Promise<unknown>[] = [];
  let fatal: unknown;
  const settle = async (): Promise<void> => {
    await Promise.all(pending);
    pending = [];
    if (fatal) throw fatal;
    if (tally.failures.parse > maxparseerrors) throw invalid(`More rows are bad than MAXPARSEERRORS allows.`);
    if (tally.failures.insert > maxinserterrors) throw invalid(`More writes failed than MAXINSERTERRORS allows.`);
  };
  for (const { name, sheet, reader, write } of loads) {
    for (const record of sheet.records()) {
      // As in cqlsh, MAXROWS counts the skipped rows too.
      if (++seen > maxrows) break;
      if (seen <= skiprows) tally.skipped++;
      else {
        try {
          const request = { cql: write.cql, values: write.bind(reader.read(record)), consistency };
          const failed = (error: unknown): void => {
            if (toErrorData(error).code === ErrorCode.server) fatal ??= error;
            else tally.reject('insert', name, record, error);
          };
          pending.push(host.executor.execute(request).then(() => tally.imported++, failed));
        } catch (error) {
          if (!(error instanceof CqlError)) throw error;
          tally.reject('parse', name, record, error);
        }
      }
      if (seen % IN_FLIGHT !== 0 && tally.failures.parse <= maxparseerrors) continue;
      await settle();
      await breather.breathe({ label: 'Importing lines', done: record.line, total: sheet.lineCount });
    }
  }
  await settle();
}

export async function copyFrom(
  host: TransferHost,
  table: TableLayout,
  wanted: Wanted,
  sources: readonly Source[],
  options: CopyOptions,
): Promise<TransferAnswer> {
  const breather = new Breather(host);
  const notes = new Set<string>();
  const note = (remark: string): void => void notes.add(remark);
  const names = wanted.fields.map(({ name }) => name);
  const loads: Load[] = [];
  for (const source of sources) {
    const sheet = await sheetOf(source, options, names, note, breather);
    if (sheet.width === 0 && sheet.records()[Symbol.iterator]().next().done) continue;
    const targets =
      sheet.width === 0 ? wanted.fields.map(({ column }) => column) : matchColumns(sheet, wanted, options, note);
    const reader = await rowReader(sheet, targets, options, note, breather);
    const write = writeFor(table, reader.columns, options.ttl);
    await host.executor.prepare(write.cql);
    loads.push({ name: source.name, sheet, reader, write });
  }

  const tally = new Tally();
  const stop = await load(host, loads, options, tally, breather).then(() => undefined, toErrorData);
  const { imported, skipped, failed } = tally;
  let summary = `${counted(imported, 'row')} imported from ${counted(sources.length, 'file')} (${skipped} skipped).`;
  let saved;
  if (failed > 0) {
    summary = `${counted(failed, 'row')} could not be imported. ${summary}`;
    const path = options.errfile ?? `import_${table.keyspace}_${table.name}.err`;
    const text = `${loads[0].sheet.preamble}${tally.rejected.join('\n')}\n`;
    try {
      if (host.files?.create) {
        ({ saved } = await writeTo(host, path, (write) => write(text)));
        summary += ` The bad rows are in ${path}.`;
      }
    } catch (error) {
      note(toErrorData(error).message);
    }
  }
  // The rows are as they came, formulas and all, so their download must not open in a spreadsheet.
  saved &&= { ...saved, name: `${saved.name}.txt` };
  const badRows = tally.badRows.sort((a, b) => (a.file === b.file ? a.line - b.line : 0));
  const transfer = { failed, badRows, notes: [...notes], saved };
  const error: ErrorData | undefined = stop
    ? { ...stop, hint: summary }
    : failed > 0
      ? toErrorData(invalid(summary))
      : undefined;
  return { transfer, ...(error ? { error } : { text: summary }) };
}
