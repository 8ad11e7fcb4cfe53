/**
 * The search API over HTTP. Each request becomes one item of a script, so it is answered as in the console. There is
 * no sign-in, so the checks here keep web pages out: a page can reach 127.0.0.1, but it cannot hide its Origin or
 * choose its Host.
 */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { toErrorData } from '../cql/errors';
import type { Executor } from '../cql/requests';
import { describeFailure, SearchError } from '../worker-engine/search/errors';
import { printJson } from '../worker-engine/search/json';
import { namesThisServer, readBody, serveHttp } from './http';
import { type Listening, LOOPBACK } from './listen';
import { errorCode } from './system-errors';

export const MAX_BODY_BYTES = 16 * 2 ** 20;
const METHODS = ['GET', 'HEAD', 'PUT', 'POST', 'DELETE'];
const JSON_TYPE = 'application/json; charset=UTF-8';
const MOST_WARNINGS = 8;

const refusal = (status: number, reason: string): SearchError => new SearchError(status, 'http_exception', reason);
const tooLarge = (): SearchError =>
  refusal(413, `A body may have ${MAX_BODY_BYTES / 2 ** 20} MB, so nothing was written. Send it in parts.`);

function checkHead(request: IncomingMessage): void {
  const { method = '', url = '', headers, socket } = request;
  if (!namesThisServer(request)) {
    throw refusal(403, `This server answers only as ${LOOPBACK}:${socket.localPort} or localhost:${socket.localPort}.`);
  }
  // A browser leaves Origin off a plain GET, and says instead whether a page asked for it or the user did.
  if (headers.origin !== undefined || (headers['sec-fetch-site'] ?? 'none') !== 'none') {
    throw refusal(403, 'This server takes no requests from web pages.');
  }
  if (!METHODS.includes(method)) throw refusal(405, `The methods here are ${METHODS.join(', ')}.`);
  if (!url.startsWith('/')) throw refusal(400, 'A path begins with a slash.');
  if (Number(headers['content-length']) > MAX_BODY_BYTES) throw tooLarge();
}

function decompress(bytes: Buffer, encoding = 'identity'): Buffer {
  if (encoding === 'identity') return bytes;
  if (encoding !== 'gzip') throw refusal(415, 'A body is sent plain, or with Content-Encoding: gzip.');
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_BODY_BYTES });
  } catch (error) {
    throw errorCode(error) === 'ERR_BUFFER_TOO_LARGE' ? tooLarge() : refusal(400, 'The body is not whole gzip.');
  }
}

async function readText(request: IncomingMessage): Promise<string> {
  const body = await readBody(request, MAX_BODY_BYTES);
  if (!body) throw tooLarge();
  if (body.length === 0) return '';
  if (!/^application\/(json|x-ndjson)\s*(;|$)/i.test(request.headers['content-type'] ?? '')) {
    throw refusal(406, 'A body needs the header Content-Type: application/json, or application/x-ndjson.');
  }
  const bytes = decompress(body, request.headers['content-encoding']);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw refusal(400, 'The body is not UTF-8.');
  }
}

/** With a whole URL after it, DELETE can never be read as CQL. The reply is indented only on request. */
function scriptItem({ method, url = '/' }: IncomingMessage, body: string): string {
  const target = url.replace(/[{;\s]/g, encodeURIComponent);
  const compact = /[?&]pretty([=&]|$)/.test(target) ? '' : `${target.includes('?') ? '&' : '?'}pretty=false`;
  return `${method} http://localhost${target}${compact}\n${body}`;
}

const warningHeader = (warning: string): string =>
  `299 Cassette ${JSON.stringify(warning.slice(0, 400).replace(/[^ -~]/g, '?'))}`;

async function respond(executor: Executor, request: IncomingMessage, response: ServerResponse): Promise<void> {
  response.setHeader('X-Content-Type-Options', 'nosniff');
  try {
    checkHead(request);
    const { result, warnings } = await executor.execute({ cql: scriptItem(request, await readText(request)) });
    if (result.kind !== 'text') throw new Error('The request was not answered as a search request.');
    response.setHeader('Warning', warnings.slice(0, MOST_WARNINGS).map(warningHeader));
    response.setHeader('Content-Type', result.language === 'json' ? JSON_TYPE : 'text/plain; charset=UTF-8');
    response.statusCode = result.status ?? 200;
    response.end(result.text);
  } catch (thrown) {
    const error =
      thrown instanceof SearchError ? thrown : new SearchError(500, 'exception', toErrorData(thrown).message);
    // What is left of the body is thrown away, so that a client that is still sending gets to read the answer.
    request.resume();
    response.writeHead(error.status, { 'Content-Type': JSON_TYPE }).end(printJson(describeFailure(error)));
  }
}

export const serveSearch = (executor: Executor, port: number): Promise<Listening> =>
  serveHttp(port, (request, response) => respond(executor, request, response));
