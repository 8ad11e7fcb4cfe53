/** What both ends of `cassette --connect` agree on. The page posts a call as JSON, and reads lines of JSON back. */
import type { TraceStep } from './requests';

export const BRIDGE_PATH = '/bridge/';

/** A line of the server's own trace. */
export interface ServerStep extends TraceStep {
  readonly type: 'server';
  readonly activity: string;
  /** The address of the node that wrote it, from whose own start `micros` counts. */
  readonly source: string;
  readonly thread: string;
}

export interface ClusterStatus {
  /** As given to --connect. */
  readonly address: string;
  readonly user?: string;
  readonly tls: boolean;
  /** What the cluster last said of itself. */
  readonly name: string;
  readonly version: string;
  readonly schemaVersion: string;
  /** Why the cluster cannot be reached now, if it cannot. */
  readonly outage?: string;
}

/** A script that makes a table and some of its rows in a local database. */
export interface Sample {
  readonly script: string;
  /** A view is copied by way of its base table. */
  readonly table: string;
  readonly rows: number;
}

/** Any number of updates, and then the value or the reason why there is none. */
export type Line = { readonly update: unknown } | { readonly value: unknown } | { readonly failure: string };

/** JSON has no 64-bit integer for a timestamp, and would turn an unset value into null, which writes a tombstone. */
export function encodeArguments(args: readonly unknown[]): string {
  return JSON.stringify(args, function (this: unknown, _key, value: unknown) {
    if (typeof value === 'bigint') return { $long: String(value) };
    return value === undefined && Array.isArray(this) ? { $unset: true } : value;
  });
}

export function decodeArguments(text: string): unknown {
  return JSON.parse(text, (key, value) => {
    if (key === 'timestamp' && value?.$long !== undefined) return BigInt(value.$long);
    // A reviver's undefined leaves a hole, which `map` would skip.
    return Array.isArray(value) ? value.map((item) => (item?.$unset ? undefined : item)) : value;
  });
}
