import type { ReactElement } from 'react';
import type { Preview } from '../../worker-engine/shell/copy/preview';
import { type Key, keyOf, type Plan } from './import-plan';

// prettier-ignore
const TYPES = [
  'text', 'int', 'bigint', 'varint', 'decimal', 'double', 'float', 'boolean', 'date', 'time', 'timestamp', 'uuid',
  'timeuuid', 'inet', 'blob', 'duration', 'list<text>', 'set<text>', 'map<text, text>',
];
const ROLES = { '': 'Not in the key', partition: 'Partition key', clustering: 'Clustering' };

function withRole({ partition, clustering }: Key, name: string, role: string): Key {
  const change = (names: readonly string[], joins: boolean): string[] => [
    ...names.filter((it) => it !== name),
    ...(joins ? [name] : []),
  ];
  return { partition: change(partition, role === 'partition'), clustering: change(clustering, role === 'clustering') };
}

interface PreviewTableProps {
  readonly preview: Preview;
  readonly plan: Plan;
  readonly change: (changes: Partial<Plan>) => void;
}

/** The first rows as they would be stored. Above those of a new table, each column's type and place in the key. */
export function PreviewTable({ preview, plan, change }: PreviewTableProps): ReactElement {
  const key = keyOf(plan, preview);
  const roleOf = (name: string): keyof typeof ROLES =>
    key.partition.includes(name) ? 'partition' : key.clustering.includes(name) ? 'clustering' : '';
  return (
    <div className="import-preview" tabIndex={0} role="group" aria-label="Preview">
      <table>
        <thead>
          <tr>
            {preview.columns.map(({ name, type }) => (
              <th
                key={name}
                scope="col"
                className={plan.table === undefined && roleOf(name) ? `tone-${roleOf(name)}` : undefined}
              >
                <span className="code">{name}</span>
                {plan.table !== undefined ? (
                  <span className="soft code">{type}</span>
                ) : (
                  <>
                    <select
                      className="input"
                      aria-label={`Type of ${name}`}
                      value={plan.types.get(name) ?? type}
                      onChange={({ target }) => change({ types: new Map([...plan.types, [name, target.value]]) })}
                    >
                      {[...new Set([...TYPES, type])].map((option) => (
                        <option key={option}>{option}</option>
                      ))}
                    </select>
                    <select
                      className="input"
                      aria-label={`Role of ${name}`}
                      value={roleOf(name)}
                      onChange={({ target }) => change({ key: withRole(key, name, target.value) })}
                    >
                      {Object.entries(ROLES).map(([role, label]) => (
                        <option key={role} value={role}>
                          {label}
                        </option>
                      ))}
                    </select>
                  </>
                )}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {preview.rows.map((row, at) => (
            <tr key={at}>
              {row.map((literal, place) => (
                <td key={place} className={literal === 'null' ? 'code soft' : 'code'}>
                  {literal}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
