import { type ReactElement, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import './design/tokens.css';
import './design/base.css';
import './design/controls.css';
import './panels/kit/kit.css';
import { App } from './app/app';
import { Workspace } from './app/workspace';
import { loadPreferences } from './state/preferences';

/** `cassette --connect` prints such an address. A link has another kind of fragment, so it never meets a cluster. */
const isLive = (): boolean => /^#live\b/.test(location.hash);
const wasLive = isLive();
addEventListener('hashchange', (event) => {
  if (!wasLive && !isLive()) return;
  event.stopImmediatePropagation();
  location.reload();
});

const root = document.getElementById('root');
const show = (page: ReactElement): void => void (root && createRoot(root).render(<StrictMode>{page}</StrictMode>));
if (wasLive) void import('./live/live-app').then(({ liveApp }) => show(liveApp(loadPreferences())));
else show(<App workspace={new Workspace()} preferences={loadPreferences()} />);
