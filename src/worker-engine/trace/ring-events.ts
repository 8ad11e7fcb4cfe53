import type { Consistency } from '../../cql/requests';
import type { KeyView } from './views';

/** Tokens in decimal: `from` is left out and `to` is included. */
export interface TokenSpan {
  readonly from: string;
  readonly to: string;
}

export type Verb =
  'write' | 'batch-log' | 'read' | 'digest' | 'scan' | 'read-repair' | 'prepare' | 'propose' | 'commit';

/** A late message did its work, but its answer came after the coordinator had given up. */
export type Fate = 'answered' | 'late' | 'dropped' | 'down';

export type HintOutcome = 'stored' | 'window-passed' | 'disabled' | 'full';

export type PaxosStep = 'promised' | 'outbid' | 'found-unfinished' | 'accepted' | 'condition-failed' | 'committed';

export type RingEvent =
  | {
      /** The coordinator chose whom to ask. */
      readonly type: 'replicas-chosen';
      readonly operation: 'read' | 'write';
      readonly consistency: Consistency;
      readonly replicas: readonly number[];
      readonly required: number;
      /** With several nodes: the partition, or else the stretch of a scan. */
      readonly key?: KeyView;
      readonly span?: TokenSpan;
    }
  | {
      /** Too few were up, so nothing was sent. */
      readonly type: 'replicas-unavailable';
      readonly consistency: Consistency;
      readonly owners: readonly number[];
      readonly required: number;
      readonly alive: number;
      readonly key?: KeyView;
    }
  | {
      /** From the event's node. `millis` is the simulated time until the answer. */
      readonly type: 'message';
      readonly to: number;
      readonly verb: Verb;
      readonly fate: Fate;
      readonly millis: number;
    }
  | { readonly type: 'speculated'; readonly slow: number; readonly extra: number }
  | {
      /** A scan asks for several token ranges at once. */
      readonly type: 'range-round';
      readonly ranges: number;
      readonly rangesLeft: number;
      readonly rowsPerRange: number;
    }
  | { readonly type: 'digest-mismatch'; readonly key: KeyView; readonly stale: readonly number[] }
  | { readonly type: 'hint'; readonly target: number; readonly outcome: HintOutcome; readonly mutations: number }
  | { readonly type: 'hints-replayed'; readonly target: number; readonly delivered: number; readonly expired: number }
  | { readonly type: 'paxos'; readonly step: PaxosStep; readonly ballot: number; readonly nodes: readonly number[] }
  | { readonly type: 'node-stopped'; readonly after: string }
  | {
      /** To the event's node. */
      readonly type: 'streamed';
      readonly cause: 'move' | 'repair';
      readonly sources: readonly number[];
      readonly table: string;
      readonly span: TokenSpan;
      readonly partitions: number;
    };
