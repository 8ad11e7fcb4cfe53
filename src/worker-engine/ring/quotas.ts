/** A consistency level as counts of replicas that must answer, and the errors for falling short. */
import { CqlError, ErrorCode } from '../../cql/errors';
import { counted } from '../../cql/plural';
import type { Consistency } from '../../cql/requests';
import type { StringMap } from '../schema/model';
import { sum } from '../storage/sizes';
import { replicasRequired, replicationFactor } from './consistency';
import type { WriteType } from './coordinator';
import { datacenterCounts } from './placement';
import type { RingNode } from './topology';

export interface Quota {
  /** Only answers from here count. */
  readonly datacenter?: string;
  readonly required: number;
}

export interface Shortfall {
  readonly required: number;
  readonly received: number;
}

/** The counts follow from the replication factor, however few nodes there are to fill it. */
export function quotasFor(
  level: Consistency,
  nodes: readonly RingNode[],
  replication: StringMap,
  local: string,
): Quota[] {
  const counts = datacenterCounts(nodes, replication);
  const total = counts ? sum([...counts], ([, count]) => count) : replicationFactor(replication);
  if (level.startsWith('LOCAL_')) {
    return [{ datacenter: local, required: replicasRequired(level, counts ? (counts.get(local) ?? 0) : total) }];
  }
  if (level === 'EACH_QUORUM' && counts) {
    return [...counts].map(([datacenter, count]) => ({ datacenter, required: replicasRequired(level, count) }));
  }
  return [{ required: Math.max(replicasRequired(level, total), 1) }];
}

export const countingFor = ({ datacenter }: Quota, nodes: readonly RingNode[]): readonly RingNode[] =>
  datacenter === undefined ? nodes : nodes.filter((node) => node.datacenter === datacenter);

export const totalRequired = (quotas: readonly Quota[]): number => sum(quotas, ({ required }) => required);

export const unmetQuota = (quotas: readonly Quota[], nodes: readonly RingNode[]): Quota | undefined =>
  quotas.find((quota) => countingFor(quota, nodes).length < quota.required);

export function shortfallOf(quotas: readonly Quota[], answered: readonly RingNode[]): Shortfall | undefined {
  if (!unmetQuota(quotas, answered)) return undefined;
  const received = sum(quotas, (quota) => Math.min(countingFor(quota, answered).length, quota.required));
  return { required: totalRequired(quotas), received };
}

const timedOut = (what: string, level: Consistency, { required, received }: Shortfall): string =>
  `The ${what} timed out: ${level} needs ${counted(required, 'answer')}, and ${received} came in time.`;

const AFTERMATH: Partial<Record<WriteType, string>> = {
  CAS: 'It may still be applied: the next conditional write or SERIAL read finishes a proposal that it finds.',
  COUNTER: 'It is not rolled back, so sending it again may count it twice.',
  BATCH: 'The batch was logged, so all of it will be applied in the end.',
  BATCH_LOG: 'If any node logged the batch, all of it will be applied; if none did, none of it.',
};

export const writeTimeout = (consistency: Consistency, shortfall: Shortfall, writeType: WriteType): CqlError =>
  new CqlError(ErrorCode.writeTimeout, timedOut('write', consistency, shortfall), {
    hint: AFTERMATH[writeType] ?? 'It is not rolled back: the replicas that got it keep it, and it may be read.',
    details: { consistency, ...shortfall, writeType },
  });

export const readTimeout = (consistency: Consistency, shortfall: Shortfall, dataPresent: boolean): CqlError =>
  new CqlError(ErrorCode.readTimeout, timedOut('read', consistency, shortfall), {
    hint: 'The replicas are up, but one is too slow, or drops the write that would repair it. RING STATUS shows which.',
    details: { consistency, ...shortfall, dataPresent },
  });
