import { invalid } from '../../../cql/errors';
import type { Storage, TableStore } from '../../storage/contracts';

/** One table on one node, as a panel names it. */
export interface StoreAddress {
  readonly tableId: string;
  readonly node: number;
}

export function storeAt(storage: Storage, { tableId, node }: StoreAddress): TableStore {
  const found = storage.nodes.find(({ id }) => id === node);
  if (!found) throw invalid(`There is no node ${node}.`);
  return found.table(tableId);
}
