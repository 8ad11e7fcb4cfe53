/** Literals that hold other values: `[a, b]`, `{a, b}`, `{k: v}`, `(a, b)` and `{field: v}`. */
import type { Bytes } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import type { BoundValue, ColumnSpec } from '../../../cql/requests';
import { didYouMean } from '../../../cql/suggest';
import type { Expression, Name } from '../../../cql/syntax/ast';
import { quoteName } from '../../../cql/syntax/quoting';
import { packSorted } from '../../../cql/types/compare';
import { fieldTypes, itemType, packFields, packVector } from '../../../cql/types/composite';
import { bareTypeName } from '../../../cql/types/names';
import {
  type CollectionType,
  type CqlType,
  isMultiCell,
  type UserType,
  type VectorType,
} from '../../../cql/types/type';
import { emptyIsNull } from '../../../cql/types/validate';
import { freeze } from '../../schema/nested-types';
import { type Fit, LOOSE, MISFIT, sameType, worstFit } from './type-fit';
import { type Argument, derive, misfit, type Operand, unsetInside } from './operand';
import { howToWrite } from './spelling-advice';
import { constantTerm } from './term';

/** Part of a receiver, under the name that Cassandra gives to a marker there: `value(l)`, `t[0]`, `u.a`. */
const part = (receiver: ColumnSpec, name: string, type: CqlType): ColumnSpec => ({ ...receiver, name, type });

/** A list or the values of a map may hold null only in a result, which is never stored. */
function packItems(type: CollectionType | VectorType, values: readonly BoundValue[], isResult: boolean): Bytes {
  if (values.includes(undefined)) throw unsetInside(`a ${type.kind}`);
  const mayBeNull = (n: number): boolean => isResult && (type.kind === 'list' || (type.kind === 'map' && n % 2 === 1));
  const isNull = (value: BoundValue): boolean =>
    value === null || (value === '' && type.kind === 'vector' && emptyIsNull(type.element));
  if (values.some((value, n) => isNull(value) && !mayBeNull(n))) {
    throw invalid(`A ${type.kind} cannot hold null.`, {
      hint: 'Null stands for no value at all. Leave the element out.',
    });
  }
  return type.kind === 'vector' ? packVector(type, values as Bytes[]) : packSorted(type, values as (Bytes | null)[]);
}

/** The one type that all the items suggest. */
function commonType(items: readonly Argument[]): CqlType | undefined {
  const types = items.flatMap((item) => item.likelyType() ?? []);
  return types.length > 0 && types.every((type) => sameType(type, types[0])) ? freeze(types[0]) : undefined;
}

export type Brackets = 'list' | 'set' | 'map';

export function collectionOf(kind: Brackets, first?: CqlType, second?: CqlType): CqlType | undefined {
  if (kind === 'map') return first && second && { kind, key: first, value: second, frozen: false };
  return first && { kind, element: first, frozen: false };
}

/** A map's items alternate key and value. Square brackets also make a vector, and `{}` an empty map. */
export function collectionOperand<Input>(
  node: Expression,
  kind: Brackets,
  items: Operand<Input>[],
  isResult = false,
): Operand<Input> {
  const alternative = kind === 'list' ? 'vector' : items.length === 0 ? 'map' : kind;
  const takes = (type: CqlType): type is CollectionType | VectorType => type.kind === kind || type.kind === alternative;
  return {
    node,
    likelyType() {
      // In a term, square brackets could as well be a vector.
      if (kind === 'list' && !isResult) return undefined;
      if (kind !== 'map') return collectionOf(kind, commonType(items));
      const [keys, values] = [0, 1].map((side) => commonType(items.filter((_, n) => n % 2 === side)));
      return collectionOf(kind, keys, values);
    },
    fit(type): Fit {
      if (!takes(type) || (type.kind === 'vector' && type.dimension !== items.length)) return MISFIT;
      return items.length === 0 ? LOOSE : worstFit(items.map((item, n) => item.fit(itemType(type, n))));
    },
    build(receiver) {
      const { type, name } = receiver;
      if (!takes(type)) throw misfit(node, `a ${kind}`, receiver, { hint: howToWrite(type) });
      if (type.kind === 'vector' && type.dimension !== items.length) {
        throw misfit(node, `of length ${items.length}`, receiver, { hint: 'Every vector in a column has one length.' });
      }
      const parts = items.map((item, n) => {
        const role = type.kind === 'map' && n % 2 === 0 ? 'key' : 'value';
        return item.build(part(receiver, `${role}(${name})`, itemType(type, n)));
      });
      return derive(node, parts, (values) => packItems(type, values, isResult));
    },
  };
}

function packWhole(values: readonly BoundValue[], type: CqlType): Bytes {
  // Where each field is a cell, an unset field is one that is not written.
  if (values.includes(undefined) && !isMultiCell(type)) throw unsetInside(`a value of type ${bareTypeName(type)}`);
  return packFields(values.map((value) => value ?? null));
}

/** With one item, and for anything but a tuple, these are plain parentheses. */
export function tupleOperand<Input>(node: Expression, items: Operand<Input>[], isResult = false): Operand<Input> {
  const lone = items.length === 1 ? items[0] : undefined;
  return {
    node,
    likelyType() {
      if (lone || !isResult) return undefined;
      const elements = items.flatMap((item) => item.likelyType() ?? []).map(freeze);
      return elements.length === items.length ? { kind: 'tuple', elements } : undefined;
    },
    fit(type): Fit {
      if (type.kind !== 'tuple' && type.kind !== 'udt') return lone?.fit(type) ?? MISFIT;
      const types = fieldTypes(type);
      return items.every((item, n) => n < types.length && item.fit(types[n]) !== MISFIT) ? LOOSE : MISFIT;
    },
    build(receiver) {
      const { type, name } = receiver;
      if ((type.kind !== 'tuple' && type.kind !== 'udt') || (isMultiCell(type) && !isResult)) {
        if (lone) return lone.build(receiver);
        throw misfit(node, 'a tuple', receiver, { hint: howToWrite(type) });
      }
      const types = fieldTypes(type);
      if (items.length > types.length) throw misfit(node, `a tuple of ${items.length}`, receiver);
      const parts = items.map((item, n) => item.build(part(receiver, `${name}[${n}]`, types[n])));
      return derive(node, parts, (values) => packWhole(values, type));
    },
  };
}

export function requireField(type: UserType, name: Name): number {
  const names = type.fields.map((field) => field.name);
  if (names.includes(name.name)) return names.indexOf(name.name);
  throw invalid(`The type ${bareTypeName(type)} has no field ${quoteName(name.name)}.`, didYouMean(name, names));
}

export function userTypeOperand<Input>(node: Expression, fields: (readonly [Name, Operand<Input>])[]): Operand<Input> {
  return {
    node,
    likelyType: () => undefined,
    fit(type): Fit {
      if (type.kind !== 'udt') return MISFIT;
      const fits = ([{ name }, value]: (typeof fields)[number]): boolean =>
        type.fields.some((field) => field.name === name && value.fit(field.type) !== MISFIT);
      return fields.every(fits) ? LOOSE : MISFIT;
    },
    build(receiver) {
      const { type } = receiver;
      if (type.kind !== 'udt') throw misfit(node, 'a value of a user type', receiver, { hint: howToWrite(type) });
      const given = new Map(fields.map(([name, value]) => [requireField(type, name), value]));
      const parts = type.fields.map(
        (field, n) =>
          given.get(n)?.build(part(receiver, `${receiver.name}.${field.name}`, field.type)) ?? constantTerm(null),
      );
      return derive(node, parts, (values) => packWhole(values, type));
    },
  };
}
