/** Undoes the curly quotes, dashes and odd spaces of a web page or a word processor. Strings and comments stay as they are. */

export interface Mending {
  readonly text: string;
  /** What was wrong, in words; none if the text is unchanged. */
  readonly faults: readonly string[];
}

export const ODD_SPACE = '[\\u00a0\\u2000-\\u200d\\u2028\\u2029\\u202f\\u205f\\u2060\\u3000\\ufeff]';
const TYPOGRAPHY = new RegExp(
  [
    String.raw`'[^']*'|"(?:[^"\\]|\\.)*"|\$\$[^]*?\$\$|/\*[^]*?\*/|(?:--|//).*`,
    // The rows of a COPY FROM STDIN are data.
    String.raw`\bfrom\s+stdin\b[^]*?(?:^\\?\.$|$(?![^]))`,
    // Blogs turn the two hyphens of a comment into a dash.
    String.raw`(?=[–—])(?<=^[ \t]*|;[ \t]*)(?<comment>[–—] .*)`,
    String.raw`(?<single>[‘’](?:[^‘’']|(?<=\p{L})’(?=\p{L})|’’(?=\p{L}))*[‘’'])`,
    String.raw`(?<double>[“”][^“”"]*[“”"])`,
    `(?<space>${ODD_SPACE})`,
    '(?<dash>[–−])',
  ].join('|'),
  'gimu',
);

export function mendTypography(script: string): Mending {
  const faults = new Set<string>();
  const text = script.replace(TYPOGRAPHY, (found, ...rest) => {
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
