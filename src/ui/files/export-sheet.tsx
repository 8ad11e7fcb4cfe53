import { type ReactElement, useState } from 'react';
import { quoteString } from '../../cql/syntax/quoting';
import { nameOf, type Visit } from '../app/workspace';
import { Button, Select } from '../design/controls';
import { download } from '../design/user-files';
import { tablesOf } from '../schema/tables';
import { useStore } from '../state/store';

const FORMATS = [
  ['CSV', 'csv'],
  ['JSON', 'json'],
  ['JSON Lines', 'jsonl'],
];

export default function ExportSheet({ visit, close }: { visit: Visit; close: () => void }): ReactElement {
  const { session, view } = visit.desk;
  const tables = tablesOf(useStore(session.overview).schema);
  const [chosen, choose] = useState(view.table.get());
  const table = tables.find(({ id }) => id === chosen) ?? tables.at(0);

  /** The command runs like any other, so it shows progress, can be cancelled, and is listed with its result. */
  const save = async (command: string): Promise<void> => {
    close();
    const end = await session.perform(() => session.script(command));
    const saved = end && session.log.results.get().at(-1)?.transfer?.saved;
    if (saved && end.failed === 0 && !end.cancelled) download(saved.name, saved.blob);
  };
  return (
    <div className="sheet">
      <h2 className="caption">The database</h2>
      <p>One script with the schema and every row, with write times and TTLs. cqlsh loads it into Cassandra 5.0.</p>
      <Button
        kind="primary"
        autoFocus
        onClick={() => void save(`EXPORT TO ${quoteString(`${nameOf(visit.target)}.cql`)}`)}
      >
        Download a .cql script
      </Button>
      {table && (
        <>
          <h2 className="caption">One table</h2>
          <Select
            label="Table"
            value={table.id}
            options={tables.map(({ id, reference }) => ({ value: id, label: reference }))}
            onChange={choose}
          />
          <div className="controls">
            {FORMATS.map(([label, suffix]) => (
              <Button
                key={suffix}
                onClick={() =>
                  void save(
                    `COPY ${table.reference} TO '${table.name}.${suffix}'${suffix === 'csv' ? ' WITH HEADER = true' : ''};`,
                  )
                }
              >
                {label}
              </Button>
            ))}
          </div>
          <p className="soft">In CSV, text that a spreadsheet would run as a formula gets a leading apostrophe.</p>
        </>
      )}
    </div>
  );
}
