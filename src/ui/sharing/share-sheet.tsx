import { type ReactElement, useEffect, useState } from 'react';
import type { Visit, Workspace } from '../app/workspace';
import { exportToFile } from '../databases/operations';
import { useAttempt } from '../design/attempt';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import { copyText } from '../design/user-files';
import { formatCount } from '../design/numbers';
import { Note } from '../panels/kit/parts';
import { COMFORTABLE_LENGTH } from './link';
import { OtherWays } from './other-ways';
import { makeLink, rerunOf } from './share';

export default function ShareSheet({ workspace, visit }: { workspace: Workspace; visit: Visit }): ReactElement {
  const [link, setLink] = useState<string>();
  const [obstacle, setObstacle] = useState<string>();
  const [isCopied, setCopied] = useState(false);
  const { attempt, failure } = useAttempt();

  useEffect(() => void makeLink(visit).then(setLink, (error: Error) => setObstacle(error.message)), [visit]);

  const holdsResult = rerunOf(visit.desk.session.log.selected) !== undefined;
  const isLong = link !== undefined && link.length > COMFORTABLE_LENGTH;
  const warning = isLong
    ? `At ${formatCount(link.length)} characters, chat and mail programs may cut this link.`
    : obstacle;
  return (
    <div className="sheet">
      <h2 className="caption">Share</h2>
      {link && (
        <>
          <p>
            The link holds the editor's text, every statement that built this database, and the{' '}
            {holdsResult ? 'result and panel in view' : 'panel in view, but not the selected result'}. No server is
            involved.
          </p>
          <div className="controls">
            <input
              className="input code spacer"
              aria-label="Link"
              readOnly
              value={link}
              onFocus={(event) => event.target.select()}
            />
            <Button kind="primary" autoFocus onClick={() => void copyText(link).then(setCopied)}>
              <Icon name={isCopied ? 'check' : 'copy'} />
              {isCopied ? 'Copied' : 'Copy link'}
            </Button>
          </div>
          {!isLong && <p className="soft">{formatCount(link.length)} characters. It holds deleted rows too.</p>}
        </>
      )}
      {warning && (
        <>
          <Note tone="expired">
            {warning} Send the database and the editor's text as a file, which the reader opens with Import in the
            database menu.
          </Note>
          <Button onClick={() => attempt(() => exportToFile(visit))}>Download a file</Button>
          {failure}
        </>
      )}
      {(link || obstacle) && <OtherWays workspace={workspace} link={link} />}
    </div>
  );
}
