/** Values as cqlsh spells them in a CSV file, except that none loses a digit or gains a backslash. */
import { type Bytes, toDouble, toFloat, toInt64 } from '../../../cql/bytes';
import { quoteString } from '../../../cql/syntax/quoting';
import { formatWith } from '../../../cql/types/format';
import { formatInet } from '../../../cql/types/inet';
import { formatText, isScalar, scalarKind } from '../../../cql/types/text';
import { formatTimestamp } from '../../../cql/types/timestamp';
import { type CqlType, NATIVE, type NativeKind } from '../../../cql/types/type';
import { isNumeric } from './conventions';
import { dateWriter } from './date-format';
import { writeNumber } from './numbers';
import { type CopyOptions, decimalMarkOf } from './options';

const QUOTED: readonly NativeKind[] = ['ascii', 'text', 'inet', 'timestamp'];

function floatText(kind: 'float' | 'double', bytes: Bytes, precision: number | undefined): string {
  const value = kind === 'float' ? toFloat(bytes) : toDouble(bytes);
  if (Object.is(value, -0)) return '-0';
  return String(Number(precision === undefined ? formatText(NATIVE[kind], bytes) : value.toFixed(precision)));
}

export function fieldWriter(options: CopyOptions): (type: CqlType, bytes: Bytes) => string {
  const [yes, no] = options.boolstyle ?? ['True', 'False'];
  const formatted = options.datetimeformat === undefined ? undefined : dateWriter(options.datetimeformat);

  function scalar(kind: NativeKind, bytes: Bytes): string {
    if (bytes === '') return formatText(NATIVE[kind], bytes);
    switch (kind) {
      case 'boolean':
        return bytes === '\0' ? no : yes;
      case 'float':
        return floatText(kind, bytes, options.floatprecision);
      case 'double':
        return floatText(kind, bytes, options.doubleprecision);
      case 'inet':
        return formatInet(bytes);
      case 'timestamp':
        return formatted?.(toInt64(bytes)) ?? `${formatTimestamp(toInt64(bytes), ' ')}+0000`;
      default:
        return formatText(NATIVE[kind], bytes);
    }
  }

  const nested = {
    scalar: (kind: NativeKind, bytes: Bytes): string =>
      QUOTED.includes(kind) ? quoteString(scalar(kind, bytes)) : scalar(kind, bytes),
    fieldName: (name: string): string => (/^\w+$/.test(name) ? name : quoteString(name)),
    nullItem: 'null',
  };
  return (type, bytes) => {
    if (!isScalar(type)) return formatWith(type, bytes, nested);
    const text = scalar(scalarKind(type), bytes);
    return isNumeric(type) ? writeNumber(text, decimalMarkOf(options), options.thousandssep) : text;
  };
}
