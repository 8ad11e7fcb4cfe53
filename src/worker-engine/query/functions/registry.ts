/** Every function by name. All live in the keyspace `system`. */
import { invalid } from '../../../cql/errors';
import { didYouMean } from '../../../cql/suggest';
import type { QualifiedName } from '../../../cql/syntax/ast';
import type { PrepareContext } from '../statement';
import { AGGREGATES } from './aggregates';
import { OPERATORS } from './arithmetic';
import { CASTS } from './casts';
import { COLLECTION_FUNCTIONS } from './collections';
import { CONVERSIONS } from './conversions';
import type { Family } from './function';
import { MASKING_FUNCTIONS } from './masking';
import { MATH_FUNCTIONS } from './math';
import { SIMILARITY_FUNCTIONS } from './similarity';
import { TIME_FUNCTIONS } from './time';

/** Before 5.0 these were written in camel case, which an unquoted name loses: `toDate` is `todate`. */
const withOldSpellings = (families: Record<string, Family>): [string, Family][] =>
  Object.entries(families).flatMap(([name, family]) =>
    [name, name.replaceAll('_', '')].map((it): [string, Family] => [it, family]),
  );

/** The casts kept their capitals, so their old names need quotes: `"castAsInt"`. */
const camelCase = (name: string): string => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

const FAMILIES: ReadonlyMap<string, Family> = new Map([
  ...withOldSpellings({ ...TIME_FUNCTIONS, ...CONVERSIONS }),
  ...Object.entries(CASTS).map(([name, family]): [string, Family] => [camelCase(name), family]),
  ...Object.entries({
    ...AGGREGATES,
    ...OPERATORS,
    ...CASTS,
    ...COLLECTION_FUNCTIONS,
    ...MASKING_FUNCTIONS,
    ...MATH_FUNCTIONS,
    ...SIMILARITY_FUNCTIONS,
  }),
]);

const REMOVED: ReadonlyMap<string, string> = new Map([
  ['dateof', 'to_timestamp'],
  ['unixtimestampof', 'to_unix_timestamp'],
]);

export const familyNamed = (name: string): Family | undefined => FAMILIES.get(REMOVED.get(name) ?? name);

/** Throws unless there is such a function. */
export function functionName({ keyspace, name, span }: QualifiedName, context: PrepareContext): string {
  if (keyspace && keyspace.name !== 'system') {
    throw invalid(`Keyspace ${keyspace.name} has no function ${name.name}.`, {
      span,
      hint: 'The built-in functions are in the keyspace system, and need no keyspace before their name.',
    });
  }
  if (FAMILIES.has(name.name)) return name.name;
  const text = REMOVED.get(name.name);
  if (!text) throw invalid(`There is no function ${name.name}.`, didYouMean(name, FAMILIES.keys()));
  const removed = `Cassandra 5.0 no longer has the function ${name.name}`;
  if (context.database.strict) throw invalid(`${removed}.`, { span, fix: { title: `Use ${text}`, span, text } });
  context.warn(`${removed}; ${text} was used in its place.`);
  return name.name;
}
