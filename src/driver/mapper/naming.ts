import { invalid } from '../../cql/errors';

const snake = (name: string): string => name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, '_');

const CONVENTIONS = {
  snake_case: (name: string): string => snake(name).toLowerCase(),
  lowercase: (name: string): string => name.toLowerCase(),
  exact: (name: string): string => name,
  camelCase: (name: string): string => name.charAt(0).toLowerCase() + name.slice(1),
  PascalCase: (name: string): string => name.charAt(0).toUpperCase() + name.slice(1),
  UPPER_SNAKE_CASE: (name: string): string => snake(name).toUpperCase(),
  UPPERCASE: (name: string): string => name.toUpperCase(),
};

/** From the name of an entity or a property to the exact name in CQL. The mapper adds any quotes. */
export type Naming = keyof typeof CONVENTIONS | ((name: string) => string);

export function namerFor(naming: Naming = 'snake_case'): (name: string) => string {
  if (typeof naming === 'function') return naming;
  if (Object.hasOwn(CONVENTIONS, naming)) return CONVENTIONS[naming];
  throw invalid(`${naming} is not one of the naming conventions ${Object.keys(CONVENTIONS).join(', ')}.`);
}
