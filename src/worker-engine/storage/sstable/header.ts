/**
 * Data.db names no column and no type. The serialization header, the last part of Statistics.db, does so once for
 * the whole file, and gives the smallest timestamp, deletion time and TTL, so that rows hold only small differences.
 */
import { fromText, toText } from '../../../cql/bytes';
import { addLongs, subtractLongs } from '../../../cql/long';
import type { Timestamp } from '../../data/rows';
import type { Input } from './input';
import type { Output } from './output';

export interface Encoding {
  readonly minTimestamp: Timestamp;
  readonly minLocalDeletionTime: number;
  readonly minTtl: number;
}

/** Types are spelt as Java class names. */
export interface HeaderColumn {
  readonly name: string;
  readonly type: string;
}

export interface Header extends Encoding {
  readonly keyType: string;
  readonly clusteringTypes: readonly string[];
  readonly statics: readonly HeaderColumn[];
  readonly regulars: readonly HeaderColumn[];
}

/** 22 September 2015, from which the header's own times are counted. */
export const EPOCH_SECONDS = 1_442_880_000;
export const EPOCH_MICROS = EPOCH_SECONDS * 1_000_000;

export function writeHeader(out: Output, header: Header): void {
  out.vint(subtractLongs(header.minTimestamp, EPOCH_MICROS));
  out.vint((header.minLocalDeletionTime - EPOCH_SECONDS) | 0).vint(header.minTtl);
  out.sized(fromText(header.keyType)).vint(header.clusteringTypes.length);
  for (const type of header.clusteringTypes) out.sized(fromText(type));
  for (const columns of [header.statics, header.regulars]) {
    out.vint(columns.length);
    for (const { name, type } of columns) out.sized(fromText(name)).sized(fromText(type));
  }
}

export function readHeader(input: Input): Header {
  const text = (): string => toText(input.sized());
  const columns = (): HeaderColumn[] => input.list(input.size(), 2, () => ({ name: text(), type: text() }));
  return {
    minTimestamp: addLongs(input.vint(), EPOCH_MICROS),
    minLocalDeletionTime: (Number(input.vint()) + EPOCH_SECONDS) >>> 0,
    minTtl: Number(input.vint()),
    keyType: text(),
    clusteringTypes: input.list(input.size(), 1, text),
    statics: columns(),
    regulars: columns(),
  };
}
