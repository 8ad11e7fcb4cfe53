/** What the readers of CSV and of JSON both give. */

/** Undefined where a JSON object lacks the name. */
export type Field = string | null | undefined;

export interface FileRecord {
  /** Where it begins, counted from 1. */
  readonly line: number;
  readonly fields: readonly Field[];
  /** In JSON, which fields are no strings. A number among them has a decimal point, whatever the strings have. */
  readonly unquoted?: readonly boolean[];
  /** As it stands in the file. */
  readonly source: string;
  /** Why it could not be cut into fields. */
  readonly fault?: string;
}

export interface Sheet {
  readonly format: 'csv' | 'json';
  /** From the header, or the names in the JSON objects. */
  readonly names: readonly string[] | undefined;
  readonly width: number;
  /** What comes before the rows in a file of rejected ones, so that it reads as this one does. */
  readonly preamble: string;
  /** What the file, as opposed to the options, suggests for 1.234: a comma is likely where `;` parts the fields. */
  readonly hasPlainNumbers: boolean;
  readonly lineCount: number;
  /** May be walked more than once. */
  records(): Iterable<FileRecord>;
}

export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** `Order ID`, `order_id` and `orderId` are one name. */
export const looseName = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

export function* firstOf(records: Iterable<FileRecord>, most: number): Generator<FileRecord> {
  let count = 0;
  for (const record of records) {
    if (count++ >= most) return;
    yield record;
  }
}
