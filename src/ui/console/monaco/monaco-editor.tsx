import { type ReactElement, useLayoutEffect, useRef } from 'react';
import { useDesk } from '../../state/desk';
import type { Draft } from '../../state/draft';
import type { RichEditorProps } from '../editor';
import { EDITOR_LABEL, PLACEHOLDER } from '../text-area';
import { registerAssistance } from './assistance';
import { applyTheme, LANGUAGE, registerColouring } from './colouring';
import { markErrors, markSelected } from './marks';
import { editor, type IDisposable, rangeOf } from './monaco';
import './monaco.css';

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  ariaLabel: EDITOR_LABEL,
  placeholder: PLACEHOLDER,
  automaticLayout: true,
  fixedOverflowWidgets: true,
  minimap: { enabled: false },
  wordWrap: 'on',
  wrappingIndent: 'indent',
  scrollBeyondLastLine: false,
  padding: { top: 12, bottom: 12 },
  lineNumbersMinChars: 4,
  lineDecorationsWidth: 13,
  lineHeight: 1.54,
  folding: false,
  guides: { indentation: false },
  overviewRulerBorder: false,
  hideCursorInOverviewRuler: true,
  renderLineHighlightOnlyWhenFocus: true,
  scrollbar: { verticalScrollbarSize: 8, useShadows: false },
  wordBasedSuggestions: 'off',
  // Enter makes a new line even while a list is open; Tab accepts.
  acceptSuggestionOnEnter: 'off',
  // Tab leaves the editor, as it does a text area, so the keyboard is never trapped.
  tabFocusMode: true,
  autoIndent: 'keep',
  dropIntoEditor: { enabled: false },
};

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
    const paint = (): void => applyTheme(theme.get() === 'dark');
    paint();
    const model = editor.createModel(desk.draft.text.get(), LANGUAGE);
    model.setEOL(editor.EndOfLineSequence.LF);
    model.updateOptions({ tabSize: 2 });
    const { fontFamily, fontSize } = getComputedStyle(element.current);
    const instance = editor.create(element.current, { ...OPTIONS, model, fontFamily, fontSize: parseFloat(fontSize) });
    const parts = [
      ...bind(desk.draft, instance, model),
      ...markErrors(desk, instance, model),
      ...markSelected(desk, instance, model),
      ...registerAssistance(desk.session),
      ...colouring,
      { dispose: theme.subscribe(paint) },
      instance,
      model,
    ];
    return () => parts.forEach((part) => part.dispose());
  }, [desk, theme]);

  return <div ref={element} className="editor code" />;
}
