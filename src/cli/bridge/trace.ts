/** A server answers a traced request with an id, and writes the trace to `system_traces` in its own time. */
import { setTimeout as pause } from 'node:timers/promises';
import type { ServerStep } from '../../cql/bridge';
import type { Bytes } from '../../cql/bytes';
import type { Executor, TraceLog } from '../../cql/requests';
import { readRecords } from './records';

interface EventRow {
  readonly activity?: string;
  readonly source?: string;
  readonly source_elapsed?: number;
  readonly thread?: string;
}

const PAUSES_MILLIS = [20, 50, 100, 200, 400, 800, 1600];
const MOST_EVENTS = 2000;
const SESSION = 'SELECT coordinator, duration FROM system_traces.sessions WHERE session_id = ?';
const EVENTS = 'SELECT activity, source, source_elapsed, thread FROM system_traces.events WHERE session_id = ?';

export async function readTrace(
  executor: Executor,
  id: Bytes,
): Promise<{ trace: TraceLog<ServerStep>; warning?: string }> {
  let session: { coordinator?: string; duration?: number } | undefined;
  for (const millis of PAUSES_MILLIS) {
    await pause(millis);
    [session] = await readRecords<typeof session>(executor, SESSION, [id]);
    // The duration is written last.
    if (session?.duration !== undefined) break;
  }
  const rows = await readRecords<EventRow>(executor, EVENTS, [id]);
  const sources = [...new Set([session?.coordinator, ...rows.map(({ source }) => source)].filter(Boolean))];
  const events = rows
    .slice(0, MOST_EVENTS)
    .map(({ activity = '', source = '', source_elapsed: micros = 0, thread = '' }): ServerStep => {
      return { type: 'server', node: sources.indexOf(source) + 1, micros, activity, source, thread };
    });
  return {
    trace: { events, omitted: rows.length > MOST_EVENTS ? { server: rows.length - MOST_EVENTS } : {} },
    warning: session?.duration === undefined ? 'The server had not finished writing this trace.' : undefined,
  };
}
