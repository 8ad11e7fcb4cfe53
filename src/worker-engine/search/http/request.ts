/** A request as it is typed, `PUT /logs/line/1 {...}`, or as a `curl` line. Nothing is ever sent anywhere. */
import { REQUEST_URL } from '../../../cql/script/split-search';
import { illegal, unsupported } from '../errors';

export interface HttpRequest {
  readonly method: string;
  readonly path: string;
  readonly segments: readonly string[];
  readonly parameters: ReadonlyMap<string, string>;
  readonly body: string;
}

function requestTo(method: string, url: string, body: string): HttpRequest {
  const [, path, query = ''] = /^(?:https?:\/\/[^/?]*|[\w.-]+:\d+(?=[/?]|$))?([^?]*)(?:\?(.*))?$/s.exec(url) ?? [];
  try {
    const segments = path.split('/').filter(Boolean).map(decodeURIComponent);
    return {
      method: method.toUpperCase(),
      path: path || '/',
      segments,
      parameters: new Map(new URLSearchParams(query)),
      body,
    };
  } catch {
    throw illegal(`The path ${path} has a % that is no escape. Write %25 for the sign itself.`);
  }
}

/** Splits as a shell does: quotes keep a word together, and a backslash joins lines. Nothing is expanded. */
function shellWords(line: string): string[] {
  const words: string[] = [];
  const piece = /'([^']*)'|"([^"\\]*(?:\\.[^"\\]*)*)"|\\(\r?\n|.)|(\s+)|([^\s'"\\]+)/sy;
  let word: string | undefined;
  while (piece.lastIndex < line.length) {
    const found = piece.exec(line);
    if (!found) throw illegal('This curl line has a quote that is never closed.');
    const [, single, double, escaped, space, bare] = found;
    if (bare?.startsWith('|') && word === undefined) break;
    if (escaped?.endsWith('\n')) continue;
    if (space && word !== undefined) words.push(word);
    word = space ? undefined : (word ?? '') + (single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? escaped ?? bare);
  }
  return word === undefined ? words : [...words, word];
}

const DATA_OPTIONS = ['-d', '--data', '--data-binary', '--data-raw', '--data-ascii', '--json'];
/** These concern only the connection or the terminal. */
const IDLE_WITH_VALUE = ['-H', '--header', '-u', '--user', '-w', '--write-out', '-m', '--max-time'];
const IDLE = /^(-[sSvikgLf]+|--(silent|show-error|verbose|include|insecure|globoff|location|fail|compressed))$/;

function parseCurl(line: string): HttpRequest {
  const words = shellWords(line).slice(1);
  let method: string | undefined, url: string | undefined, body: string | undefined;
  for (let at = 0; at < words.length; at++) {
    const [, short, attached] = /^-[sSvikgLf]*([XdHu])(.*)$/s.exec(words[at]) ?? [];
    const option = short ? `-${short}` : words[at];
    const value = (): string => attached || (words[++at] ?? '');
    if (option === '-X' || option === '--request') method = value();
    else if (option === '-I' || option === '--head') method = 'HEAD';
    else if (DATA_OPTIONS.includes(option)) body = value();
    else if (IDLE_WITH_VALUE.includes(option)) value();
    else if (!option.startsWith('-') && url === undefined) url = option;
    else if (!IDLE.test(option))
      throw unsupported(`[${option.slice(0, 40)}] in a curl line`, 'It takes one URL, -X, -d and -H.');
  }
  if (url === undefined) throw illegal('This curl line has no URL. Write one such as localhost:9200/_cat/indices.');
  if (body?.startsWith('@')) throw unsupported('A body from a file', "Put the JSON itself after -d, in 'quotes'.");
  return requestTo(
    method ?? (body === undefined ? 'GET' : 'POST'),
    /^https?:/.test(url) ? url : `http://${url}`,
    body ?? '',
  );
}

const REQUEST_LINE = new RegExp(String.raw`^(\w+)\s+(${REQUEST_URL})`);

export function parseRequest(text: string): HttpRequest {
  const whole = text.trim().replace(/;$/, '');
  if (/^curl\s/i.test(whole)) return parseCurl(whole);
  const [line = '', method = '', url = ''] = REQUEST_LINE.exec(whole) ?? [];
  return requestTo(method, url, whole.slice(line.length).trim());
}
