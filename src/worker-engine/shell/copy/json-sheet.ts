/** JSON as rows: an array of objects, an object that holds one such array, or objects one after another (JSON Lines). */
import { invalid, toErrorData } from '../../../cql/errors';
import type { Breather } from '../transfer';
import { piecesOf } from './json-pieces';
import { type Nested, parseNested } from './nested';
import { countLines, type Field, type FileRecord, firstOf, type Sheet } from './records';

const MOST_NAMES = 1000;

/** Python writes NaN and Infinity bare, and people leave a comma before a closing bracket. */
const LIBERTIES = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity|,(?=\s*[\]}])/g;
const strictly = (found: string): string => (found[0] === '"' ? found : found === ',' ? '' : '0');

function membersOf(source: string): [string, Nested][] {
  try {
    JSON.parse(/NaN|Infinity|,\s*[\]}]/.test(source) ? source.replace(LIBERTIES, strictly) : source);
  } catch (error) {
    throw invalid(`It is not valid JSON: ${toErrorData(error).message}.`);
  }
  const { bracket, keys, items } = parseNested(source);
  if (bracket !== '{') throw invalid('A row is an object, such as {"id": 1}.');
  // SELECT JSON puts a name that has capitals in quotes of its own.
  return keys.map((key, at) => [(key.text ?? '').replace(/^"(.*)"$/s, '$1'), items[at]]);
}

export async function jsonSheet(
  whole: string,
  columns: readonly string[] | undefined,
  note: (remark: string) => void,
  breather: Breather,
  mostRows: number,
): Promise<Sheet> {
  // No JSON string spans lines, so a line that begins with // or # is a comment.
  const text = whole
    .replace(/\r\r?\n|\r/g, '\n')
    .replace(/(?<=^|\n)[ \t]*(?:\/\/|#)[^\n]*/g, '')
    .replace(/\x1a\s*$/, '');
  const lineCount = countLines(text) + 1;
  const places = new Map<string, number>();

  function* records(): Generator<FileRecord> {
    for (const { line, source } of piecesOf(text, columns, note)) {
      const fields: Field[] = [];
      const unquoted: boolean[] = [];
      let fault: string | undefined;
      try {
        for (const [name, value] of membersOf(source)) {
          if (!places.has(name)) places.set(name, places.size);
          const place = places.get(name) ?? 0;
          if (fields[place] !== undefined) throw invalid(`It has the name ${name} twice.`);
          fields[place] = value.text;
          unquoted[place] = !value.isQuoted;
        }
      } catch (error) {
        fault = toErrorData(error).message;
      }
      yield { line, source: source.replaceAll('\n', ' '), fields, unquoted, fault };
    }
  }

  // Any object may bring a new name, so all are read before the first is used.
  for (const { line } of firstOf(records(), mostRows)) {
    if (places.size > MOST_NAMES) throw invalid(`The objects have more than ${MOST_NAMES} different names.`);
    if (breather.due()) await breather.breathe({ label: 'Reading lines', done: line, total: lineCount });
  }
  return {
    format: 'json',
    names: [...places.keys()],
    width: places.size,
    preamble: '',
    hasPlainNumbers: true,
    lineCount,
    records,
  };
}
