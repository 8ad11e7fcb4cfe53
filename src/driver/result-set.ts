import { type Bytes, toArray } from '../cql/bytes';
import { invalid } from '../cql/errors';
import type { BatchRequest, ColumnSpec, Request, Response, TraceLog } from '../cql/requests';
import { objectDecoder } from '../cql/types/codec';
import { bareTypeName } from '../cql/types/names';
import type { CodecRegistry } from './codecs/registry';
import type { Node } from './metadata/nodes';
import type { ExecuteOptions } from './options';
import { sealPagingState } from './paging-state';

/** Values by column name. */
export type Row = Record<string, unknown>;

/** A response, with the node that the session chose for it. */
export interface Reply extends Response {
  readonly node?: Node;
}

/** Where the pages of one statement come from. */
export interface PageSource {
  /** Absent where the pages come by themselves. */
  fetch?(request: Request): Promise<Reply>;
  convert?(rows: Row[], columns: readonly ColumnSpec[]): unknown[];
}

const NO_COLUMNS: readonly ColumnSpec[] = Object.freeze([]);
const decoders = new WeakMap<readonly ColumnSpec[], ReturnType<typeof objectDecoder>>();

function rowsOf({ result }: Response, source: PageSource): unknown[] {
  if (result.kind !== 'rows') return [];
  let decode = decoders.get(result.columns);
  if (!decode) decoders.set(result.columns, (decode = objectDecoder(result.columns)));
  const rows = result.rows.map(decode);
  return source.convert ? source.convert(rows, result.columns) : rows;
}

export function converterFor({ codecs, mapRow }: ExecuteOptions, registry: CodecRegistry): PageSource['convert'] {
  return (rows, columns) => {
    for (const [name, wanted] of Object.entries(codecs ?? {})) {
      const type = columns.find((column) => column.name === name)?.type;
      if (!type) throw invalid(`There is a codec for the column ${name}, but the result has no such column.`);
      const codec = typeof wanted === 'string' ? registry.forType(type, wanted) : wanted;
      if (!codec.acceptsType(type)) {
        throw invalid(`${name} is of type ${bareTypeName(type)}, but its codec is for ${bareTypeName(codec.type)}.`);
      }
      for (const row of rows) row[name] = codec.fromPlain(row[name]);
    }
    return mapRow ? rows.map((row) => mapRow(row)) : rows;
  };
}

/** One page of an answer. Iterating over it goes on through the later pages, and fetches each when it is needed. */
export class ResultSet<R = Row> implements AsyncIterable<R> {
  readonly rows: R[];
  readonly columns: readonly ColumnSpec[];
  readonly warnings: readonly string[];
  /** What a tool such as `nodetool` printed. */
  readonly text: string | undefined;
  /** Give it to `execute`, with the same statement and values, for the page after this one. Null after the last. */
  readonly pagingState: string | null;
  /** False only for a conditional write whose condition failed. */
  readonly wasApplied: boolean;
  /** What the engine did for this page, if the statement had `trace: true`. */
  readonly trace: TraceLog | undefined;
  /** The node that coordinated. Undefined where there was nothing to choose, and so no policy was asked. */
  readonly node: Node | undefined;
  /** Kept only while there is a page to ask for. The reply is not kept at all, since it has every row again. */
  readonly #request: Request | null;
  readonly #source: PageSource;
  readonly #state: Bytes | null;

  constructor(reply: Reply, request: Request | BatchRequest, source: PageSource) {
    const { result } = reply;
    const state = result.kind === 'rows' ? result.pagingState : null;
    this.rows = rowsOf(reply, source) as R[];
    this.columns = result.kind === 'rows' ? result.columns : NO_COLUMNS;
    this.warnings = reply.warnings;
    this.text = result.kind === 'text' ? result.text : undefined;
    this.wasApplied = result.kind !== 'rows' || result.columns[0]?.name !== '[applied]' || result.rows[0]?.[0] !== '\0';
    this.trace = reply.trace;
    this.node = reply.node;
    this.#request = state !== null && 'cql' in request ? request : null;
    this.pagingState = state !== null && this.#request ? sealPagingState(this.#request, state) : null;
    this.#source = source;
    this.#state = state;
  }

  /** Cassandra's own bytes, which do not say what statement they belong to. */
  get rawPagingState(): Uint8Array | null {
    return this.#state === null ? null : toArray(this.#state);
  }

  /** Null after the last. */
  async nextPage(): Promise<ResultSet<R> | null> {
    const request = this.#request;
    if (this.#state === null || !request || !this.#source.fetch) return null;
    const reply = await this.#source.fetch({ ...request, pagingState: this.#state });
    return new ResultSet<R>(reply, request, this.#source);
  }

  [Symbol.asyncIterator](): AsyncIterator<R, undefined> {
    return rowsOfPages(this);
  }
}

interface Page<R> {
  readonly rows: readonly R[];
  nextPage(): Promise<Page<R> | null>;
}

/** Not an async generator, which would cost several promises for each row. */
export function rowsOfPages<R>(first: Page<R>): AsyncIterator<R, undefined> {
  let page: Page<R> | null = first;
  let at = 0;
  let loading: Promise<void> | undefined;
  const next = (): Promise<IteratorResult<R, undefined>> => {
    if (!page) return Promise.resolve({ done: true, value: undefined });
    if (at < page.rows.length) return Promise.resolve({ done: false, value: page.rows[at++] });
    loading ??= page
      .nextPage()
      .then((following) => void ([page, at] = [following, 0]))
      .finally(() => (loading = undefined));
    return loading.then(next);
  };
  return { next };
}
