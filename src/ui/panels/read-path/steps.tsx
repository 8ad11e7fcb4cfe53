import type { ReactElement } from 'react';
import { usePanel } from '../kit';

export interface Step {
  readonly name: string;
  readonly fact: string;
  readonly panel: string;
}

/** Stages that follow one another, each a button that opens its panel. */
export function Steps({ steps, downwards = false }: { steps: readonly Step[]; downwards?: boolean }): ReactElement {
  const { actions } = usePanel();
  return (
    <ol className={`path-steps plain-list${downwards ? ' downwards' : ''}`}>
      {steps.map(({ name, fact, panel }, n) => (
        <li key={n}>
          <button type="button" onClick={() => actions.openPanel(panel)}>
            <strong>{name}</strong>
            <span>{fact}</span>
          </button>
        </li>
      ))}
    </ol>
  );
}
