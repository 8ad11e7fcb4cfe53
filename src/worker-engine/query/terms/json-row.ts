import { type Bytes, toText } from '../../../cql/bytes';
import { CqlError, invalid } from '../../../cql/errors';
import { closestName } from '../../../cql/suggest';
import { quoteName } from '../../../cql/syntax/quoting';
import { fromJson, membersByName } from '../../../cql/types/from-json';
import { parseJson } from '../../../cql/types/json-parser';
import { findColumn, fullName, namesOf } from '../../schema/lookup';
import { allColumns, type Column, type Table } from '../../schema/model';

function columnFor(table: Table, name: string): Column {
  const column = findColumn(table, name);
  if (column) return column;
  const closest = closestName(name, namesOf(allColumns(table)));
  throw invalid(`The JSON has a key ${quoteName(name)}, but table ${fullName(table)} has no such column.`, {
    hint: closest && `Did you mean ${quoteName(closest)}? A name with capitals needs its own quotes: "\\"Name\\"".`,
  });
}

/** The columns that the object of an `INSERT JSON` names. */
export function parseJsonRow(table: Table, json: Bytes): Map<Column, Bytes | null> {
  const object = parseJson(toText(json));
  if (!(object instanceof Map)) throw invalid('INSERT JSON takes one object, with a key for each column.');
  const row = new Map<Column, Bytes | null>();
  for (const [name, value] of membersByName(object)) {
    const column = columnFor(table, name);
    try {
      row.set(column, fromJson(column.type, value));
    } catch (error) {
      if (!(error instanceof CqlError)) throw error;
      throw invalid(`The JSON value for ${quoteName(name)} is wrong. ${error.message}`);
    }
  }
  return row;
}
