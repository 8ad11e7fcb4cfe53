/**
 * The cursor that a client hands back for the next page, byte for byte as Cassandra's in protocol version 4. The server
 * keeps nothing between pages: the cursor names the last row returned, and how much of each limit is left.
 *
 *     length, partition key | length, clustering | rows left under LIMIT | rows left under PER PARTITION LIMIT
 *
 * Lengths and counts are variable-length integers. A query on one partition leaves the key out.
 */
import { type Bytes, toUint16 } from '../../cql/bytes';
import { CqlError, ErrorCode } from '../../cql/errors';
import { validateValue } from '../../cql/types/validate';
import { fromUnsignedVint, unsignedVintAt, vintLength } from '../../cql/vint';
import { decorate, inRange, joinKey, keyBytes, type PartitionKey } from '../data/keys';
import type { Clustering } from '../data/rows';
import type { Column, Table } from '../schema/model';
import type { ReadQuery } from './query';

export interface PagingState {
  readonly key: PartitionKey;
  readonly clustering: Clustering | null;
  readonly remaining: number;
  readonly remainingInPartition: number;
}

/** A header covers this many clustering values, with two bits for each: empty, and null. */
const VALUES_PER_HEADER = 32;
const EMPTY_BIT = 1n;

const withLength = (bytes: Bytes): Bytes => fromUnsignedVint(bytes.length) + bytes;
export const isOnOnePartition = ({ partitions }: ReadQuery): boolean =>
  partitions.kind === 'keys' && partitions.keys.length === 1;

/** Unlike in an SSTable, even a value of fixed size has its length before it. */
function clusteringBytes(clustering: Clustering): Bytes {
  let bytes = '';
  for (const [n, value] of clustering.entries()) {
    if (n % VALUES_PER_HEADER === 0) {
      const block = clustering.slice(n, n + VALUES_PER_HEADER);
      bytes += fromUnsignedVint(
        block.reduce((bits, item, at) => (item === '' ? bits | (EMPTY_BIT << BigInt(2 * at)) : bits), 0n),
      );
    }
    if (value !== '') bytes += withLength(value);
  }
  return bytes;
}

/** The four fields, in order. */
export const pagingStateFields = (query: ReadQuery, state: PagingState): [Bytes, Bytes, Bytes, Bytes] => [
  withLength(isOnOnePartition(query) ? '' : keyBytes(state.key)),
  withLength(clusteringBytes(state.clustering ?? [])),
  fromUnsignedVint(state.remaining),
  fromUnsignedVint(state.remainingInPartition),
];

const notOurs = (reason: string): CqlError =>
  new CqlError(ErrorCode.protocol, `This paging state does not belong to this query: ${reason}.`, {
    hint: 'A paging state is good only with the statement and values that returned it, and with its bytes unchanged. Leave it out to start from the first page.',
  });

class FieldReader {
  private rest: Bytes;

  constructor(bytes: Bytes) {
    this.rest = bytes;
  }

  take(length: number): Bytes {
    if (!(length >= 0 && length <= this.rest.length)) throw notOurs('it ends in the middle of a field');
    const taken = this.rest.slice(0, length);
    this.rest = this.rest.slice(length);
    return taken;
  }

  integer(): bigint {
    return BigInt(unsignedVintAt(this.take(vintLength(this.rest.charCodeAt(0))), 0));
  }

  sized(): Bytes {
    return this.take(Number(this.integer()));
  }

  finish(): void {
    if (this.rest !== '') throw notOurs('it has bytes left over');
  }
}

function checked(column: Column, value: Bytes): Bytes {
  try {
    validateValue(column.type, value);
    return value;
  } catch {
    throw notOurs(`it holds no valid value for ${column.name}`);
  }
}

function readKey(query: ReadQuery, bytes: Bytes): PartitionKey {
  const { table, partitions } = query;
  if (bytes === '') {
    if (partitions.kind === 'keys' && isOnOnePartition(query)) return partitions.keys[0];
    throw notOurs('it names no partition');
  }
  const reader = new FieldReader(bytes);
  const part = (): Bytes => reader.take(toUint16(reader.take(2)) + 1).slice(0, -1);
  const parts = table.partitionKey.map((column) => checked(column, table.partitionKey.length === 1 ? bytes : part()));
  if (joinKey(parts) !== bytes) throw notOurs('its partition key has another shape');
  const key = decorate(table, bytes);
  if (partitions.kind === 'keys' ? partitions.keys.includes(key) : inRange(partitions.range, key)) return key;
  throw notOurs('it names a partition that the query does not read');
}

function readClustering(table: Table, bytes: Bytes): Clustering | null {
  if (bytes === '') return null;
  const reader = new FieldReader(bytes);
  let header = 0n;
  const clustering = table.clustering.map((column, n) => {
    header = n % VALUES_PER_HEADER === 0 ? reader.integer() : header >> 2n;
    if ((header & 3n) === EMPTY_BIT) return '';
    if ((header & 3n) !== 0n) throw notOurs(`it holds no value for ${column.name}`);
    return checked(column, reader.sized());
  });
  reader.finish();
  return clustering;
}

export function parsePagingState(query: ReadQuery, bytes: Bytes): PagingState {
  const reader = new FieldReader(bytes);
  const key = readKey(query, reader.sized());
  const clustering = readClustering(query.table, reader.sized());
  const remaining = Number(reader.integer());
  const remainingInPartition = Number(reader.integer());
  reader.finish();
  if (remaining < 0 || remaining > query.limit || remainingInPartition > query.perPartitionLimit) {
    throw notOurs('it has more rows left than the limit allows');
  }
  return { key, clustering, remaining, remainingInPartition };
}
