/** Documents, one at a time and in bulk. */
import type { Consistency } from '../../../cql/requests';
import type { Task } from '../../host/task';
import type { ExecutionContext } from '../../query/statement';
import { named } from '../../schema/lookup';
import { keyColumns, keyOfId } from '../documents/id';
import { readRow, versionOf } from '../documents/read';
import { sourceOf } from '../documents/stored';
import {
  deleteDocument,
  indexDocument,
  indexOfType,
  type Target,
  updateDocument,
  type Written,
} from '../documents/write';
import { attempt, illegal, SearchError } from '../errors';
import { refresh } from '../indices/refresh';
import { stateOf } from '../indices/state';
import { withTemplates } from '../indices/templates';
import { pipelineNamed, runPipeline } from '../ingest/pipelines';
import {
  choiceOf,
  countOf,
  flagOf,
  type JsonObject,
  objectOf,
  onlyMember,
  optionalText,
  type Printable,
  readJson,
} from '../json';
import { sourceFilter } from '../queries/source-filter';
import { type Call, type Reply, requiredBody, type Route, SEQUENCE, shardCounts } from './route';
import { SOURCE_PARAMETERS, sourceParameter } from './search-routes';

const ACTIONS = ['index', 'create', 'update', 'delete'] as const;
const LEVELS = {
  local_one: 'LOCAL_ONE',
  1: 'ONE',
  2: 'TWO',
  3: 'THREE',
  quorum: 'QUORUM',
  local_quorum: 'LOCAL_QUORUM',
  each_quorum: 'EACH_QUORUM',
  all: 'ALL',
} as const;
const WRITE_PARAMETERS = ['refresh', 'wait_for_active_shards', 'pipeline'];

interface Operation {
  readonly action: (typeof ACTIONS)[number];
  readonly target: Target;
  readonly pipeline: string | undefined;
  readonly body: string;
}

function consistencyOf({ given }: Call): Consistency {
  const known = ['local_one', ...Object.keys(LEVELS)] as [string, ...string[]];
  return LEVELS[choiceOf(given.wait_for_active_shards, 'wait_for_active_shards', known) as keyof typeof LEVELS];
}

const versionIn = (text: string | undefined): bigint | undefined =>
  text === undefined ? undefined : BigInt(countOf(text, 'version', 0));

/** Hears how long each run of a pipeline took. */
type OnIngested = (millis: number) => void;

function* ingest(
  context: ExecutionContext,
  { action, target, pipeline, body }: Operation,
  onIngested?: OnIngested,
): Task<Written> {
  const state = stateOf(context.database.storage);
  const existing = named(state.indices, target.index);
  const name =
    pipeline ??
    (existing
      ? existing.settings.default_pipeline
      : withTemplates(state, target.index, new Map()).settings.get('default_pipeline'));
  const incoming = { ...target, source: requiredBody({ body }) };
  if (!name || name === '_none') return yield* indexDocument(context, target, incoming.source, action === 'create');
  const started = performance.now();
  const { source, ...address } = runPipeline(pipelineNamed(state, name), incoming, context.moment);
  onIngested?.(performance.now() - started);
  return yield* indexDocument(context, { ...target, ...address }, source, action === 'create');
}

function* perform(context: ExecutionContext, operation: Operation, onIngested?: OnIngested): Task<Written> {
  const { action, target } = operation;
  if (action === 'index' || action === 'create') return yield* ingest(context, operation, onIngested);
  const { id } = target;
  if (id === undefined) throw illegal(`[${action}] needs an _id.`);
  if (action === 'delete') return yield* deleteDocument(context, { ...target, id });
  const options = objectOf(requiredBody(operation), 'update', ['doc', 'upsert', 'doc_as_upsert', 'detect_noop']);
  if (!options.has('doc')) throw illegal('An update needs a [doc], with the fields to change.');
  const changes = objectOf(options.get('doc'), 'doc');
  const given = options.has('upsert') ? objectOf(options.get('upsert'), 'upsert') : undefined;
  const upsert = flagOf(options.get('doc_as_upsert'), 'doc_as_upsert') ? changes : given;
  const detectsNoop = flagOf(options.get('detect_noop'), 'detect_noop', true);
  return yield* updateDocument(context, { ...target, id }, { changes, upsert, detectsNoop });
}

