/** What to tell someone whose literal is not of the column's type. */
import type { ErrorContext } from '../../../cql/errors';
import type { Constant } from '../../../cql/syntax/ast';
import { quoteName, quoteString } from '../../../cql/syntax/quoting';
import { isScalar, parseText, scalarKind } from '../../../cql/types/text';
import type { CqlType, NativeKind } from '../../../cql/types/type';

// prettier-ignore
const EXAMPLES: Record<NativeKind, string> = {
  ascii: "'abc'", text: "'abc'", blob: '0xcafe', boolean: 'true', inet: "'10.0.0.1'",
  tinyint: '42', smallint: '42', int: '42', bigint: '42', counter: '42', varint: '42',
  float: '1.5', double: '1.5', decimal: '1.50',
  date: "'2024-01-31'", time: "'08:30:00'", timestamp: "'2024-01-31 08:30:00Z'", duration: '1h30m',
  uuid: '123e4567-e89b-42d3-a456-426614174000', timeuuid: '50554d6e-29bb-11e5-b345-feff819cdc9f',
};

const MAKERS: Partial<Record<CqlType['kind'], string>> = {
  uuid: ' uuid() makes a new one.',
  timeuuid: ' now() makes a new one.',
  blob: " text_as_blob('abc') gives the bytes of a text.",
};

function example(type: CqlType): string {
  if (isScalar(type)) return EXAMPLES[scalarKind(type)];
  switch (type.kind) {
    case 'list':
      return `[${example(type.element)}]`;
    case 'vector':
      return `[${example(type.element)}${type.dimension > 1 ? ', ...' : ''}]`;
    case 'set':
      return `{${example(type.element)}}`;
    case 'map':
      return `{${example(type.key)}: ${example(type.value)}}`;
    case 'tuple':
      return `(${type.elements.map(example).join(', ')})`;
    case 'udt':
      return `{${type.fields.map((field) => `${quoteName(field.name)}: ${example(field.type)}`).join(', ')}}`;
  }
}

export const howToWrite = (type: CqlType): string =>
  'A value is stored as the bytes of its type, and CQL converts nothing on the way. ' +
  `Write one like ${example(type)}.${MAKERS[type.kind] ?? ''}`;

/** The same value with its quotes added or taken away, if that would do. */
function requoted(node: Constant, type: CqlType): string | undefined {
  if (!isScalar(type) || node.text === '' || (type.kind === 'blob' && !/^0x/i.test(node.text))) return undefined;
  try {
    parseText(type, node.text);
  } catch {
    return undefined;
  }
  if (example(type).startsWith("'")) return quoteString(node.text);
  return node.form === 'string' && /^-?\w[\w.-]*$/.test(node.text) ? node.text : undefined;
}

export function constantAdvice(node: Constant, type: CqlType): ErrorContext {
  const text = requoted(node, type);
  if (text === undefined) return { hint: howToWrite(type) };
  const title = text.startsWith("'") ? 'Put it in single quotes' : 'Remove the quotes';
  return { hint: `${title}. ${howToWrite(type)}`, fix: { title, span: node.span, text } };
}
