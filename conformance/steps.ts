/** A step is asked of a database, which gives an answer. Two answers agree when they are equal, byte for byte. */
import { type Bytes, toHex } from '../src/cql/bytes';
import { ErrorCode, toErrorData } from '../src/cql/errors';
import type { ColumnSpec, Result } from '../src/cql/requests';
import { formatLiteral } from '../src/cql/types/format';
import { typeName } from '../src/cql/types/names';

export interface Step {
  readonly cql: string;
  /** 0 for no paging. */
  readonly pageSize: number;
}

/** One side of the comparison, with an empty keyspace in use. It rejects with a CqlError. */
export interface Side {
  execute(cql: string, pageSize: number, pagingState: Bytes | undefined): Promise<Result>;
  close(): Promise<void>;
}

interface Page {
  readonly rows: readonly (Bytes | null)[][];
  readonly cursor: Bytes | null;
}

export type Answer =
  | { readonly kind: 'done' }
  | { readonly kind: 'error'; readonly code: number; readonly message: string }
  | { readonly kind: 'rows'; readonly columns: readonly ColumnSpec[]; readonly pages: readonly Page[] };

const MAX_PAGES = 2000;

export const createKeyspace = (keyspace: string): string =>
  `CREATE KEYSPACE ${keyspace} WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}`;

export const isQuery = ({ cql }: Step): boolean => cql.startsWith('SELECT');
export const isTool = ({ cql }: Step): boolean => cql.startsWith('nodetool ');

export async function ask(side: Side, { cql, pageSize }: Step): Promise<Answer> {
  const pages: Page[] = [];
  try {
    while (pages.length < MAX_PAGES) {
      const result = await side.execute(cql, pageSize, pages.at(-1)?.cursor ?? undefined);
      if (result.kind !== 'rows') return { kind: 'done' };
      pages.push({ rows: result.rows, cursor: result.pagingState });
      if (result.pagingState === null) return { kind: 'rows', columns: result.columns, pages };
    }
    return { kind: 'error', code: ErrorCode.server, message: 'The pages never end.' };
  } catch (error) {
    const { code, message } = toErrorData(error);
    return { kind: 'error', code, message };
  }
}

const errorName = (code: number): string =>
  Object.entries(ErrorCode).find(([, each]) => each === code)?.[0] ?? String(code);

/** The protocol does not say what is frozen. */
const wireName = ({ type }: ColumnSpec): string =>
  typeName(JSON.parse(JSON.stringify(type).replaceAll('"frozen":true', '"frozen":false')));

/** As script tests record it: messages are left out, since ours are our own. */
export function answerLines(answer: Answer): string[] {
  if (answer.kind !== 'rows') return answer.kind === 'done' ? [] : [`error: ${errorName(answer.code)}`];
  const { columns, pages } = answer;
  const lines = pages.flatMap(({ rows, cursor }) => [
    ...rows.map((row) => row.map((cell, at) => formatLiteral(columns[at].type, cell)).join(' | ')),
    ...(cursor === null ? [] : [`more: 0x${toHex(cursor)}`]),
  ]);
  return [columns.map(({ name }) => name).join(' | '), ...lines];
}

export function agree(a: Answer, b: Answer): boolean {
  const essence = (answer: Answer): string =>
    JSON.stringify(
      answer.kind === 'rows'
        ? [answer.columns.map((column) => [column.name, wireName(column)]), answer.pages]
        : answerLines(answer),
    );
  return essence(a) === essence(b);
}

export const allRows = (answer: Answer): string =>
  JSON.stringify(answer.kind === 'rows' ? answer.pages.flatMap(({ rows }) => rows) : answer.kind);

/** Whether the server failed, as opposed to refusing the statement. */
export const isCrash = (answer: Answer): boolean =>
  answer.kind === 'error' && answer.code < ErrorCode.syntax && answer.code !== ErrorCode.functionFailure;
