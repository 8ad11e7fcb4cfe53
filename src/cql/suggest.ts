import type { ErrorContext } from './errors';
import type { Name } from './syntax/ast';
import { quoteName } from './syntax/quoting';

const LONGEST_COMPARED = 128;

/** Insertions, deletions, replacements and swaps of neighbours each count as one. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, at) => at);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

/** The candidate that `wanted` is most likely a slip for, if any is near enough. Case is ignored. */
export function closestName(wanted: string, candidates: Iterable<string>): string | undefined {
  if (wanted.length > LONGEST_COMPARED) return undefined;
  let closest: string | undefined;
  let toBeat = Math.min(3, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) >= toBeat) continue;
    const distance = editDistance(wanted.toLowerCase(), candidate.toLowerCase());
    if (distance < toBeat) [closest, toBeat] = [candidate, distance];
  }
  return closest;
}

/** Where an unknown name stands and, when a candidate is near, a hint and a fix. */
export function didYouMean(name: Name, candidates: Iterable<string>): ErrorContext {
  const closest = closestName(name.name, candidates);
  if (closest === undefined) return { span: name.span };
  const text = quoteName(closest);
  const onlyCase = closest.toLowerCase() === name.name.toLowerCase();
  const why = onlyCase ? ' A name is read in lower case unless it is in double quotes.' : '';
  return {
    span: name.span,
    hint: `Did you mean ${text}?${why}`,
    fix: { title: `Change to ${text}`, span: name.span, text },
  };
}
