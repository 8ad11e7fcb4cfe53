import type { CSSProperties, ReactElement, ReactNode } from 'react';
import { Splitter } from '../design/splitter';
import type { Preferences } from '../state/preferences';
import { useStore } from '../state/store';
import './app.css';

type Slots = Readonly<Record<'header' | 'notices' | 'schema' | 'console' | 'results' | 'panels', ReactNode>>;

/** Source on the left, what the engine made of it on the right. On a phone the same parts are stacked. */
export function Layout({
  preferences,
  ...slots
}: Slots & { readonly preferences: Preferences; readonly lesson?: ReactNode }): ReactElement {
  const { showsSchema, consoleWidth, editorHeight } = preferences;
  const sizes = { '--console-width': `${useStore(consoleWidth)}%`, '--editor-height': `${useStore(editorHeight)}%` };
  return (
    <div className="page" style={sizes as CSSProperties}>
      {slots.header}
      <main>
        {slots.notices}
        <div className="panes">
          {slots.lesson}
          {useStore(showsSchema) && slots.schema}
          <div className="work">
            <div className="source">
              {slots.console}
              <Splitter label="Height of the editor" orientation="horizontal" position={editorHeight} />
              {slots.results}
            </div>
            <Splitter label="Width of the console" orientation="vertical" position={consoleWidth} />
            {slots.panels}
          </div>
        </div>
      </main>
    </div>
  );
}
