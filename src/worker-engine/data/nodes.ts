import type { Token } from './keys';

/** A node as its peers know it. */
export interface NodeInfo {
  readonly id: number;
  readonly hostId: string;
  readonly address: string;
  readonly datacenter: string;
  readonly rack: string;
  readonly tokens: readonly Token[];
  readonly up: boolean;
}
