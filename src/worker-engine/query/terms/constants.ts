/** Constants. How one is written decides which types may receive it, and the receiver decides its bytes. */
import { type Bytes, isAscii } from '../../../cql/bytes';
import { CqlError, invalid, syntaxError } from '../../../cql/errors';
import type { ColumnSpec } from '../../../cql/requests';
import type { Constant, ConstantForm } from '../../../cql/syntax/ast';
import { packFields } from '../../../cql/types/composite';
import { compareDecimals, Decimal } from '../../../cql/types/decimal';
import { fitsInteger } from '../../../cql/types/integers';
import { bareTypeName } from '../../../cql/types/names';
import { isScalar, parseText } from '../../../cql/types/text';
import { type CqlType, NATIVE, type NativeKind } from '../../../cql/types/type';
import { acceptValue } from '../../../cql/types/validate';
import { EXACT, type Fit, LOOSE, MISFIT } from './type-fit';
import { misfit, type Operand, shown } from './operand';
import { constantAdvice, howToWrite } from './spelling-advice';
import { constantTerm } from './term';

// prettier-ignore
const FORMS: Record<ConstantForm, { readonly called: string; readonly fits: readonly CqlType['kind'][] }> = {
  string: { called: 'a string', fits: ['text', 'ascii', 'inet', 'date', 'time', 'timestamp'] },
  integer: {
    called: 'a whole number',
    fits: ['int', 'bigint', 'double', 'float', 'counter', 'date', 'decimal', 'duration', 'smallint', 'time', 'timestamp', 'tinyint', 'varint'],
  },
  float: { called: 'a fractional number', fits: ['double', 'float', 'decimal'] },
  boolean: { called: 'a boolean', fits: ['boolean'] },
  duration: { called: 'a duration', fits: ['duration'] },
  uuid: { called: 'a uuid', fits: ['uuid', 'timeuuid'] },
  hex: { called: 'a blob', fits: ['blob'] },
};

const MAX_BIGINT_SPELLING = 40;

const mayReceive = (type: CqlType, node: Constant): boolean =>
  FORMS[node.form].fits.includes(type.kind) || type.kind === 'custom';

export const formsReceivedBy = (type: CqlType): ConstantForm[] =>
  (Object.keys(FORMS) as ConstantForm[]).filter((form) => FORMS[form].fits.includes(type.kind));

const overflows = (text: string): boolean => !Number.isFinite(Number(text)) && /\d/.test(text);

/** The smallest of the usual types that holds it exactly. */
function likelyKind({ form, text }: Constant): NativeKind {
  switch (form) {
    case 'string':
      return isAscii(text) ? 'ascii' : 'text';
    case 'integer':
      if (text.length > MAX_BIGINT_SPELLING) return 'varint';
      return (['int', 'bigint'] as const).find((kind) => fitsInteger(kind, BigInt(text))) ?? 'varint';
    case 'float':
      if (!Number.isFinite(Number(text))) return /\d/.test(text) ? 'decimal' : 'double';
      return compareDecimals(Decimal.parse(text), Decimal.parse(String(Number(text)))) === 0 ? 'double' : 'decimal';
    case 'uuid':
      return text[14] === '1' ? 'timeuuid' : 'uuid';
    default:
      return form === 'hex' ? 'blob' : form;
  }
}

/**
 * Two accidents of Cassandra's: a tinyint or a tuple may be written as its bytes, and a tuple as one constant with
 * colons between its fields, as in '1:abc'.
 */
function oddSpelling({ form, text }: Constant, type: CqlType): Bytes | undefined {
  if (form === 'hex' && (type.kind === 'tinyint' || type.kind === 'tuple')) {
    return acceptValue(type, parseText(NATIVE.blob, text));
  }
  const fields = text.split(/(?<!\\):/);
  if (type.kind !== 'tuple' || fields.length > type.elements.length) return undefined;
  const unescaped = (field: string): string => field.replace(/\\([:@])/g, '$1');
  return packFields(fields.map((field, n) => (field === '@' ? null : parseText(type.elements[n], unescaped(field)))));
}

export function constantValue(node: Constant, receiver: ColumnSpec): Bytes {
  const { type, name } = receiver;
  if (node.form === 'float' && (type.kind === 'double' || type.kind === 'float') && overflows(node.text)) {
    throw syntaxError(`${shown(node)} is too large for a ${type.kind}. Write Infinity, or use a decimal.`, {
      span: node.span,
    });
  }
  try {
    const bytes = mayReceive(type, node) ? parseText(type, node.text) : oddSpelling(node, type);
    if (bytes !== undefined) return bytes;
  } catch (error) {
    if (!(error instanceof CqlError)) throw error;
    const message = `${name} is of type ${bareTypeName(type)}, and cannot hold ${shown(node)}. ${error.message}`;
    throw invalid(message, { span: node.span, hint: isScalar(type) ? undefined : howToWrite(type) });
  }
  throw misfit(node, FORMS[node.form].called, receiver, constantAdvice(node, type));
}

export function constantOperand(node: Constant): Operand<unknown> {
  const likely = NATIVE[likelyKind(node)];
  return {
    node,
    likelyType: () => likely,
    fit: (type): Fit => (type.kind === likely.kind ? EXACT : mayReceive(type, node) ? LOOSE : MISFIT),
    build: (receiver) => constantTerm(constantValue(node, receiver)),
  };
}

/** Cassandra reads the string 'now' as the current time, where a timestamp is wanted. */
export const meansNow = (node: Constant, type: CqlType): boolean =>
  type.kind === 'timestamp' && node.form === 'string' && node.text.toLowerCase() === 'now';
