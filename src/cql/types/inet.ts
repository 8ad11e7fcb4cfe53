/** IP addresses: four bytes or sixteen. Cassandra would also look up a host name; a browser tab cannot. */
import { type Bytes, fromInt16, fromInt32, toUint16 } from '../bytes';
import { invalid } from '../errors';

const MAPPED_PREFIX = '\0'.repeat(10) + '\xff\xff';
const MAX_SPELLING = 100;

/** With fewer than four parts, the last one fills the bytes that remain: 127.1 is 127.0.0.1. */
function parseV4(text: string): Bytes | undefined {
  if (!/^\d+(\.\d+){0,3}$/.test(text) || text.length > 15) return undefined;
  const parts = text.split('.').map(Number);
  const last = parts.pop() ?? 0;
  if (parts.some((part) => part > 255) || last >= 256 ** (4 - parts.length)) return undefined;
  return String.fromCharCode(...parts) + fromInt32(last).slice(parts.length);
}

function parseGroups(text: string, mayEndInV4: boolean): Bytes | undefined {
  const groups = text === '' ? [] : text.split(':');
  const parts = groups.map((group, index) => {
    if (/^0*[0-9a-f]{1,4}$/i.test(group)) return fromInt16(parseInt(group, 16));
    return mayEndInV4 && index === groups.length - 1 && group.split('.').length === 4 ? parseV4(group) : undefined;
  });
  return parts.includes(undefined) ? undefined : parts.join('');
}

function parseV6(text: string): Bytes | undefined {
  const halves = text
    .replace(/^\[(.*)\]$/, '$1')
    .replace(/%\w+$/, '')
    .split('::');
  const [head, tail] = halves.map((half, index) => parseGroups(half, index === halves.length - 1));
  if (halves.length === 1) return head?.length === 16 ? head : undefined;
  if (halves.length > 2 || head === undefined || tail === undefined || head.length + tail.length >= 16)
    return undefined;
  return head.padEnd(16 - tail.length, '\0') + tail;
}

/** Java takes ::ffff:1.2.3.4 for the IPv4 address that it maps. */
const unmapped = (bytes: Bytes): Bytes => (bytes.startsWith(MAPPED_PREFIX) ? bytes.slice(12) : bytes);

export function parseInet(text: string): Bytes {
  const bytes = text.length > MAX_SPELLING ? undefined : (parseV4(text) ?? parseV6(text));
  if (bytes === undefined) throw invalid("An inet is an IP address, such as '192.168.0.1' or '2001:db8::1'.");
  return unmapped(bytes);
}

/** With every group of an IPv6 address written out, as Java does. */
export function formatInetInFull(address: Bytes): string {
  const bytes = unmapped(address);
  if (bytes.length === 4) return Array.from(bytes, (byte) => byte.charCodeAt(0)).join('.');
  return Array.from({ length: 8 }, (_, group) => toUint16(bytes, 2 * group).toString(16)).join(':');
}

/** With the longest run of zero groups as `::`, as drivers and cqlsh do. */
export function formatInet(bytes: Bytes): string {
  const full = formatInetInFull(bytes);
  if (bytes.startsWith(MAPPED_PREFIX)) return `::ffff:${full}`;
  const [longest] = [...full.matchAll(/(?:^|:)0(?::0)+(?::|$)/g)].sort((a, b) => zeros(b[0]) - zeros(a[0]));
  return longest ? `${full.slice(0, longest.index)}::${full.slice(longest.index + longest[0].length)}` : full;
}

const zeros = (run: string): number => run.replaceAll(':', '').length;
