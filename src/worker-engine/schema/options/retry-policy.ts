import { configurationError } from '../../../cql/errors';
import type { Property } from '../../../cql/syntax/ast';
import { quoteString } from '../../../cql/syntax/quoting';
import { parseNumber, textOf } from './properties';

function percentile(text: string): string | undefined {
  const value = parseNumber(/^([\d.]+)p(ercentile)?$/i.exec(text)?.[1] ?? '');
  return value !== undefined && value > 0 && value < 100 ? `${Number(value.toFixed(4))}p` : undefined;
}

function delay(text: string): string | undefined {
  const value = parseNumber(/^([\d.]+)ms$/i.exec(text)?.[1] ?? '');
  return value === undefined ? undefined : `${Math.trunc(value)}ms`;
}

function hybrid(text: string): string | undefined {
  const [, choice, a = '', b = ''] = /^(min|max)\(([\w.]+)\s*,\s*([\w.]+)\)$/i.exec(text) ?? [];
  const parts = [percentile(a) ?? percentile(b), delay(a) ?? delay(b)];
  return parts.includes(undefined) ? undefined : `${choice.toUpperCase()}(${parts.join(',')})`;
}

/** When a coordinator that is kept waiting asks one more replica: `speculative_retry`, `additional_write_policy`. */
export function readRetryPolicy(property: Property): string {
  const text = textOf(property);
  if (/^always$/i.test(text)) return 'ALWAYS';
  if (/^(never|none)$/i.test(text)) return 'NEVER';
  const policy = percentile(text) ?? delay(text) ?? hybrid(text);
  if (policy) return policy;
  throw configurationError(`${quoteString(text)} is no value for ${property.name.name}.`, {
    hint: "Use 'ALWAYS', 'NEVER', a percentile below 100 ('99p'), a delay ('50ms'), or both: 'MIN(99p,50ms)'.",
  });
}
