import { fromArray, toHex } from '../../../cql/bytes';

const DEEPEST = 5;
const MOST_ITEMS = 100;

function enclosed(open: string, items: readonly string[], total: number, close: string): string {
  const all = total > items.length ? [...items, `... ${total - items.length} more`] : items;
  return all.length === 0 ? open + close : `${open} ${all.join(', ')} ${close}`;
}

function showObject(value: object, depth: number): string {
  const inner = (item: unknown): string => show(item, depth + 1);
  const listed = <T>(open: string, items: readonly T[], showItem: (item: T) => string, close: string): string =>
    depth >= DEEPEST
      ? `${open}...${close}`
      : enclosed(open, items.slice(0, MOST_ITEMS).map(showItem), items.length, close);
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (value instanceof Uint8Array) return `0x${toHex(fromArray(value))}`;
  if (Array.isArray(value)) return listed('[', value, inner, ']');
  if (value instanceof Set) return listed(`Set(${value.size}) {`, [...value], inner, '}');
  if (value instanceof Map) return listed(`Map(${value.size}) {`, [...value], (it) => it.map(inner).join(' => '), '}');
  // Such as an Error, a URL or a Decimal.
  if (typeof value.toString === 'function' && value.toString !== Object.prototype.toString) return String(value);
  const entry = ([key, item]: [string, unknown]): string =>
    `${/^[a-z_$][\w$]*$/i.test(key) ? key : inner(key)}: ${inner(item)}`;
  const name = Object.getPrototypeOf(value)?.constructor?.name ?? 'Object';
  return listed(name === 'Object' ? '{' : `${name} {`, Object.entries(value), entry, '}');
}

/** A value as `console.log` prints it, on one line. */
export function show(value: unknown, depth = 0): string {
  if (typeof value === 'string') return depth === 0 ? value : `'${value.replace(/['\\]/g, '\\$&')}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `[Function ${value.name}]`;
  if (Object.is(value, -0)) return '-0';
  return typeof value === 'object' && value !== null ? showObject(value, depth) : String(value);
}
