import { type ReactElement, useEffect, useState } from 'react';
import type { TraceLog } from '../../cql/requests';
import type { TraceLine } from '../../worker-engine/shell/trace-text';
import { formatCount } from '../design/numbers';
import { useDesk } from '../state/desk';

/** The events that the panels draw, as TRACING ON lists them. */
export default function TraceTable({ trace }: { trace: TraceLog }): ReactElement {
  const { connection } = useDesk().session;
  const [lines, setLines] = useState<readonly TraceLine[]>([]);
  useEffect(() => void connection.describeTrace(trace).then(setLines, () => setLines([])), [connection, trace]);
  return (
    <div className="scrolls trace" tabIndex={0} role="group" aria-label="Trace">
      <table>
        <thead className="caption">
          <tr>
            <th>Activity</th>
            <th>Node</th>
            <th>Time</th>
          </tr>
        </thead>
        <tbody>
          {lines.map(({ activity, node, micros }, at) => (
            <tr key={at}>
              <td>{activity}</td>
              <td>{node}</td>
              <td>{formatCount(micros)}&nbsp;µs</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
