import { toErrorData } from '../../../src/cql/errors';
import type { RequestOptions } from '../../../src/cql/requests';
import type { EngineOptions } from '../../../src/worker-engine';
import { WHOLE_RING } from '../../../src/worker-engine/data/keys';
import { reconcile } from '../../../src/worker-engine/data/merge';
import { isEmptyRow, isRow, itemsOf } from '../../../src/worker-engine/data/rows';
import { shapeOf } from '../../../src/worker-engine/data/shape';
import { EVERY_ROW } from '../../../src/worker-engine/data/source';
import type { EventOf, EventType } from '../../../src/worker-engine/trace/trace';
import { openSession } from '../../support/session';

export const replicated = (factor: number) =>
  `ALTER KEYSPACE ks WITH replication = {'class': 'SimpleStrategy', 'replication_factor': ${factor}};`;

export const [ONE, QUORUM, ALL, SERIAL] = (['ONE', 'QUORUM', 'ALL', 'SERIAL'] as const).map((consistency) => ({
  consistency,
}));

/** Three nodes that each hold everything, with the table `t`, after `script`. */
export async function openRing(script = '', options: EngineOptions = {}) {
  const session = await openSession(options);
  await session.run(
    `${replicated(3)} RING NODES 3; CREATE TABLE t (k int, c int, v int, w int, PRIMARY KEY (k, c)); ${script}`,
  );

  const failure = (cql: string, request: RequestOptions = {}) =>
    session.run(cql, request).then(() => undefined, toErrorData);
  const printed = async (cql: string) => {
    const { result } = await session.run(cql);
    return result.kind === 'text' ? result.text : '';
  };
  const traced = async <Type extends EventType>(type: Type, cql: string, request: RequestOptions = {}) =>
    (await session.events(cql, request)).filter((event): event is EventOf<Type> => event.type === type);
  /** What one node holds, where it is a replica. */
  const heldBy = (coordinator: number, cql = 'SELECT v FROM t') =>
    session.rows(cql, { coordinator }).then((rows) => rows.flat());
  return { ...session, failure, printed, traced, heldBy };
}

export type TestRing = Awaited<ReturnType<typeof openRing>>;

/** Every cell and tombstone that each node stores for a table, straight from its files. */
export function storedOn({ engine }: Pick<TestRing, 'engine'>, name = 't') {
  return engine.database.storage.nodes.map((node) => {
    const store = node.tables.find(({ table }) => table.name === name)!;
    return [...itemsOf(store.scan(WHOLE_RING, () => EVERY_ROW, null))].map((stored) => {
      const { key, deletion, staticRow, rows } = reconcile(shapeOf(store.table), [stored], false);
      const items = [staticRow, ...itemsOf(rows)].filter((item) => item !== null && !(isRow(item) && isEmptyRow(item)));
      const plain = items.map((item) => (item && isRow(item) ? { ...item, cells: { ...item.cells } } : item));
      return JSON.stringify([key, deletion, plain], (_, value) =>
        value instanceof Object && !Array.isArray(value) ? Object.fromEntries(Object.entries(value).sort()) : value,
      );
    });
  });
}
