import type { ReactElement, ReactNode } from 'react';
import { Button } from '../design/controls';
import { Icon } from '../design/icon';
import { useDesk } from '../state/desk';
import type { Theme } from '../state/preferences';
import { type Store, useStore } from '../state/store';

const Reel = ({ x }: { x: number }): ReactElement => (
  <circle className="reel" cx={x} cy="12.5" r="2.6" strokeWidth="1.8" strokeDasharray="4.2 1.245" />
);

/** The bar at the top of every mode of the page. The logo's reels turn while the engine works. */
export function Masthead({ kind, children }: { kind?: 'embedded'; children: ReactNode }): ReactElement {
  const isBusy = useStore(useDesk().session.activity) !== undefined;
  return (
    <header className={kind ? `masthead ${kind}` : 'masthead'}>
      <h1>
        <svg className="logo" viewBox="0 0 30 20" data-busy={isBusy} aria-hidden>
          <rect width="30" height="20" rx="3.5" fill="var(--ink)" stroke="none" />
          <path d="M3 4.8h24" stroke="#e8590c" strokeWidth="2.6" />
          <Reel x={9} />
          <Reel x={21} />
          <path d="M13.5 12.5h3" />
        </svg>
        <span className="phone-hidden">Cassette</span>
      </h1>
      {children}
    </header>
  );
}

export function ThemeSwitch({ theme }: { theme: Store<Theme> }): ReactElement {
  const otherTheme = useStore(theme) === 'dark' ? 'light' : 'dark';
  return (
    <Button
      kind="quiet"
      className="wide-only"
      aria-label={`Switch to the ${otherTheme} theme`}
      onClick={() => theme.set(otherTheme)}
    >
      <Icon name="theme" />
    </Button>
  );
}
