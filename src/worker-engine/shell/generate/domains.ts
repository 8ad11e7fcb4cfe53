/** The values that GENERATE draws from, for any type. */
import type { Bytes } from '../../../cql/bytes';
import { comparatorFor } from '../../../cql/types/compare';
import { packCollection, packFields, packVector } from '../../../cql/types/composite';
import { isScalar, scalarKind } from '../../../cql/types/text';
import type { CollectionType, CqlType, VectorType } from '../../../cql/types/type';
import { invalid } from '../../../cql/errors';
import type { Random } from '../../host/random';
import { type Domain, scalarDomain, type Setting } from './scalars';

const MOST_ELEMENTS = 3;
/** A collection of values longer than this gets only one, or nested collections would grow without bound. */
const LONGEST_REPEATED = 500;

export const pickFrom = (domain: Domain, random: Random): Bytes =>
  domain.pick ? domain.pick(random) : domain.at(random.below(domain.typical));

/** The first part is a collection's elements or a map's keys. */
function collections(type: CollectionType, parts: readonly Domain[]): Domain {
  const [first] = parts;
  const entryBytes = parts.reduce((sum, { bytes }) => sum + bytes + 4, 0);
  const most = entryBytes > LONGEST_REPEATED ? 1 : MOST_ELEMENTS;
  const compare = comparatorFor(type.kind === 'map' ? type.key : type.element);
  function pick(random: Random): Bytes {
    const entries = Array.from({ length: 1 + random.below(most) }, () => parts.map((part) => pickFrom(part, random)));
    if (type.kind === 'list') return packCollection(type, entries.flat());
    entries.sort(([a], [b]) => compare(a, b));
    return packCollection(type, entries.filter(([key], at) => at === 0 || key !== entries[at - 1][0]).flat());
  }
  const at = (n: number): Bytes =>
    packCollection(
      type,
      parts.map((part) => part.at(n % part.size)),
    );
  return { at, pick, size: first.size, typical: first.typical, bytes: entryBytes * most };
}

function records(fields: readonly Domain[]): Domain {
  return {
    at: (n) => packFields(fields.map((field) => field.at(n % field.size))),
    pick: (random) => packFields(fields.map((field) => pickFrom(field, random))),
    size: Math.max(...fields.map(({ size }) => size)),
    typical: Math.max(...fields.map(({ typical }) => typical)),
    bytes: fields.reduce((sum, { bytes }) => sum + bytes + 4, 0),
  };
}

function vectors(type: VectorType, element: Domain): Domain {
  const filled = (item: (at: number) => Bytes): Bytes =>
    packVector(
      type,
      Array.from({ length: type.dimension }, (_, at) => item(at)),
    );
  return {
    ...element,
    at: (n) => filled((at) => element.at((n + at) % element.size)),
    pick: (random) => filled(() => pickFrom(element, random)),
    bytes: element.bytes * type.dimension,
  };
}

export function domainOf(type: CqlType, columnName: string, setting: Setting): Domain {
  const name = columnName.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase();
  const inner = (part: CqlType, partName = name): Domain => domainOf(part, partName, setting);
  if (type.kind === 'custom') throw invalid(`GENERATE cannot make values of the custom type of ${columnName}.`);
  if (isScalar(type)) return scalarDomain(scalarKind(type), name, setting);
  switch (type.kind) {
    case 'list':
    case 'set':
      return collections(type, [inner(type.element)]);
    case 'map':
      return collections(type, [inner(type.key, 'key'), inner(type.value)]);
    case 'tuple':
      return records(type.elements.map((element) => inner(element)));
    case 'udt':
      return records(type.fields.map((field) => inner(field.type, field.name)));
    case 'vector':
      return vectors(type, inner(type.element, 'vector'));
  }
}
