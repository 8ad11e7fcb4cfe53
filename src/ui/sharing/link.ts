/**
 * Links need no server: all is in the fragment. `#cql=` holds a URI-encoded script. `#v1=` holds a recording as JSON,
 * deflated with a checksum (zlib), in base64url. Every version that was ever released must keep opening.
 */
import { fromArray, toArray } from '../../cql/bytes';
import type { ShellState } from '../../worker-engine/shell/outcome';
import type { Recording } from '../../worker-engine/workbench/messages';

export interface SharedState extends Recording {
  /** The editor's. */
  readonly text: string;
  /** The TypeScript tab's, if that is the one shown. It is never run from a link. */
  readonly typescript?: string;
  readonly shell?: ShellState;
  readonly panel?: string;
  readonly node?: number;
  /** Which page of the shown result is selected. */
  readonly page?: number;
}

export type Link =
  | { readonly kind: 'script'; readonly script: string; readonly panel?: string }
  | { readonly kind: 'recording'; readonly state: SharedState };

/** Chat and mail programs cut longer links. */
export const COMFORTABLE_LENGTH = 8000;
export const MOST_INFLATED_BYTES = 8 * 2 ** 20;

const CUT_OFF = 'This link is cut off or damaged. Ask for it again, and copy all of it.';

export async function pack(text: string): Promise<string> {
  const blob = new Blob([text]);
  if (blob.size > MOST_INFLATED_BYTES) throw new Error('There is too much here for a link.');
  const deflated = await new Response(blob.stream().pipeThrough(new CompressionStream('deflate'))).arrayBuffer();
  const base64 = btoa(fromArray(new Uint8Array(deflated)));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

export const encodeLink = async (state: SharedState): Promise<string> => `#v1=${await pack(JSON.stringify(state))}`;

/** Stops reading at the limit, so a small link that inflates without end costs nothing. */
async function inflate(payload: string): Promise<string | undefined> {
  const bytes = toArray(atob(payload.replaceAll('-', '+').replaceAll('_', '/')));
  // An inflater gives all the output for one piece of input at once, so the pieces are small.
  let at = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull: (stream) => (at < bytes.length ? stream.enqueue(bytes.subarray(at, (at += 1024))) : stream.close()),
  });
  const reader = pieces.pipeThrough(new DecompressionStream('deflate')).getReader();
  const parts: BlobPart[] = [];
  for (let size = 0; size <= MOST_INFLATED_BYTES;) {
    const { done, value } = await reader.read();
    if (done) return new Blob(parts).text();
    parts.push(value);
    size += value.length;
  }
  await reader.cancel();
  return undefined;
}

const isOptional = (value: unknown, type: string): boolean => value === undefined || typeof value === type;

export const isShell = (shell: ShellState | undefined): boolean =>
  Number.isInteger(shell?.pageSize) &&
  typeof shell?.consistency === 'string' &&
  typeof shell.serialConsistency === 'string' &&
  isOptional(shell.keyspace, 'string');

/** The engine checks the rest of each entry as it replays it. */
function isSharedState(state: SharedState | null): state is SharedState {
  if (typeof state?.text !== 'string') return false;
  const { journal, shown, shell, panel, node, page } = state;
  const isShownSound =
    shown === undefined ||
    (typeof shown?.text === 'string' &&
      isShell(shown.state) &&
      isOptional(shown.cursor, 'string') &&
      [shown.pageCount, shown.occasion?.position, shown.occasion?.at].every(Number.isFinite));
  return (
    [journal?.seed, journal?.at].every(Number.isSafeInteger) &&
    Array.isArray(journal.entries) &&
    journal.entries.every((entry) => typeof entry?.cql === 'string' && Number.isSafeInteger(entry.at)) &&
    isShownSound &&
    (shell === undefined || isShell(shell)) &&
    isOptional(panel, 'string') &&
    isOptional(state.typescript, 'string') &&
    [node, page].every((number) => number === undefined || (Number.isInteger(number) && number >= 0))
  );
}

export async function unpack(payload: string): Promise<string> {
  const text = await inflate(payload).catch(() => Promise.reject(new Error(CUT_OFF)));
  if (text !== undefined) return text;
  throw new Error(`This link unpacks to more than the limit of ${MOST_INFLATED_BYTES / 2 ** 20} MiB.`);
}

export const unknownFormat = (format: string): Error =>
  new Error(`This link has the format ${format}, from a later version of Cassette. Reload the page to update it.`);

async function decodeRecording(payload: string): Promise<SharedState> {
  const json = await unpack(payload);
  let state: SharedState | null;
  try {
    state = JSON.parse(json);
  } catch {
    throw new Error(CUT_OFF);
  }
  if (!isSharedState(state)) throw new Error('This link is whole, but it does not hold a Cassette recording.');
  return state;
}

/** In a script, a `%` that starts no escape stands for itself, since people write `LIKE 'a%'` in links by hand. */
function decodeScriptLink(payload: string): Link {
  const [, encoded, panel] = /^(.*?)(?:&panel=([\w-]+))?$/s.exec(payload) ?? [];
  try {
    return { kind: 'script', script: decodeURIComponent(encoded.replace(/%(?![\da-f]{2}|[\da-f]?$)/gi, '%25')), panel };
  } catch {
    throw new Error(CUT_OFF);
  }
}

/** Rejects with a message for the reader. */
export async function decodeLink(fragment: string): Promise<Link> {
  const [, format, payload] = /^#(\w+)=(.*)$/s.exec(fragment) ?? [];
  if (format === 'cql') return decodeScriptLink(payload);
  if (format === 'v1') return { kind: 'recording', state: await decodeRecording(payload) };
  throw unknownFormat(format);
}
