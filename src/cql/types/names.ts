import { quoteName, quoteString } from '../syntax/quoting';
import type { CqlType } from './type';

/** As DESCRIBE and `system_schema` spell it. A tuple is always frozen, and says so. */
export function typeName(type: CqlType): string {
  const name = bareTypeName(type);
  return type.kind === 'tuple' || ('frozen' in type && type.frozen) ? `frozen<${name}>` : name;
}

/** Without the outermost `frozen`. */
export function bareTypeName(type: CqlType): string {
  switch (type.kind) {
    case 'list':
    case 'set':
      return `${type.kind}<${typeName(type.element)}>`;
    case 'map':
      return `map<${typeName(type.key)}, ${typeName(type.value)}>`;
    case 'tuple':
      return `tuple<${type.elements.map(typeName).join(', ')}>`;
    case 'vector':
      return `vector<${typeName(type.element)}, ${type.dimension}>`;
    case 'udt':
      return quoteName(type.name);
    case 'custom':
      return quoteString(type.className);
    default:
      return type.kind;
  }
}
