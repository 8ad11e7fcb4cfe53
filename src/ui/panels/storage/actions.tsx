/** Every button here runs a command that could have been typed, so what it did is journaled. */
import { type ReactElement, useState } from 'react';
import type { StorageLayout } from '../../../worker-engine/inspect/storage-layout';
import type { Table } from '../../../worker-engine/schema/model';
import { Button, Controls, download, Select, usePanel } from '../kit';
import { AddButton } from './add-files';

const nodetool = (command: string, table: Table): string => `nodetool ${command} ${table.keyspace} ${table.name}`;

const STEPS = [
  { value: '1m', label: '1 minute' },
  { value: '1h', label: '1 hour' },
  { value: '1d', label: '1 day' },
  { value: '11d', label: '11 days' },
];

export function TableActions({ table, layout }: { table: Table; layout: StorageLayout }): ReactElement {
  const { actions, busy, node } = usePanel();
  const [step, setStep] = useState('11d');
  const hasFiles = layout.groups.length > 0;
  const run = (script: string): void => void (busy || actions.run(script));
  const save = async (): Promise<void> => {
    const zip = await actions.inspect('storage-download', { tableId: table.id, node });
    download(`${table.keyspace}.${table.name}.zip`, zip, 'application/zip');
  };
  return (
    <Controls>
      <Button kind="primary" disabled={layout.memtable.writes === 0} onClick={() => run(nodetool('flush', table))}>
        Flush
      </Button>
      <Button disabled={!hasFiles} onClick={() => run(nodetool('compact', table))}>
        Compact
      </Button>
      <label className="field">
        <input
          type="checkbox"
          checked={layout.autoCompaction}
          onChange={(event) =>
            run(nodetool(event.target.checked ? 'enableautocompaction' : 'disableautocompaction', table))
          }
        />
        <span>Compact automatically</span>
      </label>
      <span className="storage-together">
        <Button onClick={() => run(`CLOCK ADVANCE ${step};`)}>Advance the clock</Button>
        <Select label="by" value={step} options={STEPS} onChange={setStep} />
      </span>
      <span className="storage-together">
        <Button disabled={!hasFiles} onClick={() => void save()}>
          Download files
        </Button>
        <AddButton />
      </span>
    </Controls>
  );
}
