import type { RequestOptions } from '../../src/cql/requests';
import { splitScript } from '../../src/cql/script/split';
import { formatLiteral } from '../../src/cql/types/format';
import { type EngineOptions, openEngine } from '../../src/worker-engine';

export const KEYSPACE = `CREATE KEYSPACE IF NOT EXISTS ks WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}`;

/** A database whose clock stands still, with the keyspace `ks` made and in use. */
export async function openSession(options: EngineOptions = {}) {
  const engine = await openEngine({ seed: 1, now: () => 1_700_000_000_000, ...options });
  let keyspace = 'ks';
  await engine.execute({ cql: KEYSPACE });

  async function execute(cql: string, request: RequestOptions = {}) {
    const response = await engine.execute({ cql, keyspace, ...request });
    if (response.result.kind === 'keyspace') keyspace = response.result.keyspace;
    return response;
  }

  /** Runs statements, tool lines and playground commands, stops at an error, and returns the last response. */
  async function run(script: string, request: RequestOptions = {}) {
    const responses = [];
    for (const { text } of splitScript(script)) responses.push(await execute(text, request));
    return responses[responses.length - 1];
  }

  /** Each page's rows, as CQL literals. */
  async function pages(cql: string, request: RequestOptions = {}) {
    const found: string[][][] = [];
    for (let { pagingState } = request; ;) {
      const { result } = await execute(cql, { ...request, pagingState });
      if (result.kind !== 'rows') throw new Error(`No rows came from ${cql}`);
      found.push(result.rows.map((row) => row.map((value, n) => formatLiteral(result.columns[n].type, value))));
      if (result.pagingState === null) return found;
      pagingState = result.pagingState;
    }
  }

  const rows = async (cql: string, request: RequestOptions = {}) => (await pages(cql, request)).flat();
  const events = async (cql: string, request: RequestOptions = {}) =>
    (await execute(cql, { ...request, trace: true })).trace!.events;
  return { engine, execute, run, pages, rows, events };
}

export type TestSession = Awaited<ReturnType<typeof openSession>>;
