import { type Bytes, fromHalves, fromInt8, fromInt16 } from '../../cql/bytes';
import { timeuuidPrefix } from '../../cql/types/uuid';
import { Random } from './random';

/**
 * All the time and chance that one statement sees. It follows from two numbers, the database's seed and the
 * microsecond at which the statement began, so a journal of those replays to the same uuids and timestamps.
 */
export class Moment {
  /** The statement's default write timestamp. */
  readonly micros: number;
  readonly millis: number;
  readonly seconds: number;
  private readonly seed: number;
  private ticks = 0;
  private source: Random | undefined;

  constructor(seed: number, micros: number) {
    this.seed = seed;
    this.micros = micros;
    this.millis = Math.floor(micros / 1000);
    this.seconds = Math.floor(micros / 1_000_000);
  }

  get random(): Random {
    return (this.source ??= new Random(this.seed, this.micros));
  }

  /** The next statement begins after this. */
  get lastMicros(): number {
    return this.micros + Math.floor(this.ticks / 10);
  }

  /** A later timestamp, for a command that stands for many statements. */
  nextMicros(): number {
    this.ticks += 10 - (this.ticks % 10);
    return this.lastMicros;
  }

  /** Later than every one before it. */
  timeuuid(): Bytes {
    const timePart = timeuuidPrefix(BigInt(this.micros) * 10n + BigInt(this.ticks++));
    return timePart + fromHalves(0x80000000 | (this.seed & 0x3fffffff), this.seed / 2 ** 21);
  }

  /** A random (version 4) uuid. */
  uuid(): Bytes {
    const { random } = this;
    const version = fromInt16(0x4000 | random.below(0x1000));
    return random.bytes(6) + version + fromInt8(0x80 | random.below(0x40)) + random.bytes(7);
  }
}
