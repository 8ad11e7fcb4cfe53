/** Ties a sheet to a table: after this, each record is either values for one statement, or a bad row with its cause. */
import { invalid, toErrorData } from '../../../cql/errors';
import { counted } from '../../../cql/plural';
import type { BoundValue } from '../../../cql/requests';
import { bareTypeName } from '../../../cql/types/names';
import { isKey, type LaidColumn } from '../table-layout';
import type { Breather } from '../transfer';
import { conventionsOf, Evidence } from './conventions';
import { type CopyOptions, withPlainNumbers } from './options';
import { excerpt } from './question';
import { fieldReader } from './read-values';
import type { FileRecord, Sheet } from './records';

export interface RowReader {
  readonly columns: readonly LaidColumn[];
  /** One value for each column. Throws why the record is bad. */
  read(record: FileRecord): BoundValue[];
}

/** `targets` has the column for each field. It looks the whole file over first, and throws if that leaves a doubt. */
export async function rowReader(
  sheet: Sheet,
  targets: readonly (LaidColumn | undefined)[],
  options: CopyOptions,
  note: (remark: string) => void,
  breather: Breather,
): Promise<RowReader> {
  const used = targets.flatMap((column, at) => (column ? [{ ...column, column, at, evidence: new Evidence() }] : []));
  for (const { fields, unquoted, line } of sheet.records()) {
    for (const { at, type, evidence } of used) {
      const text = fields[at];
      if (text) evidence.see(type, text, line, unquoted?.[at]);
    }
    if (breather.due()) await breather.breathe({ label: 'Checking lines', done: line, total: sheet.lineCount });
  }
  const isJson = sheet.format === 'json';
  const conventions = conventionsOf(used, sheet, options, note);
  // JSON objects may spell one column's name in several ways.
  const columns = [...new Set(used.map(({ column }) => column))];
  const readers = used.map(({ column, type, at }, n) => ({
    column,
    at,
    slot: columns.indexOf(column),
    read: fieldReader(type, { ...conventions[n], options, isJson, note }),
    readUnquoted: fieldReader(type, { ...conventions[n], options: withPlainNumbers(options), isJson, note }),
  }));
  const width = targets.findLastIndex((column) => column !== undefined) + 1;

  function read({ fields, unquoted, fault }: FileRecord): BoundValue[] {
    if (fault) throw invalid(fault);
    if (
      !isJson &&
      (fields.length < width ||
        (fields.length > targets.length && fields.slice(targets.length).some((it) => it?.trim())))
    ) {
      const advice = fields.length > targets.length ? ' A value that holds the delimiter needs quotes.' : '';
      throw invalid(`It has ${counted(fields.length, 'field')}, not ${targets.length}.${advice}`);
    }
    const values = new Array<BoundValue>(columns.length).fill(undefined);
    for (const reader of readers) {
      const text = fields[reader.at];
      const readField = unquoted?.[reader.at] ? reader.readUnquoted : reader.read;
      try {
        if (text !== undefined) values[reader.slot] = text === null ? null : readField(text);
      } catch (error) {
        const { name, type } = reader.column;
        throw invalid(
          `${excerpt(text ?? '')} does not fit ${name} (${bareTypeName(type)}). ${toErrorData(error).message}`,
        );
      }
    }
    const missing = columns.find((column, at) => isKey(column) && (values[at] ?? null) === null);
    if (missing) throw invalid(`It has no value for ${missing.name}, which is part of the primary key.`);
    return values;
  }
  return { columns, read };
}
