import type { Executor, Request, Response } from '../cql/requests';
import type { OpenStream } from '../worker-engine/read/page-stream';

/** What a session sends its statements to: the engine in this thread, a worker, or a cluster. */
export interface Connection extends Executor {
  /** As `execute`, but it may return or throw at once, which spares a short statement three promises. */
  executeAtOnce?(request: Request): Response | Promise<Response>;
  /** Tells of changes that other clients make. */
  onSchemaChange?(listener: () => void): unknown;
  /** Gives `body` the database to itself, and saves its writes together. */
  script?<T>(body: (executor: Executor) => Promise<T>): Promise<T>;
  /** True while there is one healthy node, so that there is nothing for a policy to choose. */
  isOneNode?(): boolean;
  /** For the session's own reads of the system tables, where they are to be told apart from its user's. */
  readMetadata?(request: Request): Promise<Response>;
  /** Has the far end push pages. Without it, the session reads ahead with `execute`. */
  stream?: OpenStream;
  close?(): Promise<void>;
}
