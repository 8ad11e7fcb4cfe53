import { createHash } from 'node:crypto';
import type { Bytes } from '../../cql/bytes';

export interface PreparedText {
  readonly cql: string;
  /** The one in use when it was prepared. */
  readonly keyspace: string | undefined;
}

const MAX_CHARACTERS = 32 * 2 ** 20;
const OVERHEAD_PER_ENTRY = 200;

const weight = ({ cql }: PreparedText): number => cql.length + OVERHEAD_PER_ENTRY;

/** The texts behind the ids that clients hold, for all connections. The oldest are forgotten first. */
export class PreparedIds {
  private readonly texts = new Map<Bytes, PreparedText>();
  private characters = 0;

  /** The id follows from the text, so it is the same after a restart, as drivers require. */
  add(text: PreparedText): Bytes {
    const id = createHash('sha256')
      .update(`${text.keyspace ?? ''}\0${text.cql}`)
      .digest()
      .toString('latin1', 0, 16);
    if (this.texts.has(id)) return id;
    this.characters += weight(text);
    for (const [oldId, old] of this.texts) {
      if (this.characters <= MAX_CHARACTERS) break;
      this.texts.delete(oldId);
      this.characters -= weight(old);
    }
    this.texts.set(id, text);
    return id;
  }

  get(id: Bytes): PreparedText | undefined {
    return this.texts.get(id);
  }
}
