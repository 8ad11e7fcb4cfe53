/** Serves the built playground: plain files, to this machine only. */
import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { serveHttp } from './http';
import type { Listening } from './listen';

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ico': 'image/x-icon',
  '.ttf': 'font/ttf',
  '.woff2': 'font/woff2',
  '.wasm': 'application/wasm',
  '.txt': 'text/plain; charset=utf-8',
  '.md': 'text/markdown; charset=utf-8',
};

/** Undefined for a path that is malformed, or that leads out of the folder. */
function fileFor(folder: string, url: string): string | undefined {
  try {
    const path = decodeURIComponent(url.split('?')[0]);
    const parts = (path.endsWith('/') ? `${path}index.html` : path).split(/[/\\]/);
    return parts.some((part) => part.startsWith('.')) ? undefined : join(folder, ...parts);
  } catch {
    return undefined;
  }
}

export async function respondWithFile(
  folder: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    return;
  }
  const file = fileFor(folder, request.url ?? '/');
  const bytes = file && (await readFile(file).catch(() => undefined));
  if (!file || !bytes) {
    response.writeHead(404, { 'Content-Type': MEDIA_TYPES['.txt'] }).end('Not found\n');
    return;
  }
  const isAsset = request.url?.startsWith('/assets/');
  response.writeHead(200, {
    'Content-Type': MEDIA_TYPES[extname(file)] ?? 'application/octet-stream',
    'Content-Length': bytes.length,
    // A sandboxed frame has no origin, so to it even the page's own scripts are foreign.
    ...(isAsset && { 'Access-Control-Allow-Origin': '*' }),
    // The name of each file under assets/ has a hash of its content.
    'Cache-Control': isAsset ? 'max-age=31536000, immutable' : 'no-cache',
    'X-Content-Type-Options': 'nosniff',
  });
  response.end(bytes);
}

export const servePage = (folder: string, port: number): Promise<Listening> =>
  serveHttp(port, (request, response) => respondWithFile(folder, request, response));
