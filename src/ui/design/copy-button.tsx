import { type ReactElement, useState } from 'react';
import { Icon } from './icon';
import { Button } from './controls';
import { copyText } from './user-files';

export function CopyButton({ label, text }: { label: string; text: () => string }): ReactElement {
  const [worked, setWorked] = useState<boolean>();
  return (
    <Button onClick={() => void copyText(text()).then(setWorked)} onBlur={() => setWorked(undefined)}>
      <Icon name={worked === undefined ? 'copy' : worked ? 'check' : 'warning'} />
      {worked === false ? 'The browser refused to copy' : label}
    </Button>
  );
}
