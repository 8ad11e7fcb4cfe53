import { conf, language } from 'monaco-editor/languages/definitions/typescript/typescript';
import { type ReactElement, useLayoutEffect, useRef } from 'react';
import type { RichEditorProps } from '../console/editor';
import { createEditor } from '../console/monaco/monaco-editor-base';
import { editor, type IDisposable, languages, MarkerSeverity, Range, rangeOf } from '../console/monaco/monaco';
import { useDesk } from '../state/desk';
import { EXAMPLE } from './example';
import { languageService } from './language/service';

const LANGUAGE = 'typescript';
const CHECKING_DELAY = 300;

const { CompletionItemKind: Kind } = languages;
const KINDS: Readonly<Record<string, languages.CompletionItemKind>> = {
  method: Kind.Method,
  function: Kind.Function,
  property: Kind.Field,
  getter: Kind.Field,
  keyword: Kind.Keyword,
  string: Kind.Value,
};

/** Without the compiler, as when offline, the editor still edits. */
const quietly = <T,>(asking: Promise<T>): Promise<T | undefined> => asking.catch(() => undefined);

function registerLanguage(): IDisposable[] {
  languages.register({ id: LANGUAGE });
  return [
    languages.setMonarchTokensProvider(LANGUAGE, language),
    languages.setLanguageConfiguration(LANGUAGE, { ...conf, colorizedBracketPairs: [] }),
    languages.registerCompletionItemProvider(LANGUAGE, {
      triggerCharacters: ['.', "'"],
      async provideCompletionItems(model, position) {
        const { startColumn } = model.getWordUntilPosition(position);
        const range = Range.fromPositions(position.with(undefined, startColumn), position);
        const entries = await quietly(languageService().completions(model.getValue(), model.getOffsetAt(position)));
        const suggestions = (entries ?? []).map(({ name, kind, sortText }) => ({
          label: name,
          insertText: name,
          kind: KINDS[kind] ?? Kind.Variable,
          sortText,
          range,
        }));
        return { suggestions };
      },
    }),
    languages.registerHoverProvider(LANGUAGE, {
      async provideHover(model, position) {
        const info = await quietly(languageService().hover(model.getValue(), model.getOffsetAt(position)));
        return (
          info && {
            contents: [{ value: `\`\`\`${LANGUAGE}\n${info.signature}\n\`\`\`` }, { value: info.documentation }],
          }
        );
      },
    }),
  ];
}

function markProblems(model: editor.ITextModel): IDisposable[] {
  async function check(): Promise<void> {
    const text = model.getValue();
    const problems = (await quietly(languageService().problems(text))) ?? [];
    if (model.isDisposed() || model.getValue() !== text) return;
    const markers = problems.map(({ span, message }) => ({
      ...rangeOf(model, span),
      message,
      severity: MarkerSeverity.Error,
    }));
    editor.setModelMarkers(model, LANGUAGE, markers);
  }
  let timer = setTimeout(check);
  const later = (): void => {
    clearTimeout(timer);
    timer = setTimeout(check, CHECKING_DELAY);
  };
  return [model.onDidChangeContent(later), { dispose: () => clearTimeout(timer) }];
}

export function MonacoEditor({ theme }: RichEditorProps): ReactElement {
  const { typescript: draft } = useDesk();
  const element = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    if (!element.current) return;
    const registered = registerLanguage();
    const text = (): string => draft.text.get() ?? EXAMPLE;
    const { model, parts } = createEditor(element.current, theme, text(), LANGUAGE, { ariaLabel: 'TypeScript editor' });
    const all = [
      { dispose: draft.text.subscribe(() => model.getValue() !== text() && model.setValue(text())) },
      model.onDidChangeContent(() => draft.edit(model.getValue())),
      ...markProblems(model),
      ...registered,
      ...parts,
    ];
    return () => all.forEach((part) => part.dispose());
  }, [draft, theme]);

  return <div ref={element} className="editor code" />;
}
