import type { QuickFix, Span } from '../../cql/errors';
import type { ListedResult } from './result-log';
import { Store } from './store';

/** What the text area and Monaco can both do. */
export interface EditorHandle {
  hasFocus(): boolean;
  selection(): Span;
  replace(span: Span, text: string): void;
  select(span: Span): void;
}

/** The editor's text. It outlives the editor that shows it, and the worker that runs it. */
export class Draft {
  readonly text: Store<string>;
  /** False while presenting, when nothing can be edited or selected. */
  readonly hasEditor = new Store(false);
  private editor: EditorHandle | undefined;
  /** How the last editor was left, for the next to take it up. */
  parked: { readonly selection: Span; readonly hadFocus: boolean } = {
    selection: { start: 0, end: 0 },
    hadFocus: false,
  };

  constructor(text = '') {
    this.text = new Store(text);
  }

  /** Returns the function that detaches it. */
  attach(editor: EditorHandle): () => void {
    this.editor = editor;
    this.hasEditor.set(true);
    return () => {
      if (this.editor !== editor) return;
      this.parked = { selection: editor.selection(), hadFocus: editor.hasFocus() };
      this.editor = undefined;
      this.hasEditor.set(false);
    };
  }

  selection(): Span {
    return this.editor?.selection() ?? this.parked.selection;
  }

  /** Editors disagree on what to do with carriage returns, so there are none. */
  load(text: string): void {
    this.text.set(text.replace(/\r\n?/g, '\n'));
  }

  /** Adds a script at the end, and selects it, ready to be run. */
  append(script: string): void {
    const { length } = this.text.get();
    const gap = length === 0 ? '' : this.text.get().endsWith('\n') ? '\n' : '\n\n';
    this.editor?.replace({ start: length, end: length }, gap + script);
    this.editor?.select({ start: length + gap.length, end: this.text.get().length });
  }

  /** As an edit, so that it can be undone. */
  rewrite(text: string): void {
    this.editor?.replace({ start: 0, end: this.text.get().length }, text);
  }

  /** Where a span of a result's statement now is; undefined once the statement has been edited. */
  locate(result: ListedResult, span: Span = { start: 0, end: result.text.length }): Span | undefined {
    const text = this.text.get();
    const isInPlace = result.origin !== undefined && text.startsWith(result.text, result.origin);
    const start = isInPlace ? result.origin : text.indexOf(result.text);
    return start < 0 ? undefined : { start: start + span.start, end: start + span.end };
  }

  reveal(result: ListedResult, span?: Span): void {
    const place = this.locate(result, span);
    if (place) this.editor?.select(place);
  }

  applyFix(result: ListedResult, { span, text }: QuickFix): void {
    const place = this.locate(result, span);
    if (place) this.editor?.replace(place, text);
    else this.append(result.text.slice(0, span.start) + text + result.text.slice(span.end));
  }
}
