import { configurationError, syntaxError } from '../../../cql/errors';
import type { Property } from '../../../cql/syntax/ast';
import { quoteString } from '../../../cql/syntax/quoting';
import type { StringMap } from '../model';
import { type Leniency, mapOf, parseInteger, tolerate } from './properties';

/** Cassandra 2.0 took one of four words, and 2.1 took JSON in a string. */
function fromOldSpelling(text: string): StringMap | undefined {
  const word = text.toUpperCase();
  if (['ALL', 'KEYS_ONLY', 'ROWS_ONLY', 'NONE'].includes(word)) {
    const caches = (only: string): string => (word === 'ALL' || word === only ? 'ALL' : 'NONE');
    return { keys: caches('KEYS_ONLY'), rows_per_partition: caches('ROWS_ONLY') };
  }
  const pairs = [...text.matchAll(/"(\w+)"\s*:\s*"?(\w+)/g)].map(([, name, value]) => [name, value]);
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}

export function readCaching(property: Property, leniency: Leniency): StringMap {
  const old = typeof property.value === 'string' ? fromOldSpelling(property.value) : undefined;
  if (!old) return normalize(mapOf(property));
  const text = `caching = {${Object.entries(old)
    .map((pair) => pair.map(quoteString).join(': '))
    .join(', ')}}`;
  const fix = { title: 'Write it as a map', span: property.span, text };
  tolerate(leniency, syntaxError('Option caching now takes a map.', { fix }), `It was read as ${text}.`);
  return normalize(old);
}

function normalize({ keys = 'NONE', rows_per_partition: rows = 'NONE', ...others }: StringMap): StringMap {
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    throw configurationError(`caching takes 'keys' and 'rows_per_partition', not ${quoteString(unknown)}.`);
  }
  const isWord = (text: string): boolean => /^(all|none)$/i.test(text);
  if (!isWord(keys)) throw configurationError(`In caching, 'keys' is 'ALL' or 'NONE', not ${quoteString(keys)}.`);
  const count = /^\d+$/.test(rows) ? parseInteger(rows) : undefined;
  if (count === undefined && !isWord(rows)) {
    throw configurationError(`In caching, 'rows_per_partition' is 'ALL', 'NONE' or a count, not ${quoteString(rows)}.`);
  }
  const spelling = count === 0 ? 'NONE' : count === 0x7fffffff ? 'ALL' : String(count ?? rows.toUpperCase());
  return { keys: keys.toUpperCase(), rows_per_partition: spelling };
}
