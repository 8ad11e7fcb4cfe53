import type { ReactElement } from 'react';
import type { BadRow } from '../../worker-engine/shell/outcome';
import { formatCount } from '../design/numbers';

/** `total` is how many there are, of which `rows` are the first. */
export function BadRows({ rows, total }: { rows: readonly BadRow[]; total: number }): ReactElement | null {
  if (rows.length === 0) return null;
  const namesFiles = rows.some(({ file }) => file !== rows[0].file);
  return (
    <table className="bad-rows" aria-label="Bad rows">
      <thead>
        <tr>
          <th scope="col">Line</th>
          <th scope="col">
            Cause{total > rows.length && `, for the first ${formatCount(rows.length)} of ${formatCount(total)}`}
          </th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ file, line, cause }, at) => (
          <tr key={at}>
            <td className="code">{namesFiles ? `${file}:${line}` : line}</td>
            <td>{cause}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
