/**
 * The bridge holds a user's access to a cluster, and any page in their browser can send requests to loopback. So:
 *
 * - Host must be the bridge's own address. A site that points its own name at 127.0.0.1 fails this.
 * - Origin must be the bridge's own page. A browser sets it on every POST, and a page cannot change it.
 * - The token must be the one made at start. That keeps out other programs and users on this machine.
 */
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { namesThisServer } from '../http';
import { LOOPBACK } from '../listen';

export const MAX_CALL_BYTES = 16 * 2 ** 20;

export interface Refusal {
  readonly status: number;
  readonly reason: string;
}

export const TOO_LARGE: Refusal = {
  status: 413,
  reason: `The bridge takes up to ${MAX_CALL_BYTES / 2 ** 20} MB at a time, so nothing was sent. Run the script in parts.`,
};

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** For every request, the page's files too. */
export function checkHost(request: IncomingMessage): Refusal | undefined {
  if (namesThisServer(request)) return undefined;
  return { status: 403, reason: `The bridge answers only as ${LOOPBACK}:${request.socket.localPort}.` };
}

export function checkCall({ method, headers }: IncomingMessage, token: string): Refusal | undefined {
  if (method !== 'POST') return { status: 405, reason: 'A call to the bridge is a POST.' };
  if (headers.origin !== `http://${headers.host}`) {
    return { status: 403, reason: 'The bridge takes calls only from its own page.' };
  }
  if (!timingSafeEqual(digest(headers.authorization ?? ''), digest(`Bearer ${token}`))) {
    return { status: 401, reason: "The bridge does not know this tab's token. Open the address that it printed." };
  }
  return Number(headers['content-length']) > MAX_CALL_BYTES ? TOO_LARGE : undefined;
}
