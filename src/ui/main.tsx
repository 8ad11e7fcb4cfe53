import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import './design/tokens.css';
import './design/base.css';
import './design/controls.css';
import './panels/kit/kit.css';
import { App } from './app/app';
import { Workspace } from './app/workspace';
import { loadPreferences } from './state/preferences';

const root = document.getElementById('root');
if (root) {
  createRoot(root).render(
    <StrictMode>
      <App workspace={new Workspace()} preferences={loadPreferences()} />
    </StrictMode>,
  );
}
