/** Numbers as people write them: 1,234.5 and 1.234,5 and 1 234,5. Only 1,234 and 1.234 could be either. */
import { isAscii } from '../../../cql/bytes';

export type DecimalMark = '.' | ',';

const GROUPED = /^[+-]?\d{1,3}(?:[ '’\u00a0\u202f\u2009]\d{3})+(?:[.,]\d*)?$/;
const WITH_POINT = /^[+-]?(?:\d*|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?(?:e[+-]?\d+)?$/i;
const WITH_COMMA = /^[+-]?(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?(?:e[+-]?\d+)?$/i;

/** The number in CQL's spelling, if `text` is one when `mark` comes before the fraction. */
export function readNumber(text: string, mark: DecimalMark): string | undefined {
  // Accounts show a negative number as (5) or 5-.
  const signed = (isAscii(text) ? text : text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))).replace(
    /^[−–](.*)|^\((\d.*)\)$|^(\d.*)-$/,
    '-$1$2$3',
  );
  const tight = GROUPED.test(signed) ? signed.replace(/[^\d.,+-]/g, '') : signed;
  if (!/^[+-]?[.,]?\d/.test(tight) || !(mark === '.' ? WITH_POINT : WITH_COMMA).test(tight)) return undefined;
  if (tight !== signed && tight.includes(mark === '.' ? ',' : '.')) return undefined;
  return mark === '.' ? tight.replaceAll(',', '') : tight.replaceAll('.', '').replace(',', '.');
}

/** The marks under which `text` is a number; none if that makes no difference. */
export function marksFitting(text: string): DecimalMark[] {
  return /[.,]/.test(text) ? (['.', ','] as const).filter((mark) => readNumber(text, mark) !== undefined) : [];
}

/** Puts the separators that were asked for into a number in CQL's spelling. */
export function writeNumber(plain: string, decimal = '.', thousands = ''): string {
  if (decimal === '.' && thousands === '') return plain;
  const [, sign, whole, rest] = /^(-?)(\d*)(.*)$/.exec(plain) ?? [];
  const groups = [];
  for (let end = whole.length; end > 0; end -= 3) groups.push(whole.slice(Math.max(0, end - 3), end));
  return sign + groups.reverse().join(thousands) + rest.split('.').join(decimal);
}
