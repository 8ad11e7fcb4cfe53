/** One write of a document, whether it came alone or in a bulk: its parameters, its pipeline and its reply. */
import type { Consistency } from '../../../cql/requests';
import type { Task } from '../../host/task';
import type { ExecutionContext } from '../../query/statement';
import { named } from '../../schema/lookup';
import { deleteDocument, indexDocument, type Target, updateDocument, type Written } from '../documents/write';
import { illegal } from '../errors';
import { stateOf } from '../indices/state';
import { withTemplates } from '../indices/templates';
import { pipelineNamed, runPipeline } from '../ingest/pipelines';
import { choiceOf, countOf, flagOf, objectOf, type Printable } from '../json';
import { type Call, requiredBody, SEQUENCE, shardCounts } from './route';

export const ACTIONS = ['index', 'create', 'update', 'delete'] as const;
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
export const WRITE_PARAMETERS = ['refresh', 'wait_for_active_shards', 'pipeline'];

export interface Operation {
  readonly action: (typeof ACTIONS)[number];
  readonly target: Target;
  readonly pipeline: string | undefined;
  readonly body: string;
}

export function consistencyOf({ given }: Call): Consistency {
  const known = ['local_one', ...Object.keys(LEVELS)] as [string, ...string[]];
  return LEVELS[choiceOf(given.wait_for_active_shards, 'wait_for_active_shards', known) as keyof typeof LEVELS];
}

export const versionIn = (text: string | undefined): bigint | undefined =>
  text === undefined ? undefined : BigInt(countOf(text, 'version', 0));

/** Hears how long each run of a pipeline took. */
export type OnIngested = (millis: number) => void;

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

export function* perform(context: ExecutionContext, operation: Operation, onIngested?: OnIngested): Task<Written> {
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

export const statusOf = ({ result }: Written): number => (result === 'created' ? 201 : 200);

export const describeWrite = ({ index, id, version, result }: Written): Record<string, Printable> => ({
  _index: index.name,
  _type: index.type.name,
  _id: id,
  _version: version,
  result,
  _shards: shardCounts(result === 'noop' ? 0 : 1),
  ...SEQUENCE,
});

export const wantsRefresh = ({ given }: Call): boolean =>
  choiceOf(given.refresh === '' ? 'true' : given.refresh, 'refresh', ['false', 'true', 'wait_for']) !== 'false';
