/** Reads the bodies of the messages that a client sends. */
import type { Bytes } from '../../cql/bytes';
import { BATCH_TYPES, type BoundValue, type RequestOptions } from '../../cql/requests';
import type { BatchType } from '../../cql/syntax/ast';
import { BodyReader, refuse } from './body-reader';
import { type Frame, FrameFlag, Opcode } from './frames';

interface Values {
  readonly values: readonly BoundValue[];
  readonly names?: readonly string[];
}

/** A statement is sent as its text, or as the id that PREPARE gave it. */
export type Sent = Values & ({ readonly cql: string } | { readonly id: Bytes });

export type Message =
  | { readonly kind: 'options' }
  | { readonly kind: 'startup'; readonly options: ReadonlyMap<string, string> }
  | { readonly kind: 'register'; readonly events: readonly string[] }
  | { readonly kind: 'prepare'; readonly cql: string }
  | { readonly kind: 'execute'; readonly statement: Sent; readonly options: RequestOptions }
  | { readonly kind: 'batch'; readonly type: BatchType; readonly statements: Sent[]; readonly options: RequestOptions };

export const QueryFlag = { values: 1, pageSize: 4, pagingState: 8, serial: 16, timestamp: 32, names: 64 } as const;

function boundValues(reader: BodyReader, named: boolean): Values {
  if (!named) return { values: reader.list(() => reader.value()) };
  const pairs = reader.list(() => [reader.string(), reader.value()] as const);
  return { names: pairs.map(([name]) => name), values: pairs.map(([, value]) => value) };
}

function parameters(reader: BodyReader): { bound: Values; options: RequestOptions } {
  const consistency = reader.consistency();
  const flags = reader.byte();
  const bound = flags & QueryFlag.values ? boundValues(reader, (flags & QueryFlag.names) !== 0) : { values: [] };
  const options: RequestOptions = {
    consistency,
    pageSize: flags & QueryFlag.pageSize ? Math.max(0, reader.int()) : 0,
    pagingState: flags & QueryFlag.pagingState ? reader.value() || undefined : undefined,
    serialConsistency: flags & QueryFlag.serial ? reader.consistency() : undefined,
    timestamp: flags & QueryFlag.timestamp ? reader.long() : undefined,
  };
  if (options.timestamp === -(2n ** 63n)) refuse('The lowest 64-bit number is kept for "no timestamp".');
  return { bound, options };
}

function textOrId(reader: BodyReader, isPrepared: boolean): { cql: string } | { id: Bytes } {
  return isPrepared ? { id: reader.take(reader.short()) } : { cql: reader.text(reader.int()) };
}

function batch(reader: BodyReader): Message {
  const type = BATCH_TYPES[reader.byte()] ?? refuse('A batch is logged (0), unlogged (1) or of counters (2).');
  const statements = reader.list(() => {
    const kind = reader.byte();
    if (kind > 1) refuse('A statement in a batch is a text (0) or a prepared id (1).');
    return { ...textOrId(reader, kind === 1), ...boundValues(reader, false) };
  });
  return { kind: 'batch', type, statements, options: parameters(reader).options };
}

export function decodeMessage({ flags, opcode, body }: Frame): Message {
  if (flags & FrameFlag.compressed) refuse('The frame is compressed, but no compression was agreed.');
  const reader = new BodyReader(body);
  if (flags & FrameFlag.customPayload) reader.list(() => [reader.string(), reader.value()]);
  switch (opcode) {
    case Opcode.options:
      return { kind: 'options' };
    case Opcode.startup:
      return { kind: 'startup', options: new Map(reader.list(() => [reader.string().toUpperCase(), reader.string()])) };
    case Opcode.register:
      return { kind: 'register', events: reader.list(() => reader.string()) };
    case Opcode.prepare:
      return { kind: 'prepare', cql: reader.text(reader.int()) };
    case Opcode.query:
    case Opcode.execute: {
      const statement = textOrId(reader, opcode === Opcode.execute);
      const { bound, options } = parameters(reader);
      return { kind: 'execute', statement: { ...statement, ...bound }, options };
    }
    case Opcode.batch:
      return batch(reader);
    default:
      return refuse(`Opcode ${opcode} is not a request that this server takes.`);
  }
}
