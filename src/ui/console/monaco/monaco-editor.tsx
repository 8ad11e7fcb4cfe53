import { type ReactElement, useLayoutEffect, useRef } from 'react';
import { useDesk } from '../../state/desk';
import type { Draft } from '../../state/draft';
import type { RichEditorProps } from '../editor';
import { EDITOR_LABEL, PLACEHOLDER } from '../text-area';
import { registerAssistance } from './assistance';
import { LANGUAGE, registerColouring } from './colouring';
import { createEditor } from './monaco-editor-base';
import { markErrors, markSelected } from './marks';
import { type editor, type IDisposable, rangeOf } from './monaco';

/** Keeps the model and the draft the same, whichever of them changes. */
function bind(draft: Draft, instance: editor.ICodeEditor, model: editor.ITextModel): IDisposable[] {
  instance.setSelection(rangeOf(model, draft.parked.selection));
  if (draft.parked.hadFocus) instance.focus();
  const detach = draft.attach({
    hasFocus: () => instance.hasTextFocus(),
    selection() {
      const selection = instance.getSelection() ?? model.getFullModelRange();
      return {
        start: model.getOffsetAt(selection.getStartPosition()),
        end: model.getOffsetAt(selection.getEndPosition()),
      };
    },
    select(span) {
      instance.setSelection(rangeOf(model, span));
      instance.revealRangeInCenterIfOutsideViewport(rangeOf(model, span));
      instance.focus();
    },
    replace(span, text) {
      instance.pushUndoStop();
      instance.executeEdits('cassette', [{ range: rangeOf(model, span), text }]);
      instance.focus();
    },
  });
  const follow = (): void => void (model.getValue() !== draft.text.get() && model.setValue(draft.text.get()));
  return [
    { dispose: detach },
    { dispose: draft.text.subscribe(follow) },
    model.onDidChangeContent(() => draft.text.set(model.getValue())),
  ];
}

export function MonacoEditor({ theme }: RichEditorProps): ReactElement {
  const desk = useDesk();
  const element = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    if (!element.current) return;
    const colouring = registerColouring();
    const options = { ariaLabel: EDITOR_LABEL, placeholder: PLACEHOLDER };
    const {
      instance,
      model,
      parts: own,
    } = createEditor(element.current, theme, desk.draft.text.get(), LANGUAGE, options);
    const parts = [
      ...bind(desk.draft, instance, model),
      ...markErrors(desk, instance, model),
      ...markSelected(desk, instance, model),
      ...registerAssistance(desk.session),
      ...colouring,
      ...own,
    ];
    return () => parts.forEach((part) => part.dispose());
  }, [desk, theme]);

  return <div ref={element} className="editor code" />;
}
