/** What the page can ask of the bridge. It answers as the worker's workbench does, but from a real cluster. */
import type { ClusterStatus, Sample } from '../../cql/bridge';
import type { Bytes } from '../../cql/bytes';
import { type ErrorData, invalid, toErrorData } from '../../cql/errors';
import type { BatchRequest, Executor, Prepared, Request } from '../../cql/requests';
import { firstWord, kindAt } from '../../cql/script/kinds';
import { named, tableById } from '../../worker-engine/schema/lookup';
import type { Keyspace, Table } from '../../worker-engine/schema/model';
import { INITIAL_STATE, runScript, type ShellState } from '../../worker-engine/shell/script';
import type { TraceEvent } from '../../worker-engine/trace/trace';
import { isSystemKeyspace } from '../../worker-engine/virtual/system-names';
import { answerOf } from '../../worker-engine/workbench/answer';
import type { Answer, Overview, ScriptEnd, ScriptUpdate } from '../../worker-engine/workbench/messages';
import { Reporter } from '../../worker-engine/workbench/reporter';
import { subjectOf } from '../../worker-engine/workbench/subject';
import type { Cluster } from './cluster';
import { describeServerCursor } from './cursor';
import { within } from './deadline';
import { readRecords } from './records';
import { sampleOf } from './sample';
import { readKeyspaces } from './schema';

/** The page that made a call. */
export interface Caller {
  send(update: ScriptUpdate): void;
  hasLeft(): boolean;
}

export interface ScriptCall {
  /** Chosen by the page, to cancel by. */
  readonly id: string;
  readonly text: string;
  readonly state?: ShellState;
  readonly cursor?: Bytes;
}

const STATUS_MILLIS = 8000;
const LOCAL = 'SELECT cluster_name, release_version, schema_version FROM system.local';
type LocalRow = Record<'cluster_name' | 'release_version' | 'schema_version', string>;

function refuseEngineCommand(cql: string): void {
  const kind = kindAt(cql);
  if (kind === 'cql' || (kind === 'cqlsh' && firstWord(cql).startsWith('desc'))) return;
  throw invalid(`${firstWord(cql)} works only on a local database, so it was not sent to the cluster.`, {
    hint: 'A cluster takes CQL alone. The Storage panel can copy a table into a local database.',
  });
}

export class BridgeService {
  private readonly cluster: Cluster;
  /** The page's types name the engine's events. It tells a server's from them by their `type`. */
  private readonly executor: Executor<TraceEvent>;
  private readonly running = new Map<string, Reporter>();
  private local: LocalRow | undefined;
  private known = { version: '', keyspaces: [] as Keyspace[], nodes: [] as Overview['nodes'] };

  constructor(cluster: Cluster) {
    this.cluster = cluster;
    const executor: Executor = {
      prepare: (cql, keyspace) => cluster.prepare(cql, keyspace),
      batch: (request) => cluster.batch(request),
      execute: async (request) => {
        refuseEngineCommand(request.cql);
        return cluster.execute(request);
      },
    };
    this.executor = executor as Executor<TraceEvent>;
  }

  /** Rejects if the cluster cannot be reached. The schema is read again only when its version has changed. */
  async refresh(): Promise<void> {
    const [local] = await readRecords<LocalRow>(this.cluster, LOCAL);
    this.local = local;
    if (local.schema_version === this.known.version) return;
    const keyspaces = await readKeyspaces(this.cluster);
    // The one node that the bridge talks to.
    this.known = {
      version: local.schema_version,
      keyspaces,
      nodes: [{ id: 1, address: this.cluster.address, up: true }],
    };
  }

  async status(): Promise<ClusterStatus> {
    const { address, endpoint } = this.cluster;
    const outage = await within(STATUS_MILLIS, readRecords<LocalRow>(this.cluster, LOCAL)).then(
      ([local]) => void (this.local = local),
      (error: Error) =>
        error.name === 'CqlError' ? error.message : `The cluster at ${address} is silent: ${error.message}.`,
    );
    const {
      cluster_name: name = '',
      release_version: version = '',
      schema_version: schemaVersion = '',
    } = this.local ?? {};
    return { address, user: endpoint.user, tls: endpoint.tls !== undefined, name, version, schemaVersion, outage };
  }

  /** While the cluster is away this is the last one known, so that the page can still list what a script did. */
  async overview(): Promise<Overview> {
    const problems = await within(STATUS_MILLIS, this.refresh()).then(
      () => [],
      (error: Error) => [`The schema shown may be out of date. ${error.message}`],
    );
    const keyspaces = this.known.keyspaces.filter(({ name }) => !isSystemKeyspace(name));
    return { schema: { keyspaces }, nodes: this.known.nodes, sstableCounts: {}, clockOffset: 0, problems };
  }

  /** It is given no files, so nothing that the page sends can read or write this machine's disk. */
  async runScript({ id, text, state = INITIAL_STATE, cursor }: ScriptCall, caller: Caller): Promise<ScriptEnd> {
    const reporter = new Reporter(state, caller.send);
    const catalog = { keyspace: (name: string): Keyspace | undefined => named(this.known.keyspaces, name) };
    const executor: Executor<TraceEvent> = {
      ...this.executor,
      execute: (request) => this.executor.execute({ pagingState: cursor, ...request }),
    };
    this.running.set(id, reporter);
    await runScript(executor, text, state, {
      isCancelled: () => reporter.isCancelled || reporter.isHalted || caller.hasLeft(),
      trace(_item, remaining) {
        reporter.begin(remaining);
        // A trace costs a cluster writes, so only TRACING ON asks for one.
        return false;
      },
      onOutcome: async (outcome) => {
        if (outcome.response?.result.kind === 'schema') await this.refresh().catch(() => undefined);
        reporter.add(outcome, () => ({
          ...outcome,
          ...subjectOf(catalog, outcome.item, outcome.state.keyspace),
          request: outcome.request && { ...outcome.request, pagingState: cursor },
        }));
      },
    }).finally(() => this.running.delete(id));
    return { ...reporter.take(), state: reporter.state, cancelled: reporter.isCancelled, halted: reporter.isHalted };
  }

  /** A statement that has been sent cannot be called back, so the script stops after it. */
  cancel(id: string): void {
    const reporter = this.running.get(id);
    if (reporter) reporter.isCancelled = true;
  }

  execute(request: Request): Promise<Answer> {
    return answerOf(() => this.executor.execute(request));
  }

  batch(request: BatchRequest): Promise<Answer> {
    return answerOf(() => this.executor.batch(request));
  }

  prepare({ cql, keyspace }: Pick<Request, 'cql' | 'keyspace'>): Promise<{ prepared?: Prepared; error?: ErrorData }> {
    return this.executor.prepare(cql, keyspace).then(
      (prepared) => ({ prepared }),
      (error: unknown) => ({ error: toErrorData(error) }),
    );
  }

  describeCursor({ tableId, cursor }: { tableId: string; cursor: Bytes }): ReturnType<typeof describeServerCursor> {
    return describeServerCursor(this.requireTable(tableId), cursor);
  }

  sample(tableId: string): Promise<Sample> {
    const table = this.requireTable(tableId);
    const keyspace = named(this.known.keyspaces, table.keyspace);
    if (!keyspace || isSystemKeyspace(keyspace.name)) throw invalid("The system's own tables cannot be copied.");
    return sampleOf(this.cluster, keyspace, table);
  }

  private requireTable(id: string): Table {
    const table = tableById(this.known, id);
    if (!table) throw invalid('That table is no longer in the cluster.');
    return table;
  }
}
