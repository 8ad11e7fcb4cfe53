/** JSON as rows: an array of objects, an object that holds one such array, or objects one after another (JSON Lines). */
import { invalid, toErrorData } from '../../../cql/errors';
import type { Breather } from '../transfer';
import { parseNested } from './nested';
import { countLines, type Field, type FileRecord, firstOf, looseName, type Sheet } from './records';

const LANDMARK = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|[[\]{},]/g;
const MOST_NAMES = 1000;

interface Piece {
  readonly line: number;
  readonly source: string;
}

/** Where the value that begins at `start` ends, going by its brackets alone. */
function endOfValue(text: string, start: number): number {
  let depth = 0;
  LANDMARK.lastIndex = start;
  for (let found = LANDMARK.exec(text); found; found = LANDMARK.exec(text)) {
    const [mark] = found;
    if (mark === '{' || mark === '[') depth++;
    else if (depth === 0 && mark[0] !== '"') return Math.max(found.index, start + 1);
    else if ((mark === '}' || mark === ']') && --depth === 0) return found.index + 1;
  }
  return text.length;
}

function* valuesFrom(text: string, from: number, isArray: boolean): Generator<Piece> {
  const gap = /[\s,]*/y;
  for (let at = from, counted = 0, line = 1; ;) {
    gap.lastIndex = at;
    gap.test(text);
    const start = gap.lastIndex;
    line += countLines(text.slice(counted, (counted = start)));
    if (isArray && start === text.length) throw invalid('The file ends before its array does, so it was cut off.');
    if (start === text.length) return;
    if (isArray && text[start] === ']') {
      if (from > 0 && /^\s*\[$/.test(text.slice(0, from)) && text.slice(start + 1).trim() !== '')
        throw invalid(`The file goes on after its array, which ends in line ${line}.`);
      return;
    }
    at = endOfValue(text, start);
    yield { line, source: text.slice(start, at) };
  }
}

function* linesOf(text: string): Generator<Piece> {
  for (let at = 0, line = 1; at < text.length; line++) {
    const source = text
      .slice(at, (at = text.indexOf('\n', at) + 1 || text.length))
      .trim()
      .replace(/,$/, '');
    if (source !== '') yield { line, source };
  }
}

function piecesOf(
  text: string,
  columns: readonly string[] | undefined,
  note: (remark: string) => void,
): Iterable<Piece> {
  const array = /^\s*\[/.exec(text);
  if (array) return valuesFrom(text, array[0].length, true);
  const start = text.search(/\S/);
  const end = endOfValue(text, Math.max(start, 0));
  const wrapped = text.slice(end).trim() === '' ? /"([^"\\]*)"\s*:\s*\[(?=\s*\{)/.exec(text) : null;
  if (wrapped && !columns?.some((name) => looseName(name) === looseName(wrapped[1]))) {
    note(`The rows are those of the array "${wrapped[1]}".`);
    return valuesFrom(text, wrapped.index + wrapped[0].length, true);
  }
  // By lines, a broken object spoils only itself.
  return /^\s*\{[ \t]*\n/.test(text) || /^[^\S\n]*\S/.test(text.slice(end, end + 99).replace(/^,/, ''))
    ? valuesFrom(text, 0, false)
    : linesOf(text);
}

/** Python writes NaN and Infinity bare, and people leave a comma before a closing bracket. */
const LIBERTIES = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity|,(?=\s*[\]}])/g;
const strictly = (found: string): string => (found[0] === '"' ? found : found === ',' ? '' : '0');

function membersOf(source: string): [string, Field][] {
  try {
    JSON.parse(/NaN|Infinity|,\s*[\]}]/.test(source) ? source.replace(LIBERTIES, strictly) : source);
  } catch (error) {
    throw invalid(`It is not valid JSON: ${toErrorData(error).message}.`);
  }
  const { bracket, keys, items } = parseNested(source);
  if (bracket !== '{') throw invalid('A row is an object, such as {"id": 1}.');
  // SELECT JSON puts a name that has capitals in quotes of its own.
  return keys.map((key, at) => [(key.text ?? '').replace(/^"(.*)"$/s, '$1'), items[at].text]);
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
      let fault: string | undefined;
      try {
        for (const [name, value] of membersOf(source)) {
          if (!places.has(name)) places.set(name, places.size);
          const place = places.get(name) ?? 0;
          if (fields[place] !== undefined) throw invalid(`It has the name ${name} twice.`);
          fields[place] = value;
        }
      } catch (error) {
        fault = toErrorData(error).message;
      }
      yield { line, source: source.replaceAll('\n', ' '), fields, fault };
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
