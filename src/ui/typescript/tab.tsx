import { type ReactElement, useEffect, useRef } from 'react';
import { type RichEditorProps, useRichEditor } from '../console/editor';
import { useDesk } from '../state/desk';
import { useStore } from '../state/store';
import { EXAMPLE } from './example';
import './typescript.css';

const loadMonaco = (): Promise<typeof import('./monaco-editor')> => import('./monaco-editor');

function PlainEditor(): ReactElement {
  const { typescript } = useDesk();
  return (
    <textarea
      className="editor code"
      aria-label="TypeScript editor"
      spellCheck={false}
      autoCapitalize="off"
      autoCorrect="off"
      value={useStore(typescript.text) ?? EXAMPLE}
      onChange={(event) => typescript.edit(event.target.value)}
    />
  );
}

function Output(): ReactElement | null {
  const lines = useStore(useDesk().typescript.output);
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => void element.current?.scrollTo({ top: lines.length * 1e4 }), [lines]);
  if (lines.length === 0) return null;
  return (
    <div ref={element} className="typescript-output code" role="log" aria-label="Printed" tabIndex={0}>
      {lines.map(({ text, isError }, n) => (
        <p key={n} data-error={isError}>
          {text}
        </p>
      ))}
    </div>
  );
}

export default function TypeScriptTab({ theme }: RichEditorProps): ReactElement {
  const rich = useRichEditor(loadMonaco, false);
  return (
    <>
      {rich ? <rich.MonacoEditor theme={theme} /> : <PlainEditor />}
      <Output />
    </>
  );
}
