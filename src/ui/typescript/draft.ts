import { recall, remember } from '../state/remembered';
import { Store } from '../state/store';

export interface PrintedLine {
  readonly text: string;
  readonly isError: boolean;
}

export interface ProgramEnd {
  readonly printed: readonly string[];
  /** What was thrown, why the code could not start, or that it was stopped. */
  readonly error?: string;
}

/** The state of the console's TypeScript tab. All else in this folder is loaded on demand. */
export class TypeScriptDraft {
  readonly isShown = new Store(false);
  /** Undefined until it is written, when the tab shows its example. */
  readonly text = new Store<string | undefined>(recall<string>('typescript', '') || undefined);
  readonly output = new Store<readonly PrintedLine[]>([]);
  /** Set while a program runs. */
  readonly stop = new Store<(() => void) | undefined>(undefined);
  private isBorrowed = false;

  edit(text: string): void {
    this.text.set(text);
    if (!this.isBorrowed) remember('typescript', text);
  }

  /** Shows a link's or a lesson's code, and does not run it. The user's own stays saved. */
  show(text: string): void {
    this.isBorrowed = true;
    this.text.set(text.replace(/\r\n?/g, '\n'));
    this.output.set([]);
    this.isShown.set(true);
  }
}
