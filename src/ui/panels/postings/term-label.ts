import { clip } from '../../design/numbers';

/** Characters kept before the first one that differs. */
const LEAD_IN = 3;

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Sorted terms begin like their neighbours, so one that is too long loses its start if that is all that would show. */
export function fitTerm(term: string, neighbours: readonly string[], room: number): string {
  const shared = Math.max(0, ...neighbours.filter((other) => other !== term).map((other) => sharedLength(term, other)));
  if (term.length <= room || shared < room - 1) return clip(term, room);
  const from = Math.min(shared - Math.min(LEAD_IN, Math.max(0, room - 3)), term.length - room + 1);
  return clip(`…${term.slice(from).replace(/^[\udc00-\udfff]/, '')}`, room);
}
