/**
 * A real cluster as an Executor. It talks to the one node that was named, which coordinates every request, so it works
 * through a tunnel and never dials an address that the cluster hands it.
 */
import type { ServerStep } from '../../cql/bridge';
import { ErrorCode, invalid } from '../../cql/errors';
import { firstWord } from '../../cql/script/kinds';
import { splitScript } from '../../cql/script/split';
import type {
  BatchRequest,
  BoundStatement,
  BoundValue,
  Executor,
  Prepared,
  Request,
  Response,
} from '../../cql/requests';
import { quoteName } from '../../cql/syntax/quoting';
import { within } from './deadline';
import { connectionError, requestError } from './errors';
import { type BatchMember, type Endpoint, Link, type Reply } from './link';
import { decodePrepared, decodeResult } from './results';
import { readTrace } from './trace';

const OPENING_MILLIS = 10_000;
const MOST_LINKS = 16;

function inMarkerOrder({ names, values = [] }: BoundStatement, { variables }: Prepared): readonly BoundValue[] {
  if (!names) return values;
  const stray = names.find((name) => !variables.some((variable) => variable.name === name));
  if (stray !== undefined) throw invalid(`The statement has no marker named ${quoteName(stray)}.`);
  return variables.map(({ name }) => {
    if (!names.includes(name)) throw invalid(`No value is given for the marker ${quoteName(name)}.`);
    return values[names.indexOf(name)];
  });
}

export class Cluster implements Executor<ServerStep> {
  readonly endpoint: Endpoint;
  readonly address: string;
  /** In version 4 of the protocol a keyspace belongs to the connection, so each has its own. Least recently used first. */
  private readonly links = new Map<string | undefined, { readonly link: Link; readonly opened: Promise<void> }>();

  constructor(endpoint: Endpoint) {
    this.endpoint = endpoint;
    this.address = `${endpoint.host.includes(':') ? `[${endpoint.host}]` : endpoint.host}:${endpoint.port}`;
  }

  private async open(link: Link, keyspace: string | undefined): Promise<void> {
    await within(OPENING_MILLIS, link.open()).catch((error: unknown) => {
      throw connectionError(error, this.address, this.endpoint.tls !== undefined);
    });
    if (keyspace !== undefined) await link.query(`USE ${quoteName(keyspace)}`, [], {});
  }

  private drop(keyspace: string | undefined, link = this.links.get(keyspace)?.link): void {
    if (this.links.get(keyspace)?.link === link) this.links.delete(keyspace);
    link?.close();
  }

  private async linkFor(keyspace: string | undefined): Promise<Link> {
    let entry = this.links.get(keyspace);
    if (!entry) {
      const link = new Link(this.endpoint);
      entry = { link, opened: this.open(link, keyspace) };
    }
    this.links.delete(keyspace);
    this.links.set(keyspace, entry);
    if (this.links.size > MOST_LINKS) this.drop(this.links.keys().next().value);
    const { link, opened } = entry;
    await opened.catch((error: unknown) => {
      this.drop(keyspace, link);
      throw error;
    });
    if (link.isOpen) return link;
    this.drop(keyspace, link);
    return this.linkFor(keyspace);
  }

  private async ask(keyspace: string | undefined, cql: string, send: (link: Link) => Promise<Reply>): Promise<Reply> {
    try {
      const link = await this.linkFor(keyspace).catch((error: unknown) => {
        // The keyspace in use may have been dropped. Statements that name their own must go on working.
        if (keyspace === undefined || (error as { code?: unknown }).code !== ErrorCode.invalid) throw error;
        return this.linkFor(undefined);
      });
      return await send(link);
    } catch (error) {
      throw requestError(error, this.address, cql);
    }
  }

  /** USE would move a shared connection to another keyspace, so it gets one of its own. */
  private async use({ cql, ...options }: Request): Promise<Reply> {
    const link = new Link(this.endpoint);
    try {
      await this.open(link, undefined);
      return await link.query(cql, [], options);
    } catch (error) {
      throw requestError(error, this.address, cql);
    } finally {
      link.close();
    }
  }

  private async respond({ body, warnings = [], traceId }: Reply): Promise<Response<ServerStep>> {
    const result = decodeResult(body);
    if (!traceId) return { result, warnings };
    // The statement has run, whatever becomes of its trace.
    return readTrace(this, traceId.getBuffer().toString('latin1')).then(
      ({ trace, warning }) => ({ result, warnings: warning ? [...warnings, warning] : warnings, trace }),
      (error: Error) => ({ result, warnings: [...warnings, `The trace could not be read. ${error.message}`] }),
    );
  }

  private async prepareWithId(cql: string, keyspace: string | undefined): Promise<ReturnType<typeof decodePrepared>> {
    return decodePrepared((await this.ask(keyspace, cql, (link) => link.prepare(cql))).body);
  }

  async prepare(cql: string, keyspace?: string): Promise<Prepared> {
    return (await this.prepareWithId(cql, keyspace)).prepared;
  }

  async execute(request: Request): Promise<Response<ServerStep>> {
    const { cql, keyspace, names } = request;
    if (firstWord(splitScript(cql)[0]?.text ?? '') === 'use') return this.respond(await this.use(request));
    const values = names ? inMarkerOrder(request, await this.prepare(cql, keyspace)) : (request.values ?? []);
    return this.respond(await this.ask(keyspace, cql, (link) => link.query(cql, values, request)));
  }

  /** Its members go by their prepared ids, which lets each have its own keyspace and named values. */
  async batch(request: BatchRequest): Promise<Response<ServerStep>> {
    const known = new Map<string, ReturnType<typeof decodePrepared>>();
    const members: BatchMember[] = [];
    for (const statement of request.statements) {
      const { cql, keyspace = request.keyspace } = statement;
      const key = `${keyspace ?? ''} ${cql}`;
      const found = known.get(key) ?? (await this.prepareWithId(cql, keyspace));
      known.set(key, found);
      members.push({ id: found.id, values: inMarkerOrder(statement, found.prepared) });
    }
    if (members.length === 0) return { result: { kind: 'void' }, warnings: [] };
    return this.respond(await this.ask(request.keyspace, '', (link) => link.batch(request.type, members, request)));
  }

  /** A later request connects again. */
  close(): void {
    for (const keyspace of this.links.keys()) this.drop(keyspace);
  }
}
