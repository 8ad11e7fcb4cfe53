import { invalid } from '../../cql/errors';
import type { Expression } from '../../cql/syntax/ast';
import { parseExpression } from '../../cql/syntax/parser';
import { printExpression } from '../../cql/syntax/print';
import { decoderFor, encoderFor } from '../../cql/types/codec';
import { bareTypeName } from '../../cql/types/names';
import type { CqlType } from '../../cql/types/type';
import { constantValue } from '../../worker-engine/query/terms/constants';
import { named } from '../../worker-engine/schema/lookup';

function plainOf(type: CqlType, node: Expression): unknown {
  const { span } = node;
  if (node.kind === 'null') return null;
  if (node.kind === 'constant') {
    return decoderFor(type)(constantValue(node, { keyspace: '', table: '', name: 'The value', type }));
  }
  if (node.kind === 'set' && node.elements.length === 0 && (type.kind === 'map' || type.kind === 'udt')) return {};
  if (node.kind === 'map' && type.kind === 'map') {
    return new Map(node.entries.map(([key, value]) => [plainOf(type.key, key), plainOf(type.value, value)]));
  }
  if (node.kind === 'tuple' && type.kind === 'tuple' && node.elements.length <= type.elements.length) {
    return node.elements.map((element, n) => plainOf(type.elements[n], element));
  }
  if (node.kind === 'udt' && type.kind === 'udt') {
    return Object.fromEntries(
      node.fields.map(([{ name }, value]) => {
        const field = named(type.fields, name);
        if (!field) throw invalid(`The type ${bareTypeName(type)} has no field ${name}.`, { span });
        return [name, plainOf(field.type, value)];
      }),
    );
  }
  if ('element' in type && 'elements' in node && node.kind === (type.kind === 'set' ? 'set' : 'list')) {
    return node.elements.map((element) => plainOf(type.element, element));
  }
  throw invalid(`${printExpression(node)} is not a literal of the type ${bareTypeName(type)}.`, { span });
}

/** The plain value of a CQL literal, as it would be read back: sets in order, and every field of a user type there. */
export function parseLiteral(type: CqlType, literal: string): unknown {
  const plain = plainOf(type, parseExpression(literal));
  return plain === null ? null : decoderFor(type)(encoderFor(type)(plain));
}
