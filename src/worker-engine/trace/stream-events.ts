/** Times are in milliseconds since the stream began. */
export interface StreamedPage {
  readonly number: number;
  readonly rows: number;
  readonly bytes: number;
  /** What held the stream up before it read this page. */
  readonly waitedFor: 'reader' | 'rate' | null;
  readonly readAt: number;
  readonly sentAt: number;
  /** Null while it is in the queue. */
  takenAt: number | null;
}

/** The state of a continuous read, just as it sends a page. */
export interface PageStreamed {
  readonly type: 'page-streamed';
  readonly number: number;
  readonly isLast: boolean;
  /** Pages sent and not yet taken, this one included. */
  readonly queued: number;
  /** Pages that may follow before the reader grants more. */
  readonly credit: number;
  readonly maxEnqueuedPages: number;
  readonly pagesPerSecond: number;
  /** The latest 40. */
  readonly pages: readonly StreamedPage[];
}

export type StreamEvent =
  | PageStreamed
  | {
      readonly type: 'continuous-read';
      /** Why the coordinator pages through the replicas as usual; null when it reads its own data. */
      readonly degradedBy: 'consistency' | 'not-a-replica' | null;
      readonly consistency: string;
    };
