import { invalid } from '../../../cql/errors';
import type { Index } from '../../indexes/contract';
import type { Database } from '../../query/statement';
import type { TableStore } from '../../storage/contracts';
import { type StoreAddress, storeAt } from './store-at';

export interface IndexAddress extends StoreAddress {
  readonly index: string;
}

export function indexAt({ storage, indexes }: Database, address: IndexAddress): { store: TableStore; index: Index } {
  const store = storeAt(storage, address);
  const index = indexes.indexesOf(store.table).find(({ name }) => name === address.index);
  if (!index) throw invalid(`Index ${address.index} is not in use: it was dropped, or its class is not registered.`);
  return { store, index };
}
