/** Which field of a file goes to which column. cqlsh goes by position alone; a header that names the columns wins here. */
import { invalid } from '../../../cql/errors';
import { counted } from '../../../cql/plural';
import type { LaidColumn } from '../table-layout';
import type { CopyOptions } from './options';
import { Ambiguity } from './question';
import { looseName, type Sheet } from './records';

export interface Wanted {
  /** As the command lists them, or else the table's. A listed name that SKIPCOLS has too need not be a column. */
  readonly fields: readonly { readonly name: string; readonly column: LaidColumn | undefined }[];
  readonly isListed: boolean;
}

/** For each field, its column, or undefined if it is left out. */
export function matchColumns(
  { names, format, width }: Sheet,
  { fields, isListed }: Wanted,
  { skipcols = [] }: CopyOptions,
  note: (remark: string) => void,
): (LaidColumn | undefined)[] {
  const isSkipped = (name: string): boolean => skipcols.some((it) => looseName(it) === looseName(name));
  const columnAt = (at: number): LaidColumn | undefined =>
    at < 0 || isSkipped(fields[at].name) ? undefined : fields[at].column;
  const inOrder = fields.map((_, at) => columnAt(at));
  if (!names) return inOrder;

  const places = names.map((name) => {
    const exact = fields.findIndex((field) => field.name === name);
    return exact >= 0 || !looseName(name)
      ? exact
      : fields.findIndex((field) => looseName(field.name) === looseName(name));
  });
  const strangers = names.filter((name, at) => places[at] < 0 && name !== '' && !isSkipped(name));
  const isInOrder = places.every((place, at) => place < 0 || place === at);
  const isAsWide =
    width === fields.length || (width > fields.length && names.slice(fields.length).every((it) => it === ''));
  if (format === 'csv' && isAsWide && (isListed || (strangers.length > 0 && isInOrder))) {
    if (!isInOrder) note('The header names the columns in another order. The list in the command counts, as in cqlsh.');
    else if (!isListed)
      note(
        `The header has other names than the table, so the fields went to ${fields.map(({ name }) => name).join(', ')}.`,
      );
    return inOrder;
  }
  const absent = fields.filter((field, at) => !places.includes(at) && !isSkipped(field.name)).map(({ name }) => name);
  // With a column still unfilled, a strange name may be that column's, misspelt.
  if (strangers.length > 0 && absent.length > 0) {
    const text = `The file has ${strangers.length === 1 ? 'a field' : 'fields'} with no column to go to: ${strangers.slice(0, 20).join(', ')}.`;
    if (places.every((place) => place < 0))
      throw invalid(text, {
        hint: `It has ${counted(width, 'field')} a row. List the column for each, as in COPY table (a, b) FROM.`,
      });
    const value = [...skipcols, ...strangers.map((name) => name.replaceAll(',', ' '))].join(', ');
    throw new Ambiguity({ text, option: 'skipcols', answers: [{ value, meaning: 'import the rest' }] });
  }
  const twice = places.find((place, at) => columnAt(place) && places.indexOf(place) < at);
  if (format === 'csv' && twice !== undefined)
    throw invalid(`The header names the column ${fields[twice].name} twice.`);
  if (format === 'csv' && !isInOrder) note('Fields went to the columns that the header names.');
  if (strangers.length > 0) note(`Left out, for want of a column: ${strangers.join(', ')}.`);
  if (absent.length > 0) note(`The file has nothing for ${absent.join(', ')}.`);
  if (names.includes('')) note('Fields with no name are left out.');
  return places.map(columnAt);
}
