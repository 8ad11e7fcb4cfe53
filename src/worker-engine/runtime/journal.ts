/**
 * The journal lists every request that changed the database, with the microsecond at which it began. With the seed,
 * that is enough to build the same rows, uuids and files again, which is how a link carries a database.
 */
import type { Bytes } from '../../cql/bytes';
import { toLong } from '../../cql/long';
import type { BatchRequest, BoundStatement, Consistency, Request } from '../../cql/requests';
import type { BatchType } from '../../cql/syntax/ast';
import type { AppendLog, Storage } from '../storage/contracts';

interface JournalStatement {
  readonly cql: string;
  readonly keyspace?: string;
  /** `false` stands for unset, which JSON cannot hold. */
  readonly values?: readonly (Bytes | null | false)[];
  readonly names?: readonly string[];
}

/** It holds only what JSON can. */
export interface JournalEntry extends JournalStatement {
  /** Microseconds. */
  readonly at: number;
  /** For a batch from a driver, whose `cql` is empty. */
  readonly batch?: { readonly type: BatchType; readonly statements: readonly JournalStatement[] };
  readonly consistency?: Consistency;
  readonly serialConsistency?: Consistency;
  /** In decimal. */
  readonly timestamp?: string;
  readonly coordinator?: number;
  /** For a read that repaired replicas: how far it went decides what it repaired. */
  readonly pageSize?: number;
  readonly pagingState?: Bytes;
  /** It ended in an error after it had changed something, as a write that times out does. */
  readonly fails?: true;
}

export interface Journal {
  readonly seed: number;
  readonly entries: readonly JournalEntry[];
  /** The database's time when this was taken, in microseconds. A replay's clock goes on from here. */
  readonly at: number;
}

/** Why a journal can no longer rebuild its database. `cancelled` is any command that stopped part of the way. */
export type JournalGap = 'too-long' | 'import' | 'cancelled' | 'damaged';

export const MAX_JOURNAL_CHARACTERS = 1_000_000;
const GAP = 'journal-gap';

const recorded = ({ cql, keyspace, values, names }: BoundStatement & { keyspace?: string }): JournalStatement => ({
  cql,
  keyspace,
  values: values?.length ? values.map((value) => (value === undefined ? false : value)) : undefined,
  names,
});

const revived = ({ cql, keyspace, values, names }: JournalStatement): Request => ({
  cql,
  keyspace,
  values: values?.map((value) => (value === false ? undefined : value)),
  names,
});

type Particulars = Pick<JournalEntry, 'pageSize' | 'pagingState' | 'fails'>;

function entryOf(request: Request | BatchRequest, at: number, particulars: Particulars | undefined): JournalEntry {
  const { keyspace, consistency, serialConsistency, timestamp, coordinator } = request;
  const { cql, values, names } = recorded('cql' in request ? request : { cql: '' });
  return {
    at,
    cql,
    keyspace,
    values,
    names,
    batch: 'cql' in request ? undefined : { type: request.type, statements: request.statements.map(recorded) },
    consistency: consistency === 'ONE' ? undefined : consistency,
    serialConsistency: serialConsistency === 'SERIAL' ? undefined : serialConsistency,
    timestamp: timestamp?.toString(),
    coordinator,
    pageSize: particulars?.pageSize,
    pagingState: particulars?.pagingState,
    fails: particulars?.fails,
  };
}

export function requestOf(entry: JournalEntry): Request | BatchRequest {
  const { keyspace, batch, consistency, serialConsistency, coordinator, pageSize, pagingState } = entry;
  const timestamp = entry.timestamp === undefined ? undefined : toLong(BigInt(entry.timestamp));
  const options = { keyspace, consistency, serialConsistency, timestamp, coordinator, pageSize, pagingState };
  return batch
    ? { ...options, type: batch.type, statements: batch.statements.map(revived) }
    : { ...options, ...revived(entry) };
}

/** Keeps the journal with the database, until it grows past its bound or something happens that it cannot hold. */
export class JournalKeeper {
  gap: JournalGap | undefined;
  /** Rises with every change that is to be saved, whether or not the journal can still hold it. */
  changes = 0;
  private readonly storage: Storage;
  private readonly log: AppendLog;
  private readonly isKept: boolean;
  private characters: number;

  constructor(storage: Storage, isKept: boolean) {
    this.isKept = isKept;
    this.storage = storage;
    this.log = storage.log('journal');
    this.gap = storage.documents.get<JournalGap>(GAP) ?? (storage.problems.length > 0 ? 'damaged' : undefined);
    this.characters = this.log.entries.reduce((total, entry) => total + entry.length, 0);
  }

  get length(): number {
    return this.log.entries.length;
  }

  get entries(): JournalEntry[] {
    return this.log.entries.map((entry) => JSON.parse(entry) as JournalEntry);
  }

  record(request: Request | BatchRequest, at: number, particulars?: Particulars): void {
    if (!this.isKept) return;
    this.changes++;
    if (this.gap) return;
    const entry = JSON.stringify(entryOf(request, at, particulars));
    this.characters += entry.length;
    if (this.characters > MAX_JOURNAL_CHARACTERS) this.abandon('too-long');
    else this.log.append(entry);
  }

  abandon(gap: JournalGap): void {
    this.changes++;
    if (this.gap) return;
    this.gap = gap;
    this.storage.documents.set(GAP, gap);
    this.log.clear();
  }
}
