import { expect } from 'vitest';
import type { EngineOptions } from '../../../src/worker-engine';
import { openSession } from '../../support/session';

const bodyOf = (body) => (body === undefined ? '' : typeof body === 'string' ? body : JSON.stringify(body));

export const ndjson = (lines) => lines.map((line) => `${JSON.stringify(line)}\n`).join('');

/** A session that also sends search requests. */
export async function openSearch(options: EngineOptions = {}) {
  const session = await openSession(options);

  async function send(line: string, body?: unknown) {
    const { result, warnings } = await session.execute(`${line}\n${bodyOf(body)}`);
    if (result.kind !== 'text') throw new Error(`No reply came from ${line}`);
    const json = result.language === 'json' ? JSON.parse(result.text) : undefined;
    return { status: result.status, text: result.text, json, warnings };
  }

  /** The JSON of a request that must succeed. */
  async function ok(line: string, body?: unknown) {
    const { json, text, status } = await send(line, body);
    expect(status, text).toBeLessThan(300);
    expect(json?.errors, text).toBeFalsy();
    return json;
  }

  /** `status type: reason` of a request that must fail. */
  async function failure(line: string, body?: unknown) {
    const { json, status, text } = await send(line, body);
    expect(json, text).toMatchObject({ status, error: { root_cause: [{ type: expect.any(String) }] } });
    return `${status} ${json.error.type}: ${json.error.reason}`;
  }

  /** Documents by id. */
  const load = (path: string, documents: Record<string, unknown>) =>
    ok(
      `POST ${path}/_bulk?refresh`,
      ndjson(Object.entries(documents).flatMap(([_id, one]) => [{ index: { _id } }, one])),
    );
  const hits = async (index: string, body: unknown) => (await ok(`POST /${index}/_search`, body)).hits.hits;
  const ids = async (index: string, query: unknown) =>
    (await hits(index, { query, size: 1000 })).map(({ _id }) => _id).sort();
  const columns = async (keyspace: string) =>
    (
      await session.rows(
        `SELECT column_name, type, kind FROM system_schema.columns WHERE keyspace_name = '${keyspace}'`,
      )
    ).map((row) => row.join(' ').replaceAll("'", '').replace(' regular', ''));
  return { ...session, send, ok, failure, load, hits, ids, columns };
}

export const one = (type: string, more = {}) => ({ type, cql_collection: 'singleton', ...more });
export const mapping = (properties, settings = {}, more = {}) => ({
  settings,
  mappings: { _doc: { properties, ...more } },
});
