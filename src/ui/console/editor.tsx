import { type ReactElement, useEffect, useState } from 'react';
import { PHONE, type Theme } from '../state/preferences';
import type { Store } from '../state/store';
import { TextArea } from './text-area';

export interface RichEditorProps {
  readonly theme: Store<Theme>;
}

/** Monaco cannot select or paste by touch, nor start its worker in a sandboxed frame. */
const suitsMonaco = (): boolean => origin !== 'null' && !matchMedia(`${PHONE}, (pointer: coarse)`).matches;

/** Undefined until Monaco has come, and for ever where it does not suit. */
export function useRichEditor<Module>(load: () => Promise<Module>, isWaiting: boolean): Module | undefined {
  const [rich, setRich] = useState<Module>();
  useEffect(() => {
    if (isWaiting || !suitsMonaco()) return;
    // Offline, the text area goes on serving.
    const timer = setTimeout(() => void load().then(setRich, () => undefined), 300);
    return () => clearTimeout(timer);
  }, [load, isWaiting]);
  return rich;
}

const loadMonaco = (): Promise<typeof import('./monaco/monaco-editor')> => import('./monaco/monaco-editor');

/** A text area at once. Monaco is several times the size of all the rest, so it is fetched after the first result. */
export function Editor({ theme, isOpening }: RichEditorProps & { readonly isOpening: boolean }): ReactElement {
  const rich = useRichEditor(loadMonaco, isOpening);
  return rich ? <rich.MonacoEditor theme={theme} /> : <TextArea />;
}
