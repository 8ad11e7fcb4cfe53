/** Templates and pipelines: JSON that is kept under a name. */
import { including, named } from '../../schema/lookup';
import { asSearchError, describeError, SearchError } from '../errors';
import { matchesGlob } from '../glob';
import { requireQuorum } from '../indices/change';
import { type NamedJson, saveState, stateOf } from '../indices/state';
import { readTemplate } from '../indices/templates';
import { ingestDetails, parsePipeline, pipelineNamed, runPipeline } from '../ingest/pipelines';
import { type JsonObject, listOf, objectOf, optionalText, type Printable, printJson, readJson } from '../json';
import { ACKNOWLEDGED, type Call, requiredBody, type Route } from './route';

/** By patterns parted by commas, unless the whole of it is a name. */
function chosenBy({ given: { name: wanted = '*' } }: Call, all: readonly NamedJson[]): NamedJson[] {
  const patterns = named(all, wanted) ? [wanted] : wanted.split(',');
  return all.filter(({ name }) => patterns.some((pattern) => matchesGlob(pattern, name)));
}

function definitionRoutes(
  kind: 'templates' | 'pipelines',
  base: string,
  read: (body: JsonObject) => JsonObject,
): Route[] {
  const paths = [`${base}/{name}`];
  return [
    {
      methods: ['PUT', 'POST'],
      paths,
      changes: true,
      *answer(call) {
        const { storage } = call.context.database;
        const saved = { name: call.given.name!, json: printJson(read(requiredBody(call))) };
        requireQuorum(call.context);
        const state = stateOf(storage);
        saveState(storage, { ...state, [kind]: including(state[kind], saved) });
        return ACKNOWLEDGED;
      },
    },
    {
      methods: ['GET', 'HEAD'],
      paths: [...paths, base],
      changes: false,
      *answer(call) {
        const found = chosenBy(call, stateOf(call.context.database.storage)[kind]);
        const status = found.length === 0 && call.given.name !== undefined ? 404 : 200;
        return { status, json: new Map(found.map(({ name, json }) => [name, readJson(json)])) };
      },
    },
    {
      methods: ['DELETE'],
      paths,
      changes: true,
      *answer(call) {
        const { storage } = call.context.database;
        const { name = '' } = call.given;
        const state = stateOf(storage);
        const chosen = chosenBy(call, state[kind]);
        if (chosen.length === 0 && !name.includes('*')) {
          const type = kind === 'templates' ? 'index_template_missing_exception' : 'resource_not_found_exception';
          throw new SearchError(404, type, `There is no ${kind.slice(0, -1)} [${name}].`);
        }
        requireQuorum(call.context);
        saveState(storage, { ...state, [kind]: state[kind].filter((saved) => !chosen.includes(saved)) });
        return ACKNOWLEDGED;
      },
    },
  ];
}

const simulate: Route = {
  methods: ['GET', 'POST'],
  paths: ['/_ingest/pipeline/_simulate', '/_ingest/pipeline/{name}/_simulate'],
  changes: false,
  *answer(call) {
    const { database, moment } = call.context;
    const { name } = call.given;
    const body = objectOf(requiredBody(call), '_simulate', name === undefined ? ['pipeline', 'docs'] : ['docs']);
    const pipeline =
      name === undefined ? parsePipeline(body.get('pipeline')) : pipelineNamed(stateOf(database.storage), name);
    const docs = listOf(body.get('docs')).map((json): Printable => {
      const given = objectOf(json, 'docs', ['_index', '_type', '_id', '_source']);
      const [index, type, id] = ['_index', '_type', '_id'].map((key) => optionalText(given, key) ?? key);
      const source = objectOf(given.get('_source'), '_source');
      try {
        const made = runPipeline(pipeline, { index, type, id, source }, moment);
        return {
          doc: {
            _index: made.index,
            _type: made.type,
            _id: made.id,
            _source: made.source,
            _ingest: ingestDetails(moment),
          },
        };
      } catch (error) {
        return { error: describeError(asSearchError(error)) };
      }
    });
    return { json: { docs } };
  },
};

export const DEFINITION_ROUTES: readonly Route[] = [
  simulate,
  ...definitionRoutes('templates', '/_template', readTemplate),
  ...definitionRoutes('pipelines', '/_ingest/pipeline', (body) => {
    parsePipeline(body);
    return body;
  }),
];
