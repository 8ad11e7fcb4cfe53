/** Reads pages whose size is given in rows or in bytes. */
import type { Bytes } from '../../cql/bytes';
import { invalid } from '../../cql/errors';
import type { Request, Response, RowsResult } from '../../cql/requests';

export type Execute = (request: Request) => Promise<Response>;
export type RowsResponse = Response & { readonly result: RowsResult };

/** As the protocol sends it: each value after a length of four bytes. */
export const sizeOf = (row: readonly (Bytes | null)[]): number =>
  row.reduce((total, value) => total + 4 + (value?.length ?? 0), 0);

const FIRST_GUESS = 16;
/** A page is asked for a little short, since one that turns out too large has to be read again. */
const AIM = 0.9;

export function sizedReader(
  execute: Execute,
  request: Request,
  size: number,
  unit: 'rows' | 'bytes',
): (pagingState: Bytes | undefined) => Promise<RowsResponse> {
  async function read(pagingState: Bytes | undefined, pageSize: number): Promise<RowsResponse> {
    const { result, ...rest } = await execute({ ...request, pagingState, pageSize });
    if (result.kind !== 'rows') throw invalid('Only a statement that returns rows can be read continuously.');
    return { ...rest, result };
  }
  if (unit === 'rows') return (pagingState) => read(pagingState, size);

  // A pager counts rows, so their number is guessed from the rows before, and corrected where the guess was bad.
  let guess = FIRST_GUESS;
  return async (pagingState) => {
    for (;;) {
      const asked = guess;
      const response = await read(pagingState, asked);
      const { rows, pagingState: next } = response.result;
      let bytes = 0;
      const fitting = rows.filter((row) => (bytes += sizeOf(row)) <= size).length;
      if (bytes > 0) guess = Math.max(Math.floor((AIM * size * rows.length) / bytes), 1);
      if (fitting < rows.length && rows.length > 1) return read(pagingState, Math.max(fitting, 1));
      if (next === null || bytes >= size / 2 || guess <= asked) return response;
    }
  };
}
