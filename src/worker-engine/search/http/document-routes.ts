/** Documents, one at a time. */
import type { Task } from '../../host/task';
import { keyColumns, keyOfId } from '../documents/id';
import { readRow, versionOf } from '../documents/read';
import { sourceOf } from '../documents/stored';
import { indexOfType } from '../documents/write';
import { refresh } from '../indices/refresh';
import { choiceOf } from '../json';
import { sourceFilter } from '../queries/source-filter';
import {
  consistencyOf,
  describeWrite,
  type Operation,
  perform,
  statusOf,
  versionIn,
  wantsRefresh,
  WRITE_PARAMETERS,
} from './operations';
import { type Reply, type Route, SEQUENCE } from './route';
import { SOURCE_PARAMETERS, sourceParameter } from './search-routes';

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
  single(['PUT', 'POST'], [DOCUMENT], 'index'),
  single(['POST'], ['/{index}/{type}'], 'index'),
  single(['PUT', 'POST'], [`${DOCUMENT}/_create`], 'create'),
  single(['POST'], [`${DOCUMENT}/_update`], 'update'),
  single(['DELETE'], [DOCUMENT], 'delete'),
  getting(DOCUMENT, false),
  getting(`${DOCUMENT}/_source`, true),
];
