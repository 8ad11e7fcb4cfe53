import type { Bytes } from '../../cql/bytes';
import type { BoundValue, Executor } from '../../cql/requests';
import { toJson } from '../../cql/types/json';

/** All the rows of a query on the system's tables, with their values as in JSON. Nulls are left out. */
export async function readRecords<Row>(executor: Executor, cql: string, values?: BoundValue[]): Promise<Row[]> {
  const records: Row[] = [];
  let pagingState: Bytes | undefined;
  do {
    const { result } = await executor.execute({ cql, values, pagingState });
    if (result.kind !== 'rows') break;
    for (const row of result.rows) {
      const fields = result.columns.flatMap(({ name, type }, n) => {
        const cell = row[n];
        return cell === null ? [] : [[name, JSON.parse(toJson(type, cell))]];
      });
      records.push(Object.fromEntries(fields));
    }
    pagingState = result.pagingState ?? undefined;
  } while (pagingState !== undefined);
  return records;
}
