/**
 * When the replicas that a read asked disagree, the coordinator writes what they lack back to them before it answers.
 * That is why a QUORUM read never returns something older than the QUORUM read before it. Replicas that were not
 * asked are not repaired, and a read at ONE repairs nothing.
 */
import type { Consistency } from '../../cql/requests';
import { describeKey } from '../data/describe';
import type { Mutation, Partition } from '../data/rows';
import { shapeOf } from '../data/shape';
import type { ReadCommand } from '../read/query';
import type { Table } from '../schema/model';
import { Comparison, withoutPurgeable } from './comparison';
import { applyOn, arrives, type Network, TIMEOUTS } from './network';
import { readTimeout } from './quotas';
import { idsOf, type RingNode } from './topology';

/** The replicas whose answers make up a read. */
export interface Asked {
  readonly network: Network;
  readonly consistency: Consistency;
  readonly replicas: readonly RingNode[];
}

/** What one statement's reads have found. The writes wait until its cursors are done with, as they would upset them. */
export class ReadRepairs {
  private open: { readonly comparison: Comparison; readonly asked: Asked; readonly table: Table } | undefined;
  private readonly due = new Map<RingNode, { readonly asked: Asked; readonly mutations: Mutation[] }>();

  /** One answer from each replica. Partitions are read one at a time, so this ends the comparison before it. */
  resolve(asked: Asked, { table, filter, nowSeconds }: ReadCommand, answers: readonly Partition[]): Partition {
    this.close();
    const shape = shapeOf(table);
    const sent = answers.map((answer) => withoutPurgeable(shape, answer, nowSeconds));
    const comparison = new Comparison(shape, sent, filter.reversed);
    this.open = { comparison, asked, table };
    return comparison.merged;
  }

  /** Throws a timeout if a stale replica does not confirm its repair. */
  send(): void {
    this.close();
    const due = [...this.due];
    this.due.clear();
    const silent = due.filter(([node, { asked, mutations }]) => {
      const fate = asked.network.send(node, 'read-repair', TIMEOUTS.read);
      if (arrives(fate)) applyOn(asked.network.parts, node, mutations, asked.network.trace);
      return fate !== 'answered';
    });
    if (silent.length === 0) return;
    const { consistency, replicas } = silent[0][1].asked;
    const received = replicas.filter((replica) => !silent.some(([node]) => node === replica)).length;
    throw readTimeout(consistency, { required: replicas.length, received }, true);
  }

  private close(): void {
    if (!this.open) return;
    const { comparison, asked, table } = this.open;
    this.open = undefined;
    const missing = comparison.finish();
    const stale = asked.replicas.filter((_, at) => missing[at]);
    if (stale.length === 0) return;
    const { trace } = asked.network;
    trace?.add({ type: 'digest-mismatch', key: describeKey(table, comparison.merged.key), stale: idsOf(stale) });
    if (table.options.read_repair === 'NONE') return;
    missing.forEach((mutation, at) => {
      if (!mutation) return;
      const repair = this.due.get(asked.replicas[at]) ?? { asked, mutations: [] };
      repair.mutations.push(mutation);
      this.due.set(asked.replicas[at], repair);
    });
  }
}
