/** `_bulk`: a line for each action, and after it, unless it deletes, a line for its document. */
import type { Task } from '../../host/task';
import { attempt, illegal, SearchError } from '../errors';
import { refresh } from '../indices/refresh';
import { choiceOf, objectOf, onlyMember, optionalText, type Printable, readJson } from '../json';
import {
  ACTIONS,
  consistencyOf,
  describeWrite,
  type OnIngested,
  type Operation,
  perform,
  statusOf,
  versionIn,
  wantsRefresh,
  WRITE_PARAMETERS,
} from './operations';
import type { Call, Reply, Route } from './route';

const ACTION_KEYS = ['_index', '_type', '_id', 'pipeline', 'version'];
const ACTION_START = new RegExp(String.raw`^\s*\{\s*"(?:${ACTIONS.join('|')})"\s*:\s*\{`, 'i');

/** Past any blank lines, unless they stand for a document that is missing. */
function documentLine(lines: readonly string[], first: number): number {
  let at = first;
  while (lines[at]?.trim() === '') at++;
  return at === lines.length || ACTION_START.test(lines[at]) ? first : at;
}

/** All the action lines are read first, so that a request with a bad one writes nothing. */
function bulkOperations(call: Call): Operation[] {
  const lines = call.body.split(/\r\n?|\n/);
  const consistency = consistencyOf(call);
  const operations: Operation[] = [];
  for (let at = 0; at < lines.length; at++) {
    if (lines[at].trim() === '') continue;
    try {
      const [name, json] = onlyMember(readJson(lines[at]), 'action');
      const action = choiceOf(name, 'action', ACTIONS);
      const about = objectOf(json, name, [...ACTION_KEYS, 'retry_on_conflict']);
      const [index = call.given.index, type = call.given.type, id, pipeline = call.given.pipeline, version] =
        ACTION_KEYS.map((key) => (about.get(key) === null ? undefined : optionalText(about, key)));
      if (index === undefined || type === undefined)
        throw illegal('It needs an _index and a _type, here or in the URL.');
      if (action !== 'delete' && at + 1 === lines.length) throw illegal('No document follows it.');
      const target = { index, type, id, consistency, version: versionIn(version) };
      if (action !== 'delete') at = documentLine(lines, at + 1);
      operations.push({ action, target, pipeline, body: action === 'delete' ? '' : lines[at] });
    } catch (error) {
      if (!(error instanceof SearchError)) throw error;
      throw illegal(`Line ${at + 1} of the body is not an action such as {"index": {}}, on one line. ${error.message}`);
    }
  }
  if (operations.length === 0) throw illegal('A bulk request needs at least one action.');
  return operations;
}

function* bulk(call: Call): Task<Reply> {
  const { context } = call;
  const { database, pacer } = context;
  const started = performance.now();
  const [operations, refreshes] = [bulkOperations(call), wantsRefresh(call)];
  const items: Printable[] = [];
  const touched = new Set<string>();
  let errors = false;
  let ingesting: number | undefined;
  const onIngested: OnIngested = (millis) => void (ingesting = (ingesting ?? 0) + millis);
  for (const operation of operations) {
    if (items.length > 0 && database.storage.needsMaintenance()) yield* database.storage.maintain(context);
    pacer.report({ label: 'Indexing documents', done: items.length, total: operations.length });
    if (pacer.overdue()) yield;
    const { action, target } = operation;
    const outcome = yield* attempt(perform(context, operation, onIngested));
    if (outcome instanceof SearchError) {
      const { status, type, message: reason } = outcome;
      const address = { _index: target.index, _type: target.type, _id: target.id ?? null };
      items.push({ [action]: { ...address, status: BigInt(status), error: { type, reason } } });
      errors = true;
    } else {
      items.push({ [action]: { ...describeWrite(outcome), status: BigInt(statusOf(outcome)) } });
      touched.add(outcome.index.name);
    }
  }
  if (refreshes) refresh(context, [...touched]);
  const took = BigInt(Math.round(performance.now() - started));
  const ingest_took = ingesting === undefined ? undefined : BigInt(Math.round(ingesting));
  return { failed: errors, json: { took, ingest_took, errors, items } };
}

export const BULK_ROUTE: Route = {
  methods: ['POST', 'PUT'],
  paths: ['/_bulk', '/{index}/_bulk', '/{index}/{type}/_bulk'],
  parameters: WRITE_PARAMETERS,
  changes: true,
  answer: bulk,
};
