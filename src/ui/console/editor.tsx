import { type ComponentType, type ReactElement, useEffect, useState } from 'react';
import { PHONE, type Theme } from '../state/preferences';
import type { Store } from '../state/store';
import { TextArea } from './text-area';

export interface RichEditorProps {
  readonly theme: Store<Theme>;
}

/** Monaco cannot select or paste by touch, nor start its worker in a sandboxed frame. */
const suitsMonaco = (): boolean => origin !== 'null' && !matchMedia(`${PHONE}, (pointer: coarse)`).matches;

/** A text area at once. Monaco is several times the size of all the rest, so it is fetched after the first result. */
export function Editor({ theme, isOpening }: RichEditorProps & { readonly isOpening: boolean }): ReactElement {
  const [rich, setRich] = useState<{ Editor: ComponentType<RichEditorProps> }>();

  useEffect(() => {
    if (isOpening || !suitsMonaco()) return;
    const load = (): void =>
      void import('./monaco/monaco-editor').then(
        ({ MonacoEditor }) => setRich({ Editor: MonacoEditor }),
        // Offline, the text area goes on serving.
        () => undefined,
      );
    const timer = setTimeout(load, 300);
    return () => clearTimeout(timer);
  }, [isOpening]);

  return rich ? <rich.Editor theme={theme} /> : <TextArea />;
}
