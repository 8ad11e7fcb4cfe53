import { splitScript } from '../../cql/script/split';

export interface Slide {
  /** The comments above it. */
  readonly caption: string;
  readonly script: string;
  /** From a comment such as `-- panel: slices`. */
  readonly panel?: string;
}

const PANEL_LINE = /^panel:\s*([\w-]+)$/i;
const isInsert = (text: string): boolean => /^insert\b/i.test(text);

/** A slide for each statement, except that INSERTs on adjoining lines go together. */
export function slidesOf(text: string): Slide[] {
  const slides: Slide[] = [];
  let end = 0;
  for (const item of splitScript(text)) {
    const gap = text.slice(end, item.span.start);
    const previous = slides.at(-1);
    const lines = (end === 0 ? gap : gap.replace(/^.*/, ''))
      .split('\n')
      .map((line) => line.replace(/^\s*(--|\/\/|\/\*+|\*(?!\/))|\*\/\s*$/g, '').trim());
    end = item.span.end;
    if (previous && isInsert(previous.script) && isInsert(item.text) && /^[ \t]*\n?[ \t]*$/.test(gap)) {
      slides[slides.length - 1] = { ...previous, script: `${previous.script}\n${item.text}` };
      continue;
    }
    const caption = lines.filter((line) => line && !PANEL_LINE.test(line)).join(' ');
    slides.push({ caption, script: item.text, panel: lines.map((line) => PANEL_LINE.exec(line)?.[1]).find(Boolean) });
  }
  return slides;
}
