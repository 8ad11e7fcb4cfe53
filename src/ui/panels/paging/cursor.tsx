import type { ReactElement } from 'react';
import type { CommandView, CursorView } from '../../../worker-engine/trace/read-events';
import type { FilterView } from '../../../worker-engine/trace/views';
import { CopyButton } from '../../design/copy-button';
import { clip, Picture, plural, tokenFraction, type Tone } from '../kit';

const FIELD_TONES: readonly Tone[] = ['partition', 'clustering', 'plain', 'plain'];

export const CopyCursor = ({ hex }: { hex: string }): ReactElement => (
  <CopyButton key={hex} label="Copy cursor" text={() => `0x${hex}`} />
);

export const CursorBytes = ({ cursor }: { cursor: CursorView }): ReactElement => (
  <dl className="cursor-fields">
    {cursor.fields.map(({ name, hex, meaning }, n) => (
      <div key={name} className={`tone-${FIELD_TONES[n]}`}>
        <dt>{name}</dt>
        <dd className="code bytes">{clip(hex.replace(/(..)(?=.)/g, '$1 '), 144)}</dd>
        <dd>{clip(meaning, 120)}</dd>
      </div>
    ))}
  </dl>
);

const End = ({ x, included }: { x: number; included: boolean }): ReactElement => (
  <circle cx={x} cy={7} r={4} fill={included ? 'var(--tone)' : 'var(--surface)'} stroke="var(--tone)" strokeWidth={2} />
);

function PartitionsAsked({ partitions }: Pick<CommandView, 'partitions'>): ReactElement {
  return (
    <>
      <Picture label="The tokens asked for" height={14}>
        {(width) => {
          const x = (fraction: number): number => 5 + fraction * (width - 10);
          const at = (token: string): number => x(tokenFraction(token));
          return (
            <g className="tone-partition">
              <path className="axis" d={`M${x(0)} 7H${x(1)}`} strokeDasharray="3 2" />
              {partitions.kind === 'keys' ? (
                partitions.keys.map(({ token }) => <End key={token} x={at(token)} included />)
              ) : (
                <>
                  <path
                    stroke="var(--tone)"
                    strokeWidth={4}
                    d={`M${partitions.from ? at(partitions.from.token) : x(0)} 7H${partitions.to ? at(partitions.to.token) : x(1)}`}
                  />
                  {[partitions.from, partitions.to].map(
                    (edge, n) => edge && <End key={n} x={at(edge.token)} included={edge.inclusive} />,
                  )}
                </>
              )}
            </g>
          );
        }}
      </Picture>
      {partitions.cql ? <code>{clip(partitions.cql, 200)}</code> : <span className="soft">the whole ring</span>}
    </>
  );
}

const SLICES_DRAWN = 6;

/** The axis has no scale: it shows only which ends are bounded, and whether each is included. */
function RowsAsked({ filter }: { filter: FilterView }): ReactElement {
  const slices = filter.slices.slice(0, SLICES_DRAWN);
  return (
    <>
      <Picture label={plural(filter.sliceCount, 'slice')} height={14}>
        {(width) => (
          <g className="tone-clustering">
            <path className="axis" d={`M5 7H${width - 5}`} strokeDasharray="3 2" />
            {slices.map(({ start, end }, n) => {
              const share = (width - 10) / slices.length;
              const from = 5 + share * (n + (start.values.length > 0 ? 0.35 : 0));
              const to = 5 + share * (n + (end.values.length > 0 ? 0.75 : 1));
              return (
                <g key={n}>
                  <path stroke="var(--tone)" strokeWidth={4} d={`M${from} 7H${to}`} />
                  {start.values.length > 0 && <End x={from} included={start.side < 0} />}
                  {end.values.length > 0 && <End x={to} included={end.side > 0} />}
                </g>
              );
            })}
          </g>
        )}
      </Picture>
      {filter.cql ? <code>{clip(filter.cql, 200)}</code> : <span className="soft">all rows</span>}
    </>
  );
}

/** The query as it was written, beside what the cursor rewrites it to. */
export function Rewrite({
  written,
  rewritten,
  title,
}: {
  written: CommandView;
  rewritten: CommandView;
  title: string;
}): ReactElement {
  const { resume, partitions } = rewritten;
  const hasOthers = partitions.kind === 'range' || partitions.keyCount > (resume ? 1 : 0);
  return (
    <table className="rewrite">
      <thead>
        <tr>
          <td />
          <th scope="col">As written</th>
          <th scope="col">{title}</th>
        </tr>
      </thead>
      <tbody>
        <tr>
          <th scope="row">Partitions</th>
          <td>
            <PartitionsAsked partitions={written.partitions} />
          </td>
          <td>
            <PartitionsAsked partitions={partitions} />
          </td>
        </tr>
        {resume && (
          <tr>
            <th scope="row">Rows of partition {clip(resume.key.text, 24)}</th>
            <td>
              <RowsAsked filter={written.filter} />
            </td>
            <td>
              <RowsAsked filter={resume.filter} />
            </td>
          </tr>
        )}
        {hasOthers && (
          <tr>
            <th scope="row">{resume ? 'Rows of the rest' : 'Rows'}</th>
            <td>
              <RowsAsked filter={written.filter} />
            </td>
            <td>
              <RowsAsked filter={rewritten.filter} />
            </td>
          </tr>
        )}
      </tbody>
    </table>
  );
}
