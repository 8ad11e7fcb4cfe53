/** Serves the page, and beside it the calls through which the page reaches the cluster. */
import { randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { BRIDGE_PATH, decodeArguments, type Line } from '../../cql/bridge';
import { readBody, serveHttp } from '../http';
import { type Listening, LOOPBACK } from '../listen';
import { respondWithFile } from '../serve-page';
import { Cluster } from './cluster';
import { checkCall, checkHost, MAX_CALL_BYTES, type Refusal, TOO_LARGE } from './guards';
import type { Endpoint } from './link';
import { BridgeService, type Caller } from './service';

export interface Bridge extends Listening {
  /** It holds the token, in the fragment, which a browser sends to no server. */
  readonly url: string;
}

// prettier-ignore
const CALLS = [
  'status', 'overview', 'runScript', 'cancel', 'execute', 'batch', 'prepare', 'describeCursor', 'sample',
] as const satisfies readonly (keyof BridgeService)[];

const HEADERS = {
  'Content-Type': 'application/x-ndjson',
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
};

const lineOf = (line: Line): string => `${JSON.stringify(line)}\n`;

function refuse(response: ServerResponse, { status, reason }: Refusal): void {
  response.writeHead(status, HEADERS).end(lineOf({ failure: reason }));
}

async function readArguments(request: IncomingMessage): Promise<unknown[] | Refusal> {
  const body = await readBody(request, MAX_CALL_BYTES);
  if (!body) return TOO_LARGE;
  const malformed = { status: 400, reason: 'The body of a call is a JSON array of its arguments.' };
  try {
    const args = decodeArguments(body.toString());
    return Array.isArray(args) ? args : malformed;
  } catch {
    return malformed;
  }
}

async function answerCall(service: BridgeService, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const name = CALLS.find((call) => request.url === BRIDGE_PATH + call);
  if (!name) return refuse(response, { status: 404, reason: 'The bridge has no such call.' });
  const args = await readArguments(request);
  if (!Array.isArray(args)) {
    request.resume();
    return refuse(response, args);
  }
  response.writeHead(200, HEADERS);
  const caller: Caller = { send: (update) => response.write(lineOf({ update })), hasLeft: () => response.destroyed };
  try {
    response.end(lineOf({ value: (await service[name](args[0] as never, caller)) ?? null }));
  } catch (error) {
    response.end(lineOf({ failure: (error as Error).message }));
  }
}

/** Rejects, and listens on nothing, if the cluster cannot be reached. */
export async function serveBridge(folder: string, port: number, endpoint: Endpoint): Promise<Bridge> {
  const cluster = new Cluster(endpoint);
  const service = new BridgeService(cluster);
  const token = randomBytes(32).toString('base64url');

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const isCall = request.url?.startsWith(BRIDGE_PATH);
    const refusal = checkHost(request) ?? (isCall ? checkCall(request, token) : undefined);
    if (refusal) return refuse(response, refusal);
    // Another site must not lay its own page over a live console.
    response.setHeader('Content-Security-Policy', "frame-ancestors 'self'");
    await (isCall ? answerCall(service, request, response) : respondWithFile(folder, request, response));
  }

  try {
    await service.refresh();
    const server = await serveHttp(port, respond);
    return {
      port: server.port,
      url: `http://${LOOPBACK}:${server.port}/#live=${token}`,
      close: () => server.close().finally(() => cluster.close()),
    };
  } catch (error) {
    cluster.close();
    throw error;
  }
}
