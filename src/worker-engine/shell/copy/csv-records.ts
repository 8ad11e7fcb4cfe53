/** Cuts CSV into records, a stretch at a time. Papa Parse does the cutting; this adds escapes, lines and recovery. */
import Papa from 'papaparse';
import { countLines, type FileRecord } from './records';

export interface Dialect {
  readonly delimiter: string;
  readonly quote: string;
  /** Makes the next character an ordinary one. Empty for none; a doubled quote is always one quote. */
  readonly escape: string;
  /** Spaces after a delimiter are padding. */
  readonly isPadded?: boolean;
}

const STRETCH = 1 << 16;
/** As long as a statement may be. */
const LONGEST_RECORD = 1 << 24;

export const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|-]/g, '\\$&');

// No text file holds NUL, so it can mark an escaped character, as its code, while the fields are cut.
const hidden = (char: string): string =>
  `\0${String.fromCharCode(0xe000 + (char.charCodeAt(0) >> 8), 0xe000 + (char.charCodeAt(0) & 255))}`;
const reveal = (text: string, prefix: string): string =>
  text.includes('\0')
    ? text.replace(
        /\0(.)(.)/g,
        (_, high: string, low: string) =>
          prefix + String.fromCharCode(((high.charCodeAt(0) & 255) << 8) | (low.charCodeAt(0) & 255)),
      )
    : text;

/** Ready for `csvRecords`: escapes are hidden, padding is gone, and every line ends in a line feed. */
export function prepareCsv(text: string, { delimiter, quote, escape, isPadded }: Dialect): string {
  const escapes = escape !== '' && escape !== quote && text.includes(escape);
  const unescaped = escapes
    ? text.replace(new RegExp(`${literally(escape)}([^])`, 'g'), (_, char: string) => hidden(char))
    : text;
  const lines = unescaped.includes('\r') ? unescaped.replace(/\r\r?\n|\r/g, '\n') : unescaped;
  if (!isPadded) return lines;
  const [edge, mark] = [literally(delimiter), literally(quote)];
  const padding = new RegExp(
    `(?<=^|${edge}) *((?:${mark}[^${mark}]*${mark})+)|(?<=^|${edge}) +|(?<! ) +(?=${edge}|$)`,
    'gm',
  );
  return lines.replace(padding, '$1');
}

interface Cut {
  readonly fields: string[];
  readonly end: number;
  readonly isBroken: boolean;
}

/** The whole records at the start of `text`, up to the first that is broken. */
function cutStretch(text: string, isLast: boolean, { delimiter, quote }: Dialect): Cut[] {
  const cuts: Cut[] = [];
  // Papa Parse drops a byte-order mark at the start of its input, and then counts from after it.
  const skipped = text.startsWith('\ufeff') ? 1 : 0;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    quoteChar: quote,
    escapeChar: quote,
    step({ data, errors, meta }, parser) {
      const end = meta.cursor + skipped;
      const isBroken = errors.some(({ code }) => isLast || code === 'InvalidQuotes');
      if (isBroken || isLast || end < text.length) cuts.push({ fields: data, end, isBroken });
      if (isBroken) parser.abort();
    },
  });
  return cuts;
}

/** A record with a stray or missing quote costs only its first line. */
export function* csvRecords(text: string, dialect: Dialect): Generator<FileRecord> {
  const fault = `A value in quotes must end in ${dialect.quote}, and a ${dialect.quote} inside it must be doubled.`;
  for (let at = 0, line = 1, stretch = STRETCH; at < text.length;) {
    const base = at;
    const cuts = cutStretch(text.slice(at, at + stretch), at + stretch >= text.length, dialect);
    if (cuts.length === 0 && stretch < LONGEST_RECORD) {
      stretch *= 4;
      continue;
    }
    stretch = cuts.at(-1)?.isBroken ? STRETCH / 64 : STRETCH;
    for (const cut of cuts.length > 0 ? cuts : [undefined]) {
      if (at >= text.length) return;
      const isWhole = cut !== undefined && !cut.isBroken;
      const end = isWhole ? base + cut.end : text.indexOf('\n', at) + 1 || text.length;
      const raw = text.slice(at, end);
      const source = reveal(raw, dialect.escape).replace(/\n$/, '');
      if (isWhole)
        yield { line, source, fields: raw.includes('\0') ? cut.fields.map((it) => reveal(it, '')) : cut.fields };
      else
        yield {
          line,
          source,
          fields: [],
          fault: cut ? fault : 'The row is longer than 16 MB, or a quote is never closed.',
        };
      line += countLines(raw);
      at = end;
    }
  }
}
