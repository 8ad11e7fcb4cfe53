/**
 * A dump is thousands of INSERTs that differ only in their constants. Each is run as a driver would send it: as one
 * prepared statement with markers, and the constants as its values. So the run is parsed and planned once, and a
 * regular expression made for its columns finds the constants. What that does not match is left to the parser.
 */
import { type Bytes, fromDouble, fromText } from '../../cql/bytes';
import { CqlError } from '../../cql/errors';
import type { ColumnSpec } from '../../cql/requests';
import type { ConstantForm } from '../../cql/syntax/ast';
import { parseText } from '../../cql/types/text';
import type { CqlType } from '../../cql/types/type';
import { formsReceivedBy } from '../query/terms/constants';

const HEAD = /^insert into [\w.]+ ?\([\w ]+(?:,[\w ]+){0,99}\) values ?\(/i;
const BLANKS = String.raw`[ \t\r\n]*`;

/** The usual spellings of each form, and no number so long that it could overflow a double. */
const SPELLINGS: Partial<Record<ConstantForm, string>> = {
  string: `'[^']*(?:''[^']*)*'`,
  integer: String.raw`-?\d{1,40}`,
  float: String.raw`-?\d{1,40}\.\d+(?:e[+-]?\d\d?)?`,
  boolean: 'true|false',
  uuid: String.raw`[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}`,
  hex: String.raw`0x[\da-f]*`,
};

/** The text up to its first value, if it is an INSERT that is plainly written. */
export const headOfInsert = (text: string): string | undefined => HEAD.exec(text)?.[0];

/** The statement with a marker for each column. */
export const withMarkers = (head: string): string => `${head}${'?,'.repeat(head.split(',').length - 1)}?)`;

function spellingFor(type: CqlType): string {
  const spellings = formsReceivedBy(type).flatMap((form) => SPELLINGS[form] ?? []);
  // As a timestamp, 'now' is no constant. A type with no spelling matches nothing.
  return `${type.kind === 'timestamp' ? `(?!'now')` : ''}(${spellings.join('|') || '(?!)'})`;
}

function valueOf(type: CqlType, spelling: string): Bytes {
  if (type.kind === 'double') return fromDouble(Number(spelling));
  if (spelling[0] !== "'") return parseText(type, spelling);
  const content = spelling.slice(1, -1);
  const text = content.includes("'") ? content.replaceAll("''", "'") : content;
  return type.kind === 'text' ? fromText(text) : parseText(type, text);
}

/** Reads the values of the INSERTs that have one head. */
export class ConstantsReader {
  readonly head: string;
  private readonly types: readonly CqlType[];
  private readonly values: RegExp;

  constructor(head: string, variables: readonly ColumnSpec[]) {
    this.head = head;
    this.types = variables.map(({ type }) => type);
    const list = this.types.map(spellingFor).join(`${BLANKS},${BLANKS}`);
    this.values = new RegExp(String.raw`${BLANKS}${list}${BLANKS}\)(?:${BLANKS};)?$`, 'iy');
  }

  /** Undefined where binding a value is not the same as writing it, or a constant does not suit its column. */
  read(text: string): Bytes[] | undefined {
    const { types } = this;
    this.values.lastIndex = this.head.length;
    const found = this.values.exec(text);
    if (!found) return undefined;
    const values = new Array<Bytes>(types.length);
    try {
      for (let n = 0; n < types.length; n++) {
        values[n] = valueOf(types[n], found[n + 1]);
        if (values[n] === '' && types[n].kind !== 'text') return undefined;
      }
    } catch (error) {
      if (error instanceof CqlError) return undefined;
      throw error;
    }
    return values;
  }
}
