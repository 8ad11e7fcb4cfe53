import { type ReactElement, useState } from 'react';
import type { Sample } from '../../cql/bridge';

import { Button, Controls, Note, type PanelDescriptor, plural, Section, Select, usePanel } from '../panels/kit';
import { referenceTo } from '../schema/tables';
import { useSelectedResult } from '../state/desk';
import { isRepeatableRead } from '../state/result-log';
import type { BridgeConnection } from './bridge-connection';

type Copy = { readonly sample: Sample } | { readonly error: string } | 'reading';

interface CopyOfferProps {
  readonly panel: PanelDescriptor;
  readonly connection: BridgeConnection;
}

/** The copy is an ordinary link, so it opens as a scratch database in a tab that knows nothing of the cluster. */
export function CopyOffer({ panel, connection }: CopyOfferProps): ReactElement {
  const { table, schema, actions } = usePanel();
  const { result } = useSelectedResult();
  const [copy, setCopy] = useState<Copy>();
  if (!table) return <Note>Once the cluster has a table, you can copy it into a local database from here.</Note>;

  const tables = schema.keyspaces.flatMap((keyspace) => keyspace.tables);
  const isRead = result?.table?.id === table.id && isRepeatableRead(result);
  const query = isRead ? result.text : `SELECT * FROM ${referenceTo(table.keyspace, table.name)};`;

  function read(tableId: string): void {
    setCopy('reading');
    connection.call<Sample>('sample', tableId).then(
      (sample) => setCopy({ sample }),
      (error: Error) => setCopy({ error: error.message }),
    );
  }

  return (
    <Section title="See inside a local copy">
      <p className="soft">
        Copy a table's schema and its first rows into a database in this browser, where every panel works. The cluster
        is only read. Its files, write times, TTLs and tombstones stay behind.
      </p>
      <Controls>
        <Select
          label="Table"
          value={table.id}
          options={tables.map(({ id, keyspace, name }) => ({ value: id, label: `${keyspace}.${name}` }))}
          onChange={(id) => actions.selectTable(tables.find((it) => it.id === id) ?? table)}
        />
        <Button disabled={copy === 'reading'} onClick={() => read(table.id)}>
          Copy schema and sample
        </Button>
      </Controls>
      <div role="status">
        {typeof copy === 'object' &&
          ('error' in copy ? (
            <Note tone="tombstone">The table could not be copied. {copy.error}</Note>
          ) : (
            <Controls>
              <a
                className="button primary"
                href={`./#cql=${encodeURIComponent(copy.sample.script + query)}&panel=${panel.id}`}
                target="_blank"
                rel="noreferrer"
              >
                Open the local copy
              </a>
              <span>
                {plural(copy.sample.rows, 'row')} of {copy.sample.table}, in a new tab.
              </span>
            </Controls>
          ))}
      </div>
    </Section>
  );
}
