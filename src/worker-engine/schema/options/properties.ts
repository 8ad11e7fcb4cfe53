/** Reading the `name = value` pairs after WITH. As in Cassandra, a value of the wrong form is a syntax error. */
import { type CqlError, syntaxError } from '../../../cql/errors';
import { didYouMean } from '../../../cql/suggest';
import type { Property } from '../../../cql/syntax/ast';
import { quoteString } from '../../../cql/syntax/quoting';
import type { StringMap } from '../model';

/** Whether what Cassandra 5.0 no longer takes is refused, or passes with a warning. */
export interface Leniency {
  readonly strict: boolean;
  warn(message: string): void;
}

/** Throws `refusal` when strict; otherwise says that Cassandra would have, and what was done instead. */
export function tolerate(leniency: Leniency, refusal: CqlError, instead: string): void {
  if (leniency.strict) throw refusal;
  leniency.warn(`Cassandra 5.0 would refuse this statement. ${refusal.message} ${instead}`);
}

export const unknownProperty = ({ name }: Property, known: readonly string[]): CqlError =>
  syntaxError(`There is no option ${name.name}.`, didYouMean(name, known));

function wrongForm({ name, value, span }: Property, wanted: string): CqlError {
  const given = typeof value === 'string' ? quoteString(value) : 'a map';
  return syntaxError(`Option ${name.name} takes ${wanted}, not ${given}.`, { span });
}

export function textOf(property: Property): string {
  if (typeof property.value !== 'string') throw wrongForm(property, 'a single value');
  return property.value;
}

export function mapOf(property: Property): StringMap {
  if (typeof property.value === 'string') throw wrongForm(property, "a map such as {'name': 'value'}");
  return Object.fromEntries(property.value);
}

export function booleanOf(property: Property): boolean {
  const text = textOf(property);
  if (/^(1|true|yes)$/i.test(text)) return true;
  if (/^(0|false|no)$/i.test(text)) return false;
  throw wrongForm(property, 'true or false');
}

/** Undefined unless the text is a 32-bit integer. */
export const parseInteger = (text: string): number | undefined =>
  /^[+-]?\d+$/.test(text) && Number(text) === (Number(text) | 0) ? Number(text) | 0 : undefined;

/** As in Java, it may end in `d` or `f`. */
export const parseNumber = (text: string): number | undefined =>
  /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?[df]?$/i.test(text.trim()) ? Number.parseFloat(text) : undefined;

export function integerOf(property: Property): number {
  const value = parseInteger(textOf(property));
  if (value === undefined) throw wrongForm(property, 'a 32-bit integer');
  return value;
}

export function numberOf(property: Property): number {
  const value = parseNumber(textOf(property));
  if (value === undefined) throw wrongForm(property, 'a number');
  return value;
}

/** With its keys in order, so that equal maps are equal as JSON. */
export const sortedMap = (map: StringMap): StringMap =>
  Object.fromEntries(Object.entries(map).sort(([a], [b]) => (a < b ? -1 : 1)));
