/**
 * The Elasticsearch 6 API over Cassandra tables, as Elassandra offers it. An index is a keyspace, a type is a table,
 * a document is a row. A request is one item of a script, and its reply is JSON with an HTTP status.
 */
import type { Result } from '../../cql/requests';
import { done, type Task } from '../host/task';
import { bareStatement, type PrepareContext, type PreparedStatement } from '../query/statement';
import { asSearchError, attempt, choices, describeFailure, SearchError, unsupported } from './errors';
import { BULK_ROUTE } from './http/bulk-route';
import { CLUSTER_ROUTES } from './http/cluster-routes';
import { DEFINITION_ROUTES } from './http/definition-routes';
import { DOCUMENT_ROUTES } from './http/document-routes';
import { INDEX_ROUTES } from './http/index-routes';
import { type HttpRequest, parseRequest } from './http/request';
import type { Reply, Route } from './http/route';
import { SEARCH_ROUTES } from './http/search-routes';
import { printJson } from './json';

/** The first that fits answers, so those with fixed words come before those that take any id. */
const ROUTES = [
  ...CLUSTER_ROUTES,
  ...DEFINITION_ROUTES,
  ...SEARCH_ROUTES,
  ...INDEX_ROUTES,
  BULK_ROUTE,
  ...DOCUMENT_ROUTES,
];

/** Any request may have these. Only `pretty` does anything: no request here waits for another. */
const COMMON_PARAMETERS = ['pretty', 'timeout', 'master_timeout'];

/** A word that begins with `_` names an endpoint, and so is no index or type. */
function fitsVariable(name: string, segment: string): boolean {
  if (name === 'id')
    return !/^_(\w+_by_query|search|count|bulk|mapping|msearch|mget|field_caps|termvectors)$/.test(segment);
  return name === 'name' || !segment.startsWith('_') || segment === '_all' || (name === 'type' && segment === '_doc');
}

function variablesIn(path: string, segments: readonly string[]): Record<string, string> | undefined {
  const parts = path.split('/').filter(Boolean);
  const variables: Record<string, string> = {};
  const fits = (part: string, n: number): boolean => {
    if (part[0] !== '{') return part === segments[n];
    variables[part.slice(1, -1)] = segments[n];
    return fitsVariable(part.slice(1, -1), segments[n]);
  };
  return parts.length === segments.length && parts.every(fits) ? variables : undefined;
}

function routeFor({ method, path, segments, parameters }: HttpRequest): {
  route: Route;
  given: Record<string, string>;
} {
  const fitting = ROUTES.flatMap((route) => {
    const variables = route.paths.map((pattern) => variablesIn(pattern, segments)).find(Boolean);
    return variables ? [{ route, variables }] : [];
  });
  const found = fitting.find(({ route }) => route.methods.includes(method));
  if (fitting.length === 0) throw unsupported(`${method} ${path}`, 'The manual’s page on search lists what is.');
  if (!found) {
    const allowed = [...new Set(fitting.flatMap(({ route }) => route.methods))].join(', ');
    throw new SearchError(405, 'illegal_argument_exception', `${path} does not take ${method}. It takes ${allowed}.`);
  }
  const known = [...(found.route.parameters ?? []), ...COMMON_PARAMETERS];
  const stray = [...parameters.keys()].find((name) => !known.includes(name));
  if (stray !== undefined) throw unsupported(`The parameter [${stray}] of ${path}`, choices(stray, known));
  return { route: found.route, given: { ...Object.fromEntries(parameters), ...found.variables } };
}

/** JSON is indented unless the request says `pretty=false`. */
function resultOf(outcome: Reply | SearchError, request: HttpRequest | undefined): Result {
  const { status = 200 } = outcome;
  const reply = outcome instanceof SearchError ? { json: describeFailure(outcome) } : outcome;
  const failed = outcome instanceof SearchError || outcome.failed === true;
  // HEAD only asks whether something is there.
  if (request?.method === 'HEAD') return { kind: 'text', text: '', language: 'plain', status };
  if ('text' in reply) return { kind: 'text', text: reply.text, language: 'plain', status };
  return {
    kind: 'text',
    text: printJson(reply.json, request?.parameters.get('pretty') !== 'false'),
    language: 'json',
    status,
    failed,
  };
}

export function prepareSearchRequest({ text }: PrepareContext): PreparedStatement {
  let request: HttpRequest | undefined;
  try {
    const { body } = (request = parseRequest(text));
    const { route, given } = routeFor(request);
    return bareStatement(route.changes, function* (context) {
      function* answer(): Task<Reply> {
        return yield* route.answer({ context, given, body });
      }
      return resultOf(yield* attempt(answer()), request);
    });
  } catch (error) {
    const refusal = resultOf(asSearchError(error), request);
    return bareStatement(false, () => done(refusal));
  }
}
