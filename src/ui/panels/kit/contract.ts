/**
 * What a panel is given. To add one, make `src/ui/panels/NAME/panel.tsx` export a `panel: PanelDescriptor`; the page
 * finds it. That file is loaded with the page, so it holds nothing but the descriptor.
 */
import type { ComponentType } from 'react';
import type { Bytes } from '../../../cql/bytes';
import type { ErrorData, Span } from '../../../cql/errors';
import type { Consistency, Result, TraceLog } from '../../../cql/requests';
import type { InspectorArgs, InspectorName, InspectorView } from '../../../worker-engine/inspect/inspectors';
import type { Schema, Table } from '../../../worker-engine/schema/model';
import type { TraceEvent } from '../../../worker-engine/trace/trace';
import type { Store } from '../../state/store';

export interface PanelDescriptor {
  /** Links name the panel by this, so it never changes. */
  readonly id: string;
  readonly title: string;
  /** Tabs are in this order. */
  readonly order: number;
  /** `lazy(() => import('./body'))`. It takes no props, and calls `usePanel()`. */
  readonly Body: ComponentType;
  /** Whether the panel has something to say about a request with these events. Its tab then gets a dot. */
  readonly explains?: (events: readonly TraceEvent[]) => boolean;
  /** It shows the whole cluster, so no node selector is offered. */
  readonly allNodes?: boolean;
}

/** One request and its answer. */
export interface ResultPage {
  /** Absent when the request failed. */
  readonly result?: Result;
  readonly error?: ErrorData;
  readonly warnings: readonly string[];
  readonly trace?: TraceLog<TraceEvent>;
  /** 0 when paging was off. */
  readonly pageSize: number;
  /** The cursor that the request was sent with; null for a first page. */
  readonly resumedFrom: Bytes | null;
  readonly millis: number;
}

/** A statement that has run. */
export interface StatementResult {
  readonly id: number;
  /** Spans in events and errors point into this. */
  readonly text: string;
  readonly keyspace: string | undefined;
  /** A program bound values to it, so its text alone cannot be run again. */
  readonly isBound?: boolean;
  /** Never empty. Only a SELECT gets more than one. */
  readonly pages: readonly ResultPage[];
}

/** A row, as events name it: `KeyView.text` and the clustering's literals. Fewer literals name all rows under them. */
export interface RowRef {
  readonly key: string;
  readonly clustering: readonly string[];
}

export interface PanelContext {
  /** The selected result. */
  readonly result: StatementResult | undefined;
  /** Its selected page, which is the latest unless another was chosen. */
  readonly page: ResultPage | undefined;
  readonly pageIndex: number;
  /** That page's trace: the events of all nodes, in order. */
  readonly events: readonly TraceEvent[];
  readonly schema: Schema;
  /** The table of the selected result, or one picked since in the schema tree; else the first there is. */
  readonly table: Table | undefined;
  /** The one that was picked; else the first that did some of the request's work. */
  readonly node: number;
  /** The level at which the next statement will run. */
  readonly consistency: Consistency;
  /** Rises whenever the database may have changed. */
  readonly revision: number;
  /** Whether a script is running. */
  readonly busy: boolean;
  /** What `openPanel` was given for this panel. */
  readonly focus: PanelFocus | undefined;
  readonly actions: PanelActions;
}

/** What to show first on arriving from another panel, such as `{ generation: 3 }`. */
export type PanelFocus = Readonly<Record<string, string | number>>;

export interface RunOptions {
  /** Stay on the selected result, instead of moving to the script's last. */
  readonly keepSelection?: boolean;
}

/** The same object for as long as a database is open. */
export interface PanelActions {
  /** Runs a script as if it had been typed: it is listed with the results, and journaled. Resolves to its success. */
  run(script: string, options?: RunOptions): Promise<boolean>;
  /** Runs the selected statement again, as a new result. */
  rerun(options?: { readonly pageSize?: number; readonly cursor?: Bytes }): Promise<void>;
  /** Adds a page to the selected result. */
  nextPage(): Promise<void>;
  selectPage(index: number): void;
  /** Runs `src/worker-engine/inspect/NAME.ts`. Components use `useInspect`. */
  inspect<Name extends InspectorName>(name: Name, args: InspectorArgs<Name>): Promise<InspectorView<Name>>;
  /** Lets commands read these files. Resolves to the folder that holds them, as in `nodetool import KS T FOLDER`. */
  offerFiles(files: readonly File[]): Promise<string>;
  openPanel(id: string, focus?: PanelFocus): void;
  selectTable(table: Table): void;
  selectNode(node: number): void;
  readonly hoveredRow: Store<RowRef | null>;
  /** One relation of the selected statement's WHERE clause. */
  readonly hoveredSpan: Store<Span | null>;
}
