import type { RichEditorProps } from '../editor';
import { applyTheme } from './colouring';
import { editor, type IDisposable } from './monaco';
import './monaco.css';

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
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

interface Created {
  readonly instance: editor.IStandaloneCodeEditor;
  readonly model: editor.ITextModel;
  /** All that is to be disposed of, in order. */
  readonly parts: readonly IDisposable[];
}

/** An editor with the page's look and keys, for either language. */
export function createEditor(
  element: HTMLElement,
  theme: RichEditorProps['theme'],
  text: string,
  language: string,
  options: editor.IStandaloneEditorConstructionOptions,
): Created {
  const paint = (): void => applyTheme(theme.get() === 'dark');
  paint();
  const model = editor.createModel(text, language);
  model.setEOL(editor.EndOfLineSequence.LF);
  model.updateOptions({ tabSize: 2 });
  const { fontFamily, fontSize } = getComputedStyle(element);
  const instance = editor.create(element, {
    ...OPTIONS,
    ...options,
    model,
    fontFamily,
    fontSize: parseFloat(fontSize),
  });
  return { instance, model, parts: [{ dispose: theme.subscribe(paint) }, instance, model] };
}
