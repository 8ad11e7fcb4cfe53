/** The ring as it is now: its nodes, who holds which range of one table, and the hints that are waiting. */
import { toErrorData } from '../../cql/errors';
import { describeKey } from '../data/describe';
import { tokenFromBigint, tokenToBigint } from '../data/keys';
import type { Task } from '../host/task';
import type { Database } from '../query/statement';
import { replicationFactor } from '../ring/consistency';
import { HINT_WINDOW_MILLIS, hintQueues } from '../ring/hints';
import { replicationOf } from '../ring/network';
import { ownership } from '../ring/ownership';
import { replicasOf, tokenRanges } from '../ring/placement';
import { idsOf, type RingNode } from '../ring/topology';
import { tableById } from '../schema/lookup';
import type { Work } from '../storage/contracts';
import type { TokenSpan } from '../trace/ring-events';
import type { KeyView } from '../trace/views';
import { keyFromText } from './support/lookup-keys';

export interface RingQuestion {
  readonly tableId: string | undefined;
  /** A key to find: as it was typed, or as an event gave it. */
  readonly key: string | KeyView | undefined;
}

export interface NodeView extends Omit<RingNode, 'tokens' | 'hostId'> {
  readonly token: string;
  /** The range that ends at its token. */
  readonly range: TokenSpan;
  /** Of the ring, counting every range of which it is a replica. */
  readonly share: number;
  /** What others hold for it. */
  readonly hints: readonly { readonly holder: number; readonly count: number }[];
  readonly isPastHintWindow: boolean;
}

export interface RingLayout {
  readonly nodes: readonly NodeView[];
  readonly replicationFactor: number;
  readonly located?: KeyView & { readonly replicas: readonly number[] };
  readonly keyProblem?: string;
}

export default function* inspectRing(
  database: Database,
  { tableId, key }: RingQuestion,
  { moment }: Work,
): Task<RingLayout> {
  const { storage, cluster } = database;
  const { nodes } = cluster;
  const table = tableById(storage.schema, tableId ?? '');
  const replication = table ? replicationOf(storage, table) : { replication_factor: '1' };
  const queues = hintQueues(storage);
  const ranges = tokenRanges(nodes, replication);

  function view(node: RingNode): NodeView {
    const { tokens, hostId: _hostId, ...facts } = node;
    const [from, token] = [ranges.find(({ to }) => to === tokens[0])?.from ?? tokens[0], tokens[0]]
      .map(tokenToBigint)
      .map(String);
    return {
      ...facts,
      token,
      range: { from, to: token },
      share: ownership(nodes, replication, node),
      hints: queues
        .filter(({ target }) => target === node)
        .map(({ holder, log }) => ({ holder: holder.id, count: log.entries.length })),
      isPastHintWindow: moment.millis - (node.downSince ?? Infinity) > HINT_WINDOW_MILLIS,
    };
  }

  const layout = { nodes: nodes.map(view), replicationFactor: replicationFactor(replication) };
  if (!table || key === undefined) return layout;
  try {
    const found = typeof key === 'string' ? describeKey(table, keyFromText(database, table, key)) : key;
    const replicas = idsOf(replicasOf(nodes, replication, tokenFromBigint(BigInt(found.token))));
    return { ...layout, located: { ...found, replicas } };
  } catch (error) {
    return { ...layout, keyProblem: toErrorData(error).message };
  }
}

declare module './inspectors' {
  interface Inspectors {
    'ring-layout': typeof inspectRing;
  }
}
