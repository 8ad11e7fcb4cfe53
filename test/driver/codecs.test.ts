import cassandra from 'cassandra-driver';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codecs } from '../../src/driver';
import { CodecRegistry } from '../../src/driver/codecs/registry';
import { anyType, SEEDED, valueOf } from '../cql/types/arbitraries';
import { opened } from './support';

const registry = new CodecRegistry();
const typed = anyType.chain((type) => fc.tuple(fc.constant(type), valueOf(type)));
const { BigDecimal, Duration, Integer, LocalDate, LocalTime, Long, Tuple, dataTypes } = cassandra.types;

/** A type and a value as cassandra-driver has them. */
function theirs(type, value) {
  const pair = (inner, item) => theirs(inner, item ?? null);
  const typeOf = (inner) => pair(inner, null)[0];
  const result = (info, convert, code = dataTypes[type.kind]) => [{ code, info }, value === null ? null : convert()];
  switch (type.kind) {
    case 'list':
    case 'set':
      return result(typeOf(type.element), () => value.map((it) => pair(type.element, it)[1]));
    case 'map':
      return result(
        [typeOf(type.key), typeOf(type.value)],
        () => new Map([...value].map(([k, v]) => [pair(type.key, k)[1], pair(type.value, v)[1]])),
      );
    case 'tuple':
      return result(type.elements.map(typeOf), () =>
        Tuple.fromArray(value.map((it, n) => pair(type.elements[n], it)[1])),
      );
    case 'udt':
      return result({ fields: type.fields.map((it) => ({ name: it.name, type: typeOf(it.type) })) }, () =>
        Object.fromEntries(type.fields.map((it) => [it.name, pair(it.type, value[it.name])[1]])),
      );
    case 'vector': {
      const [info, made] = result(
        [typeOf(type.element), type.dimension],
        () => new cassandra.types.Vector(value.map((it) => pair(type.element, it)[1])),
        dataTypes.custom,
      );
      return [{ ...info, customTypeName: 'vector' }, made];
    }
    default: {
      const convert = {
        blob: () => Buffer.from(value),
        decimal: () => new BigDecimal(Integer.fromString(`${value.unscaled}`), value.scale),
        date: () => new LocalDate(value.days),
        time: () => new LocalTime(Long.fromString(`${value.nanoseconds}`)),
        duration: () => new Duration(value.months, value.days, Long.fromString(`${value.nanoseconds}`)),
      }[type.kind];
      return result(undefined, convert ?? (() => value));
    }
  }
}

test('every type, however nested, has the bytes that cassandra-driver gives it', () => {
  const encoder = new cassandra.Encoder(4, { encoding: { useBigIntAsLong: true, useBigIntAsVarint: true, map: Map } });
  fc.assert(
    fc.property(typed, ([type, given]) => {
      const codec = registry.forType(type);
      // That driver sends sets and maps in the order given, and leaves sorting to the server.
      const value = codec.deserialize(codec.serialize(given));
      // It also sends an empty collection as null.
      fc.pre(!/\[]|{}/.test(codec.format(value)));
      const [theirType, theirValue] = theirs(type, value);
      expect(Buffer.from(codec.serialize(value)).toString('hex')).toBe(
        encoder.encode(theirValue, theirType).toString('hex'),
      );
    }),
    { ...SEEDED, numRuns: 300 },
  );
});

test('every value is accepted, and comes back from its literal', () => {
  fc.assert(
    fc.property(typed, ([type, value]) => {
      const codec = registry.forType(type);
      expect(codec.accepts(value) && codec.acceptsType(type)).toBe(true);
      expect(codec.serialize(codec.parse(codec.format(value)))).toEqual(codec.serialize(value));
    }),
    SEEDED,
  );
});

test('null and empty', () => {
  const { int, text, blob } = codecs;
  const all = [int, text, blob, codecs.list(int), codecs.map(int, int), codecs.tuple(int), codecs.udt('u', { a: int })];
  expect(all.map((it) => it.deserialize(null))).toEqual([null, null, null, [], new Map(), null, null]);
  const empty = new Uint8Array();
  expect(all.map((it) => it.deserialize(empty))).toEqual([null, '', empty, [], new Map(), [null], { a: null }]);
  for (const codec of all) {
    expect([codec.serialize(null), codec.format(null)]).toEqual([null, 'NULL']);
    expect([null, '', 'nUll'].map((it) => codec.parse(it))).toEqual([null, null, null]);
  }
});

test.each([
  [() => codecs.int.deserialize(new Uint8Array(3)), '3'],
  [() => codecs.ascii.serialize('é'), 'ASCII'],
  [() => codecs.timeuuid.serialize('00000000-0000-4000-8000-000000000000'), 'version'],
  [() => codecs.list(codecs.int).serialize([1, null]), 'cannot hold null'],
  [() => codecs.map(codecs.int, codecs.int).deserialize(Uint8Array.of(0, 0, 0, 1, 0)), 'not a map'],
  [() => codecs.udt('u', { a: codecs.int }).parse('{b: 1}'), 'no field b'],
  [() => codecs.int.parse("'1'"), 'is a string'],
  [() => codecs.list(codecs.int).parse('{1}'), 'not a literal'],
  [() => codecs.int.accepts(null), 'no type'],
])('%s is refused', (work, message) => expect(work).toThrow(message));

test('by value alone', () => {
  const values = ['a', 1, 1.5, 1n, 2n ** 70n, new Date(), [], new Set(['a']), new Map([[1, true]])];
  expect(values.map((it) => registry.forValue(it).type)).toMatchObject([
    ...['text', 'int', 'double', 'bigint', 'varint', 'timestamp'].map((kind) => ({ kind })),
    { element: { kind: 'blob' } },
    { kind: 'set', element: { kind: 'text' } },
    { key: { kind: 'int' }, value: { kind: 'boolean' } },
  ]);
  expect(() => registry.forValue(/a/)).toThrow('no codec between any CQL type and this RegExp');
});

test('a registered codec works at any depth, and never displaces a built-in one', async () => {
  const url = codecs.text.convert({
    name: 'URL',
    accepts: (it) => it instanceof URL,
    encode: String,
    decode: (it) => new URL(it),
  });
  const shouting = codecs.text.convert({
    name: 'Loud',
    accepts: () => true,
    encode: (it) => it.toUpperCase(),
    decode: String,
  });
  const session = await opened();
  expect([url, url, codecs.text, shouting].map((it) => session.codecs.register(it))).toEqual([
    true,
    false,
    false,
    true,
  ]);
  await session.execute('CREATE TABLE links (k text PRIMARY KEY, m map<int, frozen<list<text>>>)');
  const m = new Map([[1, [new URL('https://a.example/')]]]);
  await session.execute('INSERT INTO links (k, m) VALUES (?, ?)', ['quiet', m]);
  const read = async (options) => (await session.execute('SELECT * FROM links', [], options)).rows;
  expect(await read()).toEqual([{ k: 'quiet', m: new Map([[1, ['https://a.example/']]]) }]);
  expect(await read({ codecs: { m: 'URL' } })).toEqual([{ k: 'quiet', m }]);
  await expect(read({ codecs: { k: codecs.int } })).rejects.toThrow('its codec is for int');
  await expect(read({ codecs: { k: 'Money' } })).rejects.toThrow('no codec between the type text and Money');
});
