/** Undoes what a web page, a word processor or a terminal did to a whole script. Strings and comments stay as they are. */
import { ODD_SPACE, PROMPT } from '../syntax/pasted';

export interface Mending {
  readonly text: string;
  /** What was wrong, in words; none if the text is unchanged. */
  readonly faults: readonly string[];
}

const PROMPTED = new RegExp(String.raw`^\s*${PROMPT.source}`);
const CONTINUED = /^\s*\.\.\.\s?/;
const TYPOGRAPHY = new RegExp(
  [
    String.raw`'[^']*'|"(?:[^"\\]|\\.)*"|\$\$[^]*?\$\$|/\*[^]*?\*/|(?:--|//).*`,
    // The rows of a COPY FROM STDIN are data.
    String.raw`\bstdin\b[^]*?(?:^\\?\.$|$(?![^]))`,
    // Blogs turn the two hyphens of a comment into a dash.
    String.raw`(?=[–—])(?<=^[ \t]*|;[ \t]*)(?<comment>[–—] .*)`,
    String.raw`(?<single>[‘’](?:[^‘’']|(?<=\p{L})’(?=\p{L})|’’(?=\p{L}))*[‘’'])`,
    String.raw`(?<double>[“”][^“”"]*[“”"])`,
    `(?<space>${ODD_SPACE})`,
    '(?<dash>[–−])',
  ].join('|'),
  'gimu',
);
const OUTPUT =
  /^\s*(?:-{3,}[-+]*\s*$|\(\d+ rows?\)|@ Row \d|Warnings? :|\w*(?:Exception|Request|Error|Exists|Available)\w*:)/;

/** In a transcript, the lines between two prompts that have none of their own are what cqlsh printed. */
function withoutPrompts(script: string): string {
  const lines = script.split('\n');
  let [isTranscript, isOpen, isOutput] = [false, false, false];
  const mended = lines.map((line, at) => {
    const prompt = PROMPTED.exec(line) ?? (isTranscript ? CONTINUED.exec(line) : null);
    const rest = line.slice(prompt?.[0].length);
    const isRule = OUTPUT.test(line) || (/^\s*-{3,}[-+]*\s*$/.test(lines[at + 1] ?? '') && line.trim() !== '');
    isTranscript ||= prompt !== null;
    isOutput =
      !prompt &&
      isTranscript &&
      !isOpen &&
      (isRule || (isOutput && !/^\s*\(\d+ rows?\)/.test(lines[at - 1]) && !/;\s*$/.test(line)));
    if (isOutput) return line.trim() === '' ? '' : `-- ${line}`;
    if (rest.trim() !== '')
      isOpen = !/;\s*$/.test(rest) && !/^\s*(?:--|\/\/|(?:desc|expand|tracing|paging|consistency|show))/i.test(rest);
    return rest;
  });
  return mended.join('\n');
}

export function mendPasted(script: string): Mending {
  const faults = new Set<string>();
  const bare = withoutPrompts(script);
  if (bare !== script) faults.add('cqlsh prompts');
  const text = bare.replace(TYPOGRAPHY, (found, ...rest) => {
    const { comment, single, double, space, dash } = rest.at(-1) as Record<string, string | undefined>;
    if (single ?? double) faults.add('curly quotes');
    if (space) faults.add('invisible characters');
    if (comment ?? dash) faults.add('dashes for hyphens');
    if (single) return `'${single.slice(1, -1).replaceAll('’’', "''")}'`;
    if (double) return `"${double.slice(1, -1)}"`;
    if (space) return /[\u200b-\u200d\u2060\ufeff]/.test(space) ? '' : ' ';
    return comment ? `--${comment.slice(1)}` : dash ? '-' : found;
  });
  return { text, faults: [...faults] };
}
