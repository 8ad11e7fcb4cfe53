/**
 * Compares the forms that a cell's value and a partition's key could take in memory. Each form drives the same
 * miniature store through the benchmark's inserts, flush, point reads, slices and scan.
 */

interface Form<V> {
  fromInt(value: number): V;
  toInt(value: V): number;
  fromDouble(value: number): V;
  toDouble(value: V): number;
  fromText(value: string): V;
  toText(value: V): string;
  mapKey(value: V): string;
  /** Turns serialized values into one file, and returns a reader of its parts. */
  file(values: V[]): (from: number, to: number) => V;
}

const PARTITIONS = 1000;
const ROWS = 100;
const scratch = new DataView(new ArrayBuffer(8));
const scratchBytes = new Uint8Array(scratch.buffer);
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
const NOT_ASCII = /[\u0080-\uffff]/;

const wordOf = (value: number): string =>
  String.fromCharCode(value >>> 24, (value >>> 16) & 255, (value >>> 8) & 255, value & 255);
const wordAt = (text: string, at: number): number =>
  (text.charCodeAt(at) << 24) |
  (text.charCodeAt(at + 1) << 16) |
  (text.charCodeAt(at + 2) << 8) |
  text.charCodeAt(at + 3);

const byteStrings: Form<string> = {
  fromInt: wordOf,
  toInt: (value) => wordAt(value, 0),
  fromDouble: (value) => (scratch.setFloat64(0, value), wordOf(scratch.getInt32(0)) + wordOf(scratch.getInt32(4))),
  toDouble: (value) => (
    scratch.setInt32(0, wordAt(value, 0)),
    scratch.setInt32(4, wordAt(value, 4)),
    scratch.getFloat64(0)
  ),
  fromText: (value) => (NOT_ASCII.test(value) ? String.fromCharCode(...encoder.encode(value)) : value),
  toText: (value) => (NOT_ASCII.test(value) ? decoder.decode(Uint8Array.from(value, (c) => c.charCodeAt(0))) : value),
  mapKey: (value) => value,
  file(values) {
    const whole = values.join('');
    return (from, to) => whole.slice(from, to);
  },
};

const byteArrays: Form<Uint8Array> = {
  fromInt: (value) => (scratch.setInt32(0, value), scratchBytes.slice(0, 4)),
  toInt: (value) => (scratchBytes.set(value), scratch.getInt32(0)),
  fromDouble: (value) => (scratch.setFloat64(0, value), scratchBytes.slice()),
  toDouble: (value) => (scratchBytes.set(value), scratch.getFloat64(0)),
  fromText: (value) => encoder.encode(value),
  toText: (value) => decoder.decode(value),
  mapKey: (value) => decoder.decode(value),
  file(values) {
    const whole = Buffer.concat(values);
    return (from, to) => new Uint8Array(whole.buffer, whole.byteOffset + from, to - from);
  },
};

function usedMegabytes(): number {
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}

function time(work: () => void): number {
  const start = performance.now();
  work();
  return Math.round(performance.now() - start);
}

function measure<V extends { length: number }>(form: Form<V>): Record<string, number> {
  const memtable = new Map<string, V[]>();
  const before = usedMegabytes();
  const inserts = time(() => {
    for (let n = 0; n < PARTITIONS * ROWS; n++) {
      const key = form.mapKey(form.fromText(`sensor-${n % PARTITIONS}`));
      if (!memtable.has(key)) memtable.set(key, []);
      memtable.get(key)?.push(form.fromInt(n), form.fromDouble(n / 7), form.fromText(`reading number ${n}`));
    }
  });
  const megabytes = Math.round(usedMegabytes() - before);
  const values = [...memtable.values()].flat();
  const offsets = [0];
  for (const value of values) offsets.push(offsets[offsets.length - 1] + value.length);
  const part = form.file(values);
  const cell = (index: number): V => part(offsets[index], offsets[index + 1]);
  const read = (first: number, count: number): unknown[] =>
    Array.from({ length: count }, (_, n) => {
      const at = 3 * (first + n);
      return { ts: form.toInt(cell(at)), value: form.toDouble(cell(at + 1)), note: form.toText(cell(at + 2)) };
    });
  const repeat = (times: number, rows: number): number =>
    time(() => {
      for (let n = 0; n < times; n++) read((n * 7919) % (PARTITIONS * ROWS - rows + 1), rows);
    });
  return {
    inserts,
    'point reads': repeat(20_000, 1),
    slices: repeat(2000, 50),
    scan: repeat(1, PARTITIONS * ROWS),
    megabytes,
  };
}

function measureTokens<T extends string | bigint>(token: (high: number, low: number) => T): number {
  return time(() => {
    const tokens = Array.from({ length: 200_000 }, (_, n) => token(Math.imul(n, 0x9e3779b1), n));
    tokens.sort((a, b) => (a < b ? -1 : 1));
  });
}

// Once unmeasured, so that both forms meet compiled code.
measure(byteArrays);
measure(byteStrings);
console.table({
  'Uint8Array and bigint': {
    ...measure(byteArrays),
    tokens: measureTokens((high, low) => (BigInt(high) << 32n) | BigInt(low)),
  },
  'byte strings': {
    ...measure(byteStrings),
    tokens: measureTokens((high, low) => wordOf(high ^ 0x80000000) + wordOf(low)),
  },
});
