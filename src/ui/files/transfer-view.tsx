import type { ReactElement } from 'react';
import type { TransferReport } from '../../worker-engine/shell/outcome';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import { download } from '../design/user-files';
import { formatBytes } from '../design/numbers';
import { useDesk } from '../state/desk';
import type { ListedResult } from '../state/result-log';
import { BadRows } from './bad-rows';
import './files.css';

/** What came of a COPY or an EXPORT. A file is never downloaded unasked, since a link may have run the command. */
export default function TransferView({
  result,
  transfer,
}: {
  result: ListedResult;
  transfer: TransferReport;
}): ReactElement {
  const { draft } = useDesk();
  const { error, result: answer } = result.pages[0];
  const { notes = [], badRows = [], failed = 0, fixes = [], saved } = transfer;
  return (
    <div className="scrolls" tabIndex={0} role="group" aria-label="Report">
      <div className="error-view transfer">
        <p className={error ? 'message' : 'message done'} role={error ? 'alert' : 'status'}>
          <Icon name={error ? 'warning' : 'check'} />
          {error?.message ?? (answer?.kind === 'text' && answer.text)}
        </p>
        {error?.hint && <p className="hint">{error.hint}</p>}
        {notes.length > 0 && <p className="soft">{notes.join(' ')}</p>}
        {(saved || fixes.length > 0) && (
          <div className="controls">
            {fixes.map((fix) => (
              <Button key={fix.text} onClick={() => draft.applyFix(result, fix)}>
                <span className="one-line">{fix.title}</span>
              </Button>
            ))}
            {saved && (
              <Button kind={error ? undefined : 'primary'} onClick={() => download(saved.name, saved.blob)}>
                <Icon name="export" />
                <span className="one-line">
                  Download {failed > 0 ? 'the bad rows' : saved.name} ({formatBytes(saved.blob.size)})
                </span>
              </Button>
            )}
          </div>
        )}
        <BadRows rows={badRows} total={failed} />
      </div>
    </div>
  );
}
