/** Numbers as the page writes them. The locale is fixed, since the sentences around them are English. */

const WHOLE = new Intl.NumberFormat('en-US');
const ROUNDED = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });
const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact' });

/** `12,345` */
export const formatCount = (count: number | bigint): string => WHOLE.format(count);

/** `12K`, for an axis. */
export const formatCompact = (count: number): string => COMPACT.format(count);

/** `1 row`, `2 rows`, `3 entries` */
export const plural = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

/** `12.5%` for 0.125 */
export const formatPercent = (fraction: number): string => `${ROUNDED.format(fraction * 100)}%`;

/** `812 B`, `1.5 KiB` */
export function formatBytes(bytes: number): string {
  if (bytes < 1024) return `${Math.round(bytes)} B`;
  const power = Math.min(3, Math.floor(Math.log2(bytes) / 10));
  return `${ROUNDED.format(bytes / 1024 ** power)} ${['KiB', 'MiB', 'GiB'][power - 1]}`;
}

/** `0.4 ms`, `1.25 s` */
export function formatMillis(millis: number): string {
  if (millis < 0.1) return '<0.1 ms';
  return millis < 1000 ? `${Number(millis.toFixed(millis < 10 ? 1 : 0))} ms` : `${ROUNDED.format(millis / 1000)} s`;
}

const TIME_UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
  ['s', 1],
] as const;

/** The two largest units: `9 d 23 h`, `45 s`. */
export function formatSeconds(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  const first = TIME_UNITS.findIndex(([, size]) => whole >= size);
  if (first < 0) return '0 s';
  const [name, size] = TIME_UNITS[first];
  const next = TIME_UNITS[first + 1];
  const rest = next ? Math.floor((whole % size) / next[1]) : 0;
  return `${formatCount(Math.floor(whole / size))} ${name}${rest ? ` ${rest} ${next[0]}` : ''}`;
}

/** A token's first and last digits: `-4069…3215`. */
export const shortToken = (token: string): string =>
  token.length <= 10 ? token : `${token.slice(0, token.startsWith('-') ? 5 : 4)}…${token.slice(-4)}`;

/** Where a token lies on the ring, from 0 to 1. */
export const tokenFraction = (token: string): number => Number(token) / 2 ** 64 + 0.5;

/** Cuts text to a number of characters, for SVG, which cannot wrap it. */
export function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, Math.max(0, length - 1)).replace(/[\ud800-\udbff]$/, '')}…`;
}
