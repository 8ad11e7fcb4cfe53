/** The editor's script, what came of it, and a link: an answer to paste into an issue or a forum. */
import { describeText } from '../../cql/results/describe';
import { plural } from '../design/numbers';
import { FORMATS } from '../results/formats';
import { sheetOf } from '../results/sheet';
import { hasFailed, hasOutput, type ListedResult } from '../state/result-log';

const MOST_ROWS = 50;

/** The fence is longer than any run of backticks inside it. */
function fenced(language: string, text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text.trim()}\n${fence}`;
}

function outputOf(listed: ListedResult): string[] {
  const { result, error, warnings } = listed.pages[0];
  const remarks = [error && `Error: ${error.message}`, ...warnings.map((warning) => `Warning: ${warning}`)];
  const parts = remarks.flatMap((remark) => (remark ? fenced('text', remark) : []));
  if (result?.kind === 'text') return [fenced(result.language === 'json' ? 'json' : 'text', result.text), ...parts];
  if (result?.kind === 'rows' && listed.kind === 'cqlsh') return [fenced('text', describeText(result)), ...parts];
  const sheet = sheetOf(listed);
  if (!sheet) return parts;
  const last = listed.pages.at(-1)?.result;
  const rows = sheet.rows.slice(0, MOST_ROWS);
  const isCut = rows.length < sheet.rows.length || (last?.kind === 'rows' && last.pagingState !== null);
  const count = `(${isCut ? 'the first ' : ''}${plural(rows.length, 'row')})`;
  return [FORMATS.Markdown({ ...sheet, rows }).trimEnd(), count, ...parts];
}

/** Each result follows its statement. `results` are oldest first; one whose statement is not in `text` comes last. */
export function toMarkdown(text: string, results: readonly ListedResult[], link: string | undefined): string {
  const parts: string[] = [];
  let rest = text;
  const addCode = (code: string): unknown => code.trim() && parts.push(fenced('cql', code));
  for (const result of results) {
    const start = rest.indexOf(result.text);
    const end = start < 0 ? rest.length : start + result.text.length;
    addCode(start < 0 ? `${rest.trimEnd()}\n\n${result.text}` : rest.slice(0, end));
    rest = rest.slice(end);
    parts.push(...outputOf(result));
  }
  addCode(rest);
  if (link) parts.push(`[Run this in Cassette](${link})`);
  return `${parts.join('\n\n')}\n`;
}

/** Those of the selected result's script that have something to show, and that are the selected one or in `text`. */
export const resultsToQuote = (text: string, all: readonly ListedResult[], selected?: ListedResult): ListedResult[] =>
  all.filter(
    (it) => it.run === selected?.run && (hasOutput(it) || hasFailed(it)) && (it === selected || text.includes(it.text)),
  );
