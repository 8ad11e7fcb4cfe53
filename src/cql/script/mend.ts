/** Undoes what a web page, a word processor or a terminal did to a whole script. Strings and comments stay as they are. */
import { PROMPT } from '../syntax/pasted';
import { type Mending, mendTypography } from '../syntax/typography';

export type { Mending };

const PROMPTED = new RegExp(String.raw`^\s*${PROMPT.source}`);
const CONTINUED = /^\s*\.\.\.\s?/;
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
  const bare = withoutPrompts(script);
  const { text, faults } = mendTypography(bare);
  return { text, faults: bare === script ? faults : ['cqlsh prompts', ...faults] };
}