const statusOf = ({ result }: Written): number => (result === 'created' ? 201 : 200);

const describeWrite = ({ index, id, version, result }: Written): Record<string, Printable> => ({
  _index: index.name,
  _type: index.type.name,
  _id: id,
  _version: version,
  result,
  _shards: shardCounts(result === 'noop' ? 0 : 1),
  ...SEQUENCE,
});

const wantsRefresh = ({ given }: Call): boolean =>
  choiceOf(given.refresh === '' ? 'true' : given.refresh, 'refresh', ['false', 'true', 'wait_for']) !== 'false';

const single = (methods: readonly string[], paths: readonly string[], action: Operation['action']): Route => ({
  methods,
  paths,
  parameters: [...WRITE_PARAMETERS, 'version', action === 'update' ? 'retry_on_conflict' : 'op_type'],
  changes: true,
  *answer(call): Task<Reply> {
    const { context, given, body } = call;
    const { index = '', type = '', id, pipeline } = given;
    const target = { index, type, id, consistency: consistencyOf(call), version: versionIn(given.version) };
    const chosen = action === 'index' ? choiceOf(given.op_type, 'op_type', ['index', 'create']) : action;
    const refreshes = wantsRefresh(call);
    const written = yield* perform(context, { action: chosen, target, pipeline, body });
    if (refreshes) refresh(context, [written.index.name]);
    return { status: statusOf(written), json: describeWrite(written) };
  },
});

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
      const about: JsonObject = objectOf(json, name, [
        '_index',
        '_type',
        '_id',
        'pipeline',
        'version',
        'retry_on_conflict',
      ]);
      const [index = call.given.index, type = call.given.type, id, pipeline = call.given.pipeline, version] = [
        '_index',
        '_type',
        '_id',
        'pipeline',
        'version',
      ].map((key) => (about.get(key) === null ? undefined : optionalText(about, key)));
      if (index === undefined || type === undefined)
        throw illegal('It needs an _index and a _type, here or in the URL.');
      if (action !== 'delete' && at + 1 === lines.length) throw illegal('No document follows it.');
      const target = { index, type, id, consistency, version: versionIn(version) };
      operations.push({ action, target, pipeline, body: action === 'delete' ? '' : lines[++at] });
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

const getting = (path: string, isSourceOnly: boolean): Route => ({
  methods: ['GET', 'HEAD'],
  paths: [path],
  parameters: SOURCE_PARAMETERS,
  changes: false,
  *answer(call): Task<Reply> {
    const { index: name = '', type = '', id = '' } = call.given;
    const index = indexOfType(call.context, name, type);
    const key = index && keyOfId(index.table, id);
    const isWhole = index && key && key.length === keyColumns(index.table).length;
    const stored = isWhole ? yield* readRow(call.context, index.table, key) : undefined;
    const address = { _index: name, _type: index?.type.name ?? type, _id: id };
    if (!index || !stored) return { status: 404, json: { ...address, found: false } };
    const _source = sourceFilter(sourceParameter(call))(sourceOf(stored, index.mapping));
    if (isSourceOnly) return { json: _source ?? {} };
    return { json: { ...address, _version: versionOf(index, stored), ...SEQUENCE, found: true, _source } };
  },
});

const DOCUMENT = '/{index}/{type}/{id}';

export const DOCUMENT_ROUTES: readonly Route[] = [
  {
    methods: ['POST', 'PUT'],
    paths: ['/_bulk', '/{index}/_bulk', '/{index}/{type}/_bulk'],
    parameters: WRITE_PARAMETERS,
    changes: true,
    answer: bulk,
  },
  single(['PUT', 'POST'], [DOCUMENT], 'index'),
  single(['POST'], ['/{index}/{type}'], 'index'),
  single(['PUT', 'POST'], [`${DOCUMENT}/_create`], 'create'),
  single(['POST'], [`${DOCUMENT}/_update`], 'update'),
  single(['DELETE'], [DOCUMENT], 'delete'),
  getting(DOCUMENT, false),
  getting(`${DOCUMENT}/_source`, true),
];
