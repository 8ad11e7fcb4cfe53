import type { ReactElement } from 'react';
import type { CellFate, CellVersion, MergeStep, PartitionMerged } from '../../../worker-engine/trace/merge-events';
import type { EventOf } from '../../../worker-engine/trace/trace';
import { clip, formatSeconds } from '../kit';
import { hasLost } from './partition';

const FATES: Record<CellFate, string> = {
  won: 'wins',
  expired: 'is the newest, but has expired',
  summed: 'is one share of the counter',
  overwritten: 'loses to a later write',
  'lost-tie': 'loses a tie of timestamps',
  'cell-deleted': 'loses to the cell’s tombstone',
  'collection-replaced': 'loses: the collection was replaced',
  'row-deleted': 'loses to the row’s tombstone',
  'range-deleted': 'loses to a range tombstone',
  'partition-deleted': 'loses to the partition’s tombstone',
  'column-dropped': 'is from before the column was dropped',
};

function fateText({ fate, expiresIn }: CellVersion): string {
  if (expiresIn === null) return FATES[fate];
  return fate === 'expired'
    ? `is the newest, but expired ${formatSeconds(expiresIn)} ago`
    : `${FATES[fate]}${fate === 'won' ? `, for ${formatSeconds(expiresIn)} more` : ''}`;
}

interface VersionsProps {
  readonly step: Pick<MergeStep, 'rows'>;
  readonly merge: PartitionMerged;
  readonly judged?: EventOf<'row-judged'>;
  readonly withTimestamps?: boolean;
}

/** Every version of every cell of one row, and what became of it. */
export function Versions({ step, merge, judged, withTimestamps = false }: VersionsProps): ReactElement {
  const lines = step.rows.flatMap(({ source, cells, deletion, liveness }) => {
    const from = merge.sources[source].name;
    const marker =
      liveness && cells.length === 0
        ? [
            {
              from,
              column: 'the row',
              value: 'exists',
              timestamp: liveness.timestamp,
              lost: false,
              fate: liveness.expired ? 'has expired' : 'was inserted',
            },
          ]
        : [];
    return [
      ...marker,
      ...(deletion
        ? [
            {
              from,
              column: 'the row',
              value: 'tombstone',
              timestamp: deletion.timestamp,
              lost: false,
              fate: 'hides all that is older',
            },
          ]
        : []),
      ...cells.map((cell) => ({
        from,
        column: cell.path === null ? cell.column : `${cell.column}[${clip(cell.path, 12)}]`,
        value: cell.value ?? 'tombstone',
        timestamp: cell.timestamp,
        lost: hasLost(cell),
        fate: fateText(cell),
      })),
    ];
  });
  return (
    <table className="versions">
      {judged?.failed && (
        <caption>
          Filtered out: {judged.failed.column} is {clip(judged.failed.value, 40)}, and the query wants{' '}
          {clip(judged.failed.predicate, 60)}.
        </caption>
      )}
      <thead>
        <tr>
          <th>Column</th>
          <th>Value</th>
          <th>In</th>
          {withTimestamps && <th>Written at (µs)</th>}
          <th>Outcome</th>
        </tr>
      </thead>
      <tbody>
        {lines
          .toSorted((a, b) => a.column.localeCompare(b.column))
          .map(({ column, value, from, timestamp, lost, fate }, n) => (
            <tr key={n}>
              <td className="code">{column}</td>
              <td className="code">{lost ? <s>{clip(value, 28)}</s> : clip(value, 28)}</td>
              <td className="code">{from}</td>
              {withTimestamps && <td className="code">{timestamp}</td>}
              <td>{fate}</td>
            </tr>
          ))}
      </tbody>
    </table>
  );
}
