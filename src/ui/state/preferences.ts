import { rememberedStore } from './remembered';
import { Store } from './store';

export const PHONE = '(max-width: 760px)';

export type Theme = 'light' | 'dark';

/** How this browser's user likes the page laid out. */
export interface Preferences {
  readonly theme: Store<Theme>;
  readonly showsSchema: Store<boolean>;
  readonly showsLog: Store<boolean>;
  /** In percent. */
  readonly consoleWidth: Store<number>;
  readonly editorHeight: Store<number>;
}

/** The system's theme, until the user picks the other one. */
function themeStore(): Store<Theme> {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const system = (): Theme => (dark.matches ? 'dark' : 'light');
  const chosen = rememberedStore<Theme | ''>('theme', '');
  const theme = new Store<Theme>(chosen.get() || system());
  dark.addEventListener('change', () => theme.set(system()));
  const apply = (): void => {
    document.documentElement.dataset.theme = theme.get();
    chosen.set(theme.get() === system() ? '' : theme.get());
  };
  theme.subscribe(apply);
  apply();
  return theme;
}

export const loadPreferences = (): Preferences => ({
  theme: themeStore(),
  showsSchema: innerWidth > 1100 ? rememberedStore('schema', true) : new Store(false),
  showsLog: matchMedia(PHONE).matches ? new Store(false) : rememberedStore('log', true),
  consoleWidth: rememberedStore('console-width', 45),
  editorHeight: rememberedStore('editor-height', 40),
});
