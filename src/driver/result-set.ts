import { type Bytes, toHex } from '../cql/bytes';
import type { ColumnSpec, Response } from '../cql/requests';
import { objectDecoder } from '../cql/types/codec';

/** Values by column name. */
export type Row = Record<string, unknown>;

const NO_COLUMNS: readonly ColumnSpec[] = Object.freeze([]);
const decoders = new WeakMap<readonly ColumnSpec[], ReturnType<typeof objectDecoder>>();

function rowsOf({ result }: Response): Row[] {
  if (result.kind !== 'rows') return [];
  let decode = decoders.get(result.columns);
  if (!decode) decoders.set(result.columns, (decode = objectDecoder(result.columns)));
  return result.rows.map(decode);
}

/** The first page of an answer. Iterating over it fetches the other pages, one at a time, as they are needed. */
export class ResultSet<R = Row> implements AsyncIterable<R> {
  readonly rows: R[];
  readonly columns: readonly ColumnSpec[];
  readonly warnings: readonly string[];
  /** What a tool such as `nodetool` printed. */
  readonly text: string | undefined;
  /** Give it to `execute`, with the same statement and values, for the page after this one. Null after the last. */
  readonly pagingState: string | null;
  readonly #next: (() => Promise<Response>) | null;
  readonly #fetch: (pagingState: Bytes) => Promise<Response>;

  constructor(response: Response, fetch: (pagingState: Bytes) => Promise<Response>) {
    const { result } = response;
    const state = result.kind === 'rows' ? result.pagingState : null;
    this.rows = rowsOf(response) as R[];
    this.columns = result.kind === 'rows' ? result.columns : NO_COLUMNS;
    this.warnings = response.warnings;
    this.text = result.kind === 'text' ? result.text : undefined;
    this.pagingState = state === null ? null : toHex(state);
    this.#next = state === null ? null : () => fetch(state);
    this.#fetch = fetch;
  }

  /** Not an async generator, which would cost several promises for each row. */
  [Symbol.asyncIterator](): AsyncIterator<R, undefined> {
    let { rows } = this;
    let fetchNext = this.#next;
    let at = 0;
    let loading: Promise<void> | undefined;
    const turnPage = (response: Response): void => {
      const page = new ResultSet<R>(response, this.#fetch);
      [rows, fetchNext, at] = [page.rows, page.#next, 0];
    };
    const next = (): Promise<IteratorResult<R, undefined>> => {
      if (at < rows.length) return Promise.resolve({ done: false, value: rows[at++] });
      if (!fetchNext) return Promise.resolve({ done: true, value: undefined });
      loading ??= fetchNext()
        .then(turnPage)
        .finally(() => (loading = undefined));
      return loading.then(next);
    };
    return { next };
  }
}
