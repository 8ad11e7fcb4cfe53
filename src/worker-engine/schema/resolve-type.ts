/**
 * From a type as written to a CqlType. A collection or user type that is not frozen keeps each element in a cell of
 * its own, and a cell cannot hold cells: so whatever stands inside another type must be frozen.
 */
import { CqlError, invalid, syntaxError } from '../../cql/errors';
import { didYouMean } from '../../cql/suggest';
import type { QualifiedName, TypeExpression } from '../../cql/syntax/ast';
import { quoteName, quoteString } from '../../cql/syntax/quoting';
import { parseJavaType } from '../../cql/types/java-names';
import { typeName } from '../../cql/types/names';
import { type CqlType, NATIVE, NATIVE_KINDS, type UserType, isMultiCell } from '../../cql/types/type';
import { named, namesOf } from './lookup';
import type { Keyspace } from './model';
import { freeze, isTooLarge, mapInnerTypes } from './nested-types';

// prettier-ignore
const SQL_TYPES: ReadonlyMap<string, string> = new Map(Object.entries({
  integer: 'int', string: 'text', char: 'text', clob: 'text', json: 'text', bool: 'boolean', datetime: 'timestamp',
  long: 'bigint', real: 'float', numeric: 'decimal', number: 'decimal', bytea: 'blob', binary: 'blob', serial: 'uuid',
}));

const CUSTOM_CLASS =
  /^(org\.apache\.cassandra\.db\.marshal\.)?(Empty|LexicalUUID|Date|Composite|DynamicComposite|LegacyTimeUUID)Type\b/;

export function resolveType(expression: TypeExpression, keyspace: Keyspace | undefined): CqlType {
  const type = resolve(expression, keyspace, false);
  if (isTooLarge(type)) throw typeTooLarge(expression);
  return type;
}

export const typeTooLarge = ({ span }: TypeExpression): CqlError =>
  invalid('With its user types written out, this type has more than 10,000 parts, or is over 200 deep.', { span });

function resolve(expression: TypeExpression, keyspace: Keyspace | undefined, frozen: boolean): CqlType {
  const element = (inner: TypeExpression, isSorted = false): CqlType =>
    checkElement(resolve(inner, keyspace, frozen), inner, isSorted);

  switch (expression.kind) {
    case 'native':
      return NATIVE[expression.name];
    case 'list':
      return { kind: 'list', element: element(expression.element), frozen };
    case 'set':
      return { kind: 'set', element: element(expression.element, true), frozen };
    case 'map':
      return { kind: 'map', key: element(expression.key, true), value: element(expression.value), frozen };
    case 'tuple':
      return {
        kind: 'tuple',
        elements: expression.elements.map((inner) => checkElement(resolve(inner, keyspace, true), inner, false)),
      };
    case 'vector':
      if (expression.dimension <= 0) throw invalid('A vector needs at least one dimension.', { span: expression.span });
      return {
        kind: 'vector',
        element: resolve(expression.element, keyspace, frozen),
        dimension: expression.dimension,
      };
    case 'frozen':
      return resolve(expression.inner, keyspace, true);
    case 'udt':
      return mapInnerTypes({ ...requireUserType(expression.name, keyspace), frozen }, freeze);
    case 'custom': {
      const type = typeOfClass(expression.className);
      if (!type)
        throw syntaxError(`There is no type class ${quoteString(expression.className)}.`, { span: expression.span });
      return frozen ? freeze(type) : type;
    }
  }
}

function typeOfClass(className: string): CqlType | undefined {
  if (className.trim() === '') return NATIVE.blob;
  try {
    const { type } = parseJavaType(className);
    return type.kind !== 'custom' || CUSTOM_CLASS.test(type.className) ? type : undefined;
  } catch (error) {
    if (error instanceof CqlError) return undefined;
    throw error;
  }
}

function checkElement(type: CqlType, { span }: TypeExpression, isSorted: boolean): CqlType {
  if (isMultiCell(type)) throw mustBeFrozen(type, 'inside a collection', { span });
  if (type.kind === 'counter') {
    throw invalid('A counter cannot be part of a collection or a tuple.', {
      span,
      hint: 'A counter needs a cell of its own. Make the element a clustering column, with the counter beside it.',
    });
  }
  if (isSorted && type.kind === 'duration') {
    throw invalid('A duration cannot be a set element or a map key.', {
      span,
      hint: 'These are stored sorted, and durations have no order: a month is neither more nor less than 30 days.',
    });
  }
  return type;
}

export function mustBeFrozen(type: CqlType, where: string, { span }: Pick<TypeExpression, 'span'>): CqlError {
  const text = `frozen<${typeName(type)}>`;
  return invalid(`Type ${typeName(type)} must be frozen ${where}.`, {
    span,
    hint: `Unless frozen, each of its parts is a cell of its own, and here it must be one value. Write ${text}.`,
    fix: { title: `Use ${text}`, span, text },
  });
}

function requireUserType({ keyspace: home, name, span }: QualifiedName, keyspace: Keyspace | undefined): UserType {
  if (home && keyspace && home.name !== keyspace.name) {
    throw invalid(`A type of keyspace ${quoteName(home.name)} cannot be used in ${quoteName(keyspace.name)}.`, {
      span,
      hint: `A user type belongs to one keyspace. Create ${quoteName(name.name)} in this one too.`,
    });
  }
  const types = keyspace?.types ?? [];
  const type = named(types, name.name);
  if (type) return type;
  const text = SQL_TYPES.get(name.name);
  throw invalid(
    `There is no type ${quoteName(name.name)}${keyspace ? ` in keyspace ${quoteName(keyspace.name)}` : ''}.`,
    text
      ? { span, hint: `The nearest CQL type is ${text}.`, fix: { title: `Use ${text}`, span, text } }
      : didYouMean(name, [...namesOf(types), ...NATIVE_KINDS]),
  );
}
