/** The three shapes that index files are made of. Each is read in place, with no decoding first. */
import { type Bytes, fromArray, toArray } from '../../../cql/bytes';

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** So that the last number, however narrow, can be read as four bytes. */
const PADDING = 3;

/** A byte for the width, then each number, low byte first, in as few bytes as the largest needs. */
export function packNumbers(values: ArrayLike<number>): Uint8Array {
  let bits = 1;
  for (let n = 0; n < values.length; n++) bits |= values[n];
  const width = Math.ceil((32 - Math.clz32(bits)) / 8);
  const bytes = new Uint8Array(1 + values.length * width + PADDING);
  const view = viewOf(bytes);
  bytes[0] = width;
  for (let n = 0; n < values.length; n++) view.setUint32(1 + n * width, values[n], true);
  return bytes;
}

export class Numbers {
  readonly length: number;
  private readonly view: DataView;
  private readonly width: number;
  private readonly mask: number;

  constructor(bytes: Uint8Array) {
    this.view = viewOf(bytes);
    this.width = bytes[0];
    this.mask = -1 >>> (32 - 8 * this.width);
    this.length = (bytes.length - 1 - PADDING) / this.width;
  }

  at(index: number): number {
    return this.view.getInt32(1 + index * this.width, true) & this.mask;
  }
}

/** A count, the lengths, then the contents. The caller may have `headroom` bytes left free before them. */
export function packSections(sections: readonly Uint8Array[], headroom = 0): Uint8Array {
  let at = headroom + 4 * (1 + sections.length);
  const bytes = new Uint8Array(sections.reduce((sum, section) => sum + section.length, at));
  const view = viewOf(bytes.subarray(headroom));
  view.setUint32(0, sections.length);
  sections.forEach((section, n) => {
    view.setUint32(4 * (n + 1), section.length);
    bytes.set(section, at);
    at += section.length;
  });
  return bytes;
}

export function unpackSections(bytes: Uint8Array): Uint8Array[] {
  const view = viewOf(bytes);
  const count = view.getUint32(0);
  let at = 4 * (1 + count);
  return Array.from({ length: count }, (_, n) => bytes.subarray(at, (at += view.getUint32(4 * (n + 1)))));
}

/** Where each string starts, and then the strings, each with a zero after it. */
export function packStrings(strings: readonly Bytes[]): Uint8Array {
  const starts = new Uint32Array(strings.length + 1);
  for (let n = 0; n < strings.length; n++) starts[n + 1] = starts[n] + strings[n].length + 1;
  return packSections([packNumbers(starts), toArray(`${strings.join('\0')}\0`)]);
}

export class Strings {
  readonly length: number;
  readonly starts: Numbers;
  readonly text: Uint8Array;

  constructor(bytes: Uint8Array) {
    const [starts, text] = unpackSections(bytes);
    this.starts = new Numbers(starts);
    this.text = text;
    this.length = this.starts.length - 1;
  }

  at(index: number): Bytes {
    return fromArray(this.text.subarray(this.starts.at(index), this.starts.at(index + 1) - 1));
  }
}
