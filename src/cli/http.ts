/** What the command's three HTTP servers share: the page's, the bridge and the search API. */
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { listen, type Listening, LOOPBACK } from './listen';

export async function serveHttp(
  port: number,
  respond: (request: IncomingMessage, response: ServerResponse) => Promise<void>,
): Promise<Listening> {
  const server = createServer((request, response) => void respond(request, response).catch(() => response.destroy()));
  return {
    port: await listen(server, port),
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

/** False for a site that has pointed its own name at 127.0.0.1. */
export const namesThisServer = ({ headers, socket }: IncomingMessage): boolean =>
  [LOOPBACK, 'localhost'].some((name) => new URL(`http://${name}:${socket.localPort ?? 0}`).host === headers.host);

/** Undefined once the body is past the limit, whatever its header said. The rest is then left unread. */
export async function readBody(request: IncomingMessage, mostBytes: number): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length > mostBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
