/**
 * A claim is one line, such as `rows: ada, 1; bob, 2` or `tombstones: > 1000`, that is true or false of a statement's
 * answer. Lessons name measures, never trace events, so that the trace can change and old lessons still run.
 */
import { closestName } from '../../../cql/suggest';
import type { TraceEvent } from '../../../worker-engine/trace/trace';
import type { ResultPage } from '../../panels/kit/contract';
import { valueText } from '../../results/sheet';

export type Observed = Pick<ResultPage, 'result' | 'error' | 'warnings' | 'trace'>;

export interface Claim {
  readonly subject: string;
  readonly wanted: string;
  readonly isNegated: boolean;
}

type Measure = (observed: Observed) => number;

const sumOf =
  <Type extends TraceEvent['type']>(type: Type, amount: (event: TraceEvent & { type: Type }) => number): Measure =>
  ({ trace }) =>
    (trace?.events ?? [])
      .filter((event): event is TraceEvent & { type: Type } => event.type === type)
      .reduce((sum, event) => sum + amount(event), 0);

const filesRead: Measure = ({ trace }) =>
  new Set(
    trace?.events.flatMap((event) =>
      event.type === 'sstable-rows' || event.type === 'sstable-scan' ? `${event.node} ${event.file}` : [],
    ),
  ).size;

const MEASURES = new Map<string, Measure>([
  ['count', ({ result }) => (result?.kind === 'rows' ? result.rows.length : NaN)],
  ['partitions read', sumOf('page-closed', ({ counts }) => counts.partitions)],
  ['rows read', sumOf('page-closed', ({ counts }) => counts.rowsRead)],
  ['tombstones', sumOf('page-closed', ({ counts }) => counts.tombstones)],
  ['sstables read', filesRead],
  ['index entries', sumOf('sstable-lookup', ({ search }) => search?.entriesScanned ?? 0)],
  ['indexes used', sumOf('index-lookup', () => 1)],
  ['sstables merged', sumOf('compaction', ({ inputs }) => inputs.length)],
  ['sstables dropped', sumOf('compaction', ({ expired }) => expired.length)],
  ['tombstones purged', sumOf('compaction', ({ purged }) => purged)],
  ['replicas required', sumOf('replicas-chosen', ({ required }) => required)],
  ['hints stored', sumOf('hint', ({ outcome }) => Number(outcome === 'stored'))],
  ['hints delivered', sumOf('hints-replayed', ({ delivered }) => delivered)],
  ['stale replicas', sumOf('digest-mismatch', ({ stale }) => stale.length)],
]);

function rowsOf({ result }: Observed): string {
  if (result?.kind !== 'rows') return 'no result';
  const cells = result.rows.map((row) =>
    row.map((value, at) => (value === null ? 'null' : valueText(result.columns[at].type, value))),
  );
  return cells.length === 0 ? 'none' : cells.map((row) => row.join(', ')).join('; ');
}

/** `rows` must match whole. For the others it is enough to contain what is wanted. */
const TEXTS = new Map<string, (observed: Observed) => string | undefined>([
  ['rows', rowsOf],
  ['output', (observed) => (observed.result?.kind === 'text' ? observed.result.text : rowsOf(observed))],
  ['error', ({ error }) => error?.message],
  ['warning', ({ warnings }) => warnings.join(' ') || undefined],
]);

/** About the learner's way to a result, which the database may not remember: a DELETE and a TTL both leave no row. */
export const RAN = 'ran';

const AMOUNT = /^(<=|>=|<|>|)\s*(\d+)$/;
const LONGEST_QUOTE = 160;

export function parseClaim(line: string): Claim {
  const [, not, name, wanted = ''] = /^(not\s+)?([^:]*)(?::(.*))?$/is.exec(line.trim()) ?? [];
  const claim = { subject: name.trim().toLowerCase(), wanted: wanted.trim(), isNegated: not !== undefined };
  const { subject } = claim;
  const known = [...TEXTS.keys(), ...MEASURES.keys(), RAN];
  if (!known.includes(subject)) {
    const closest = closestName(subject, known);
    const advice = closest ? `Did you mean "${closest}"?` : `A claim is about one of: ${known.join(', ')}.`;
    throw new Error(`"${subject}" is nothing that a lesson can expect. ${advice}`);
  }
  if (MEASURES.has(subject) && !AMOUNT.test(claim.wanted))
    throw new Error(`"${subject}" takes a whole number, as in "${subject}: 3" or "${subject}: < 10".`);
  return claim;
}

function isAmount(found: number, wanted: string): boolean {
  const [, sign, digits] = AMOUNT.exec(wanted) ?? [];
  const bound = Number(digits);
  if (found === bound) return sign === '' || sign.endsWith('=');
  return found < bound ? sign.startsWith('<') : found > bound && sign.startsWith('>');
}

const withoutSpaces = (text: string): string => text.replace(/\s+/g, '');

function isText(found: string | undefined, { subject, wanted }: Claim): boolean {
  if (found === undefined) return false;
  const [whole, part] = [found, wanted].map(withoutSpaces);
  return subject === 'rows' ? whole === part : whole.includes(part);
}

/** `ran: A; B` holds if a statement contains A, and the last that does is followed by one that contains B. */
export function objectionToHistory({ wanted, isNegated }: Claim, statements: readonly string[]): string | undefined {
  const plain = (text: string): string => withoutSpaces(text).toLowerCase();
  const texts = statements.map(plain);
  const [first, ...rest] = wanted.split(';').map(plain);
  let at = texts.findLastIndex((text) => text.includes(first));
  for (const part of rest) if (at >= 0) at = texts.findIndex((text, later) => later > at && text.includes(part));
  return at >= 0 === isNegated ? `Expected you ${isNegated ? 'not ' : ''}to run: ${wanted}.` : undefined;
}

export const expectsError = ({ subject, isNegated }: Claim): boolean => subject === 'error' && !isNegated;

/** Undefined when the claim holds. */
export function objectionTo(claim: Claim, observed: Observed): string | undefined {
  const { subject, wanted, isNegated } = claim;
  if (observed.error && subject !== 'error') return `It failed: ${observed.error.message}`;
  const found = (MEASURES.get(subject) ?? TEXTS.get(subject))?.(observed);
  const holds = typeof found === 'number' ? isAmount(found, wanted) : isText(found, claim);
  if (holds !== isNegated) return undefined;
  const text = found === undefined || Number.isNaN(found) ? 'none' : String(found);
  const quoted = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `Expected ${isNegated ? 'not ' : ''}${subject}${wanted && `: ${wanted}`}. Found: ${quoted}.`;
}
