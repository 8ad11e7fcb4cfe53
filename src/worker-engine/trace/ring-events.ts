import type { Consistency } from '../../cql/requests';

export type RingEvent = {
  /** The coordinator chose whom to ask. */
  readonly type: 'replicas-chosen';
  readonly operation: 'read' | 'write';
  readonly consistency: Consistency;
  readonly replicas: readonly number[];
  readonly required: number;
};
