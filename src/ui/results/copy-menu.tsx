import { type ReactElement, useState } from 'react';
import { Icon } from '../design/icon';
import { copyText } from '../design/user-files';
import { plural } from '../design/numbers';
import { FORMATS } from './formats';
import type { Sheet } from './sheet';

export default function CopyMenu({ sheet }: { sheet: Sheet }): ReactElement {
  const [copied, setCopied] = useState<{ readonly name: string; readonly worked: boolean }>();
  const rows = plural(sheet.rows.length, 'row');
  return (
    <div className="copy-menu">
      {Object.entries(FORMATS).map(([name, format]) => (
        <button
          key={name}
          type="button"
          className="menu-item"
          onClick={() => void copyText(format(sheet)).then((worked) => setCopied({ name, worked }))}
        >
          {name}
          <span className="spacer" />
          {copied?.name === name && <Icon name={copied.worked ? 'check' : 'warning'} />}
        </button>
      ))}
      <hr />
      <p className="soft" role="status">
        {!copied ? `The ${rows} fetched so far` : copied.worked ? `Copied ${rows}` : 'The browser refused to copy'}
      </p>
    </div>
  );
}
