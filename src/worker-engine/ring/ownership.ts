import { type Token, tokenToBigint } from '../data/keys';
import type { StringMap } from '../schema/model';
import { sum } from '../storage/sizes';
import { tokenRanges } from './placement';
import type { RingNode } from './topology';

/** How many tokens lie after `from`, up to `to`. From a token round to itself is the whole ring. */
export const tokensBetween = (from: Token, to: Token): bigint =>
  BigInt.asUintN(64, tokenToBigint(to) - tokenToBigint(from)) || 2n ** 64n;

/** The share of the ring of which the node is a replica, from 0 to 1. */
export const ownership = (nodes: readonly RingNode[], replication: StringMap, node: RingNode): number =>
  sum(tokenRanges(nodes, replication), ({ from, to, replicas }) =>
    replicas.includes(node) ? Number(tokensBetween(from, to)) / 2 ** 64 : 0,
  );
