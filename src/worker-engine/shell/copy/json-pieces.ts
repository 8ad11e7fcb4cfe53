/** Cuts JSON into the text of each row, going by brackets alone, so that a broken row spoils only itself. */
import { invalid } from '../../../cql/errors';
import { countLines, looseName } from './records';

const LANDMARK = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|[[\]{},]/g;
const DEEPEST_WRAPPING = 10;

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

interface Member {
  readonly name: string;
  /** Of its value. */
  readonly start: number;
  readonly end: number;
}

function* membersAt(text: string, start: number): Generator<Member> {
  if (text[start] !== '{') return;
  const name = /[\s,]*"([^"\\]*(?:\\.[^"\\]*)*)"\s*:\s*/y;
  name.lastIndex = start + 1;
  for (let found = name.exec(text); found; found = name.exec(text)) {
    const member = { name: found[1], start: name.lastIndex, end: endOfValue(text, name.lastIndex) };
    yield member;
    name.lastIndex = member.end;
  }
}

interface Wrapped extends Member {
  /** The name in the outermost object that leads to it. */
  readonly outer: string;
  readonly firstObject: number;
}

function* arraysOfObjects(text: string, start: number, depth = 0): Generator<Wrapped> {
  const opening = /\[\s*(?=\{)/y;
  for (const member of depth < DEEPEST_WRAPPING ? membersAt(text, start) : []) {
    const outer = member.name;
    opening.lastIndex = member.start;
    if (opening.test(text)) yield { ...member, outer, firstObject: opening.lastIndex };
    else for (const inner of arraysOfObjects(text, member.start, depth + 1)) yield { ...inner, outer };
  }
}

/** Of the arrays in an object, the one that names the most columns, or the longest. None if the object is a row itself. */
function wrappedRows(text: string, start: number, columns: readonly string[] | undefined): Member | undefined {
  const known = new Set(columns?.map(looseName));
  const isColumn = (name: string): boolean => known.has(looseName(name));
  const columnsAt = (at: number): number => [...membersAt(text, at)].filter(({ name }) => isColumn(name)).length;
  const [best] = [...arraysOfObjects(text, start)]
    .map((array) => ({ ...array, fit: columns ? columnsAt(array.firstObject) : array.end - array.start }))
    .sort((a, b) => b.fit - a.fit);
  return !best || isColumn(best.name) || (isColumn(best.outer) && columnsAt(start) > 1) ? undefined : best;
}

export function piecesOf(
  text: string,
  columns: readonly string[] | undefined,
  note: (remark: string) => void,
): Iterable<Piece> {
  const array = /^\s*\[/.exec(text);
  if (array) return valuesFrom(text, array[0].length, true);
  const start = text.search(/\S/);
  const end = endOfValue(text, Math.max(start, 0));
  const wrapped = text.slice(end).trim() === '' ? wrappedRows(text, start, columns) : undefined;
  if (wrapped) {
    note(`The rows are those of the array "${wrapped.name}".`);
    return valuesFrom(text, wrapped.start + 1, true);
  }
  // Even an object with a bracket missing ends with its line.
  return /^\s*\{[ \t]*\n/.test(text) || /^[^\S\n]*\S/.test(text.slice(end, end + 99).replace(/^,/, ''))
    ? valuesFrom(text, 0, false)
    : linesOf(text);
}
