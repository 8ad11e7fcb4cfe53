import { type ReactElement, useDeferredValue, useEffect, useMemo, useState } from 'react';
import type { Mending } from '../../cql/script/mend';
import { Button } from '../design/controls';
import { useDesk } from '../state/desk';
import { useStore } from '../state/store';

/** Only a text with one of these is worth a closer look. */
const SUSPECT = /cqlsh|[\u00a0\u2000-\u206f\u2212\u3000\ufeff]/;

/** Offers to mend, at one click, all that a web page or a terminal did to the script in the editor. */
export function PasteNotice(): ReactElement | null {
  const { draft } = useDesk();
  const text = useDeferredValue(useStore(draft.text));
  const [mend, setMend] = useState<(script: string) => Mending>();
  const isSuspect = SUSPECT.test(text);
  useEffect(() => {
    if (isSuspect)
      import('../../cql/script/mend').then(
        ({ mendPasted }) => setMend(() => mendPasted),
        () => undefined,
      );
  }, [isSuspect]);
  const faults = useMemo(() => (isSuspect && mend?.(text).faults) || [], [isSuspect, mend, text]);
  if (!mend || faults.length === 0) return null;
  return (
    <div className="notice tone-expired" role="status">
      <p className="spacer">This script has {new Intl.ListFormat('en').format(faults)}.</p>
      <Button onClick={() => draft.rewrite(mend(draft.text.get()).text)}>Mend the script</Button>
    </div>
  );
}
