/** `CAST(x AS type)`, as one function for each target type. */
import { type Bytes, toInt64 } from '../../../cql/bytes';
import { formatText } from '../../../cql/types/text';
import { formatTimestamp } from '../../../cql/types/timestamp';
import { NATIVE, type NativeKind } from '../../../cql/types/type';
import { type Family, fixed, strict } from './function';
import { convertNumber, NUMBER_KINDS, type NumberKind } from './numbers';
import { timeConversions } from './time';

// prettier-ignore
const PRINTABLE: readonly NativeKind[] = [
  ...NUMBER_KINDS, 'inet', 'boolean', 'timeuuid', 'timestamp', 'date', 'time', 'uuid',
];

const spell = (kind: NativeKind, bytes: Bytes): string =>
  kind === 'timestamp' ? `${formatTimestamp(toInt64(bytes), 'T', true)}Z` : formatText(NATIVE[kind], bytes);

const toNumber = (to: NumberKind): Family =>
  fixed(() =>
    NUMBER_KINDS.filter((from) => from !== to).map((from) => strict([from], to, (it) => convertNumber(from, to, it))),
  );

const toString = (to: 'ascii' | 'text', sources: readonly NativeKind[]): Family =>
  fixed(() => sources.map((from) => strict([from], to, (it) => spell(from, it))));

export const CASTS: Record<string, Family> = {
  ...Object.fromEntries(NUMBER_KINDS.filter((to) => to !== 'counter').map((to) => [`cast_as_${to}`, toNumber(to)])),
  cast_as_ascii: toString('ascii', PRINTABLE),
  cast_as_text: toString('text', [...PRINTABLE, 'ascii']),
  cast_as_date: fixed(() => timeConversions(['timeuuid', 'timestamp'], 'date')),
  cast_as_timestamp: fixed(() => timeConversions(['timeuuid', 'date'], 'timestamp')),
};
