import { type ReactElement, useLayoutEffect, useRef } from 'react';
import { useDesk } from '../state/desk';
import { useStore } from '../state/store';

export const EDITOR_LABEL = 'CQL editor';
export const PLACEHOLDER = 'Type or paste CQL. HELP lists the other commands.';

export function TextArea(): ReactElement {
  const { draft } = useDesk();
  const element = useRef<HTMLTextAreaElement>(null);

  useLayoutEffect(() => {
    const area = element.current;
    if (!area) return;
    return draft.attach({
      hasFocus: () => document.activeElement === area,
      selection: () => ({ start: area.selectionStart, end: area.selectionEnd }),
      select({ start, end }) {
        area.focus();
        area.setSelectionRange(start, end);
      },
      replace({ start, end }, text) {
        area.focus();
        area.setRangeText(text, start, end, 'end');
        draft.text.set(area.value);
      },
    });
  }, [draft]);

  return (
    <textarea
      ref={element}
      className="editor code"
      aria-label={EDITOR_LABEL}
      placeholder={PLACEHOLDER}
      spellCheck={false}
      autoCapitalize="off"
      autoCorrect="off"
      value={useStore(draft.text)}
      onChange={(event) => draft.text.set(event.target.value)}
    />
  );
}
