import { type ReactElement, useState } from 'react';
import { Button } from '../design/controls';
import { useAttempt } from '../design/attempt';

interface NameFormProps {
  readonly title: string;
  readonly action: string;
  readonly suggestion: string;
  readonly onSubmit: (name: string) => Promise<void>;
}

/** No form element, since a sandboxed frame refuses to submit one. */
export function NameForm({ title, action, suggestion, onSubmit }: NameFormProps): ReactElement {
  const [name, setName] = useState(suggestion);
  const { attempt, isBusy, failure } = useAttempt();
  const submit = (): void => void (isBusy || attempt(() => onSubmit(name.trim().normalize())));
  return (
    <div className="sheet">
      <h2 className="caption">{title}</h2>
      <div className="controls">
        <input
          className="input spacer"
          aria-label="Name"
          placeholder="Name"
          autoFocus
          value={name}
          onFocus={(event) => event.target.select()}
          onChange={(event) => setName(event.target.value)}
          onKeyDown={(event) => event.key === 'Enter' && submit()}
        />
        <Button kind="primary" disabled={isBusy} onClick={submit}>
          {action}
        </Button>
      </div>
      {failure}
    </div>
  );
}
