/** The notations that the bodies of all messages are made of. It trusts no length. */
import { isUtf8 } from 'node:buffer';
import { type Bytes, isAscii, toInt32, toText, toUint16 } from '../../cql/bytes';
import { type Long, longAt } from '../../cql/long';
import { type BoundValue, type Consistency, CONSISTENCY_LEVELS } from '../../cql/requests';
import { protocolError } from './frames';

const UNSET_LENGTH = -2;

export function refuse(message: string): never {
  throw protocolError(message);
}

export class BodyReader {
  private readonly body: Bytes;
  private at = 0;

  constructor(body: Bytes) {
    this.body = body;
  }

  take(length: number): Bytes {
    if (length < 0 || this.at + length > this.body.length) refuse('The message is shorter than its own lengths say.');
    return this.body.slice(this.at, (this.at += length));
  }

  rest(): Bytes {
    return this.take(this.body.length - this.at);
  }

  byte(): number {
    return this.take(1).charCodeAt(0);
  }

  short(): number {
    return toUint16(this.take(2));
  }

  int(): number {
    return toInt32(this.take(4));
  }

  long(): Long {
    return longAt(this.take(8));
  }

  text(length: number): string {
    const bytes = this.take(length);
    if (!isAscii(bytes) && !isUtf8(Buffer.from(bytes, 'latin1'))) refuse('A string in the message is not UTF-8.');
    return toText(bytes);
  }

  string(): string {
    return this.text(this.short());
  }

  value(): BoundValue {
    const length = this.int();
    return length === -1 ? null : length === UNSET_LENGTH ? undefined : this.take(length);
  }

  list<T>(item: () => T): T[] {
    return Array.from({ length: this.short() }, item);
  }

  consistency(): Consistency {
    const code = this.short();
    return CONSISTENCY_LEVELS[code] ?? refuse(`There is no consistency level with the code ${code}.`);
  }
}
