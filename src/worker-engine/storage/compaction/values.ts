/** The kinds of value that compaction options have, and the spellings of each. */
import { parseNumber } from '../../schema/options/properties';
import { parseSize } from '../sizes';

export interface Rule {
  readonly initial: string;
  readonly expected: string;
  /** Why the option has no effect, if it has none. */
  readonly idle?: string;
  accepts(text: string): boolean;
  /** What Cassandra refuses, but a saved link may hold. It passes with a warning. */
  tolerates?(text: string): boolean;
  /** The spelling that the strategies read. */
  plain?(text: string): string;
}

const MAX_INT = 2n ** 31n - 1n;
export const MAX_LONG = 2n ** 63n - 1n;

const isWhole = (text: string, least: number, most: bigint): boolean =>
  /^[+-]?\d+$/.test(text) && BigInt(text) >= least && BigInt(text) <= most;

/** Java trims fewer kinds of space than JavaScript does. */
const hasOddSpace = (text: string): boolean => /[^\S \t-\r]/.test(text);

export const integer = (initial: number, least: number, most = MAX_INT): Rule => ({
  initial: String(initial),
  expected: least < 0 ? 'a whole number' : `a whole number, at least ${least}`,
  accepts: (text) => isWhole(text, least, most),
});

export const long = (initial: number, least = 0): Rule => ({
  ...integer(initial, least, MAX_LONG),
  tolerates: (text) => isWhole(text, 0, MAX_LONG + 1025n),
});

export const threshold = (initial: number): Rule => ({
  initial: String(initial),
  expected: 'a whole number with no sign, at least 2',
  accepts: (text) => !text.startsWith('+') && isWhole(text, 2, MAX_INT),
  tolerates: (text) => isWhole(text, 2, MAX_INT),
});

export function real(initial: number, least = -Infinity): Rule {
  const fits = (text: string): boolean => (parseNumber(text) ?? NaN) >= least;
  return {
    initial: String(initial),
    expected: least === -Infinity ? 'a number' : `a number, at least ${least}`,
    accepts: (text) => fits(text) && !hasOddSpace(text),
    tolerates: fits,
    plain: (text) => String(parseNumber(text)),
  };
}

/** The first is the default. */
export const oneOf = (...choices: string[]): Rule => ({
  initial: choices[0],
  expected: `one of ${choices.join(', ')}`,
  accepts: (text) => choices.includes(text),
});

export const anyCase = (...choices: string[]): Rule => ({
  ...oneOf(...choices),
  accepts: (text) => choices.some((choice) => choice.toUpperCase() === text.toUpperCase()),
});

/** Any text but `true` means false. */
export const looseFlag = (initial: boolean): Rule => ({
  initial: String(initial),
  expected: 'true or false',
  accepts: () => true,
});

const PREFIXES = 'KMGTPEZYRQ';
const SIZE = new RegExp(`^([+-]?\\d+(?:\\.\\d+)?(?:[eE][+-]?\\d+)?)[ \\t-\\r]*(?:([${PREFIXES}])(i?))?B$`);

/** NaN unless it is a size. */
function bytesIn(text: string): number {
  const [, amount, prefix, binary] = SIZE.exec(text) ?? [];
  return Math.round(Number(amount) * (binary ? 1024 : 1000) ** (prefix ? PREFIXES.indexOf(prefix) + 1 : 0));
}

export const size = (initial: string, least: number, most = Number.MAX_VALUE): Rule => ({
  initial,
  expected: `a size such as 100MiB${least > 0 ? ', at least 1MiB' : ''}`,
  accepts: (text) => bytesIn(text) >= least && bytesIn(text) <= most,
  tolerates: (text) => text.endsWith('B') && (parseSize(text) ?? -1) >= least,
  plain: (text) => (parseSize(text) === undefined ? `${BigInt(bytesIn(text))}B` : text),
});

/** UCS writes one number, w, in three ways: T4 is tiered with fanout 4 (w = 2), L10 leveled (w = -8), N is 0. */
export function parseScaling(text: string): number | undefined {
  const [, letter, digits] = /^(?:N|([LT]?)([+-]?\d+))$/.exec(text.trim()) ?? [null];
  if (digits === undefined) return text.trim() === 'N' ? 0 : undefined;
  if (!letter) return Number(digits);
  if (Number(digits) < 2) return undefined;
  return letter === 'T' ? Number(digits) - 2 : 2 - Number(digits);
}

function levelsIn(text: string): string[] {
  const levels = text.split(',');
  while (levels.length > 1 && levels.at(-1) === '') levels.pop();
  return levels;
}

const isScaling = (text: string): boolean => levelsIn(text).every((level) => parseScaling(level) !== undefined);

export const scaling = (initial: string): Rule => ({
  initial,
  expected: 'a list such as T4, L10, N or -2, with fanouts of at least 2',
  accepts: (text) =>
    isScaling(text) &&
    !hasOddSpace(text) &&
    !/[LT]\+/.test(text) &&
    (text.match(/-?\d+/g) ?? []).every((digits) => isWhole(digits, -(2 ** 31), MAX_INT)),
  tolerates: isScaling,
  plain: (text) => levelsIn(text).join(','),
});

function fractionIn(text: string, read: (text: string) => number | undefined): number {
  const trimmed = text.trim();
  return trimmed.endsWith('%') ? (read(trimmed.slice(0, -1)) ?? NaN) / 100 : (read(text) ?? NaN);
}

const isFraction = (value: number): boolean => value >= 0 && value <= 1;

export const fraction = (initial: number): Rule => ({
  initial: String(initial),
  expected: 'a number from 0 to 1',
  accepts: (text) => isFraction(fractionIn(text, parseNumber)) && !hasOddSpace(text),
  tolerates: (text) => text !== '' && isFraction(fractionIn(text, Number)),
  plain: (text) => String(fractionIn(text, (digits) => parseNumber(digits) ?? Number(digits))),
});
