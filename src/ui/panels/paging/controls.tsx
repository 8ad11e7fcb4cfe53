import { type ReactElement, useState } from 'react';
import { fromHex } from '../../../cql/bytes';
import { referenceTo } from '../../schema/tables';
import { Button, Controls, formatCount, Note, Select, TextField, usePanel } from '../kit';
import type { Read } from '../reads/read';

const PAGE_SIZES = [1, 2, 3, 5, 10, 25, 100, 1000, 5000, 0];

export function PageControls({ pageSize, hasNext }: { pageSize: number; hasNext: boolean }): ReactElement {
  const { result, pageIndex, busy, actions } = usePanel();

  const isLatest = pageIndex === (result?.pages.length ?? 0) - 1;
  const sizes = PAGE_SIZES.includes(pageSize) ? PAGE_SIZES : [pageSize, ...PAGE_SIZES];
  return (
    <Controls>
      <Button disabled={pageIndex === 0} onClick={() => actions.selectPage(pageIndex - 1)}>
        Previous page
      </Button>
      <Button
        kind="primary"
        disabled={busy || !hasNext}
        onClick={() => (isLatest ? void actions.nextPage() : actions.selectPage(pageIndex + 1))}
      >
        Next page
      </Button>
      <Select
        label="Page size"
        value={pageSize}
        options={sizes.map((value) => ({ value, label: value === 0 ? 'no paging' : formatCount(value) }))}
        onChange={(size) => void actions.rerun({ pageSize: size })}
      />
    </Controls>
  );
}

export function Experiments({ read }: { read: Read }): ReactElement {
  const { busy, actions, table } = usePanel();
  const [cursor, setCursor] = useState('');
  const [write, setWrite] = useState(`GENERATE 5 ROWS INTO ${referenceTo(read.plan.keyspace, read.plan.table)};`);
  const [message, setMessage] = useState('');

  function resume(): void {
    const hex = cursor.replace(/\s/g, '').replace(/^0x/i, '');
    if (/^([0-9a-f]{2})+$/i.test(hex)) void actions.rerun({ cursor: fromHex(hex), pageSize: read.plan.pageSize });
    else setMessage('A cursor is an even number of hexadecimal digits, as Copy cursor gives it.');
  }

  async function runWrite(): Promise<void> {
    const succeeded = await actions.run(write, { keepSelection: true });
    setMessage(
      succeeded
        ? 'Written. The next page sees what lies after the cursor, and misses what lies before it: pages share no snapshot.'
        : 'That failed; its error is among the results.',
    );
  }

  return (
    <div className="paging-experiments">
      <Controls>
        <TextField label="Resume from" value={cursor} placeholder="0x…" onChange={setCursor} onEnter={resume} />
        <Button disabled={busy} onClick={resume}>
          Resume
        </Button>
      </Controls>
      {!table?.generated && (
        <Controls>
          <TextField label="Between pages" value={write} onChange={setWrite} onEnter={() => void runWrite()} />
          <Button disabled={busy} onClick={() => void runWrite()}>
            Write
          </Button>
        </Controls>
      )}
      <div role="status">{message && <Note>{message}</Note>}</div>
    </div>
  );
}
