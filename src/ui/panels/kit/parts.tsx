import { Fragment, type ReactElement, type ReactNode } from 'react';
import { usePanel } from './context';
import { Button } from '../../design/controls';

/** Each is a class, `tone-NAME`. `accent` is what this request touched. */
export type Tone =
  'plain' | 'accent' | 'partition' | 'clustering' | 'static' | 'live' | 'tombstone' | 'expired' | 'skipped';

/** The one plain sentence that a panel starts with. Put its numbers in `<strong>`. */
export const Lead = ({ children }: { children: ReactNode }): ReactElement => (
  <p className="lead" data-testid="lead">
    {children}
  </p>
);

interface SectionProps {
  readonly title: string;
  /** Goes at the end of the title's line. */
  readonly aside?: ReactNode;
  readonly children: ReactNode;
}

export const Section = ({ title, aside, children }: SectionProps): ReactElement => (
  <div className="panel-section" role="group" aria-label={title}>
    <header role="presentation">
      <h2 className="caption">{title}</h2>
      <hr aria-hidden />
      {aside}
    </header>
    {children}
  </div>
);

interface EmptyStateProps {
  /** Why there is nothing to show. */
  readonly children: ReactNode;
  /** A script that gives the panel something to show, in any database and any number of times. */
  readonly example: string;
  readonly action?: string;
}

export function EmptyState({ children, example, action = 'Run an example' }: EmptyStateProps): ReactElement {
  const { actions, busy } = usePanel();
  return (
    <div className="empty-state">
      <Lead>{children}</Lead>
      <Button kind="primary" disabled={busy} onClick={() => void actions.run(example)}>
        {action}
      </Button>
      <Why question="What the example runs">
        <pre className="code-block">{example.trim()}</pre>
      </Why>
    </div>
  );
}

export interface LegendItem {
  readonly label: string;
  readonly tone?: Tone;
  /** A `.mark` box unless given. Other SVG is drawn in a box of 14 by 12. */
  readonly shape?: 'solid' | 'dot' | 'line' | ReactElement;
}

function swatch({ tone = 'plain', shape }: LegendItem): ReactElement {
  if (shape === 'dot') return <circle className="solid" cx="7" cy="6" r="3.5" />;
  if (shape === 'line') return <path className="stroke" d="M0 6h14" />;
  if (typeof shape === 'object') return shape;
  return <rect className={shape ?? `mark tone-${tone}`} x="0.5" y="0.5" width="13" height="11" rx="2" />;
}

export const Legend = ({ items }: { items: readonly LegendItem[] }): ReactElement => (
  <ul className="legend plain-list" aria-label="Legend">
    {items.map((item) => (
      <li key={item.label}>
        <svg className={`tone-${item.tone ?? 'plain'}`} width="14" height="12" aria-hidden>
          {swatch(item)}
        </svg>
        {item.label}
      </li>
    ))}
  </ul>
);

/** The reason behind the picture, folded away. Give it paragraphs. */
export const Why = ({ question = 'Why?', children }: { question?: string; children: ReactNode }): ReactElement => (
  <details className="why">
    <summary>{question}</summary>
    <div>{children}</div>
  </details>
);

export const Badge = ({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }): ReactElement => (
  <span className={`badge tone-${tone}`}>{children}</span>
);

export const Note = ({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }): ReactElement => (
  <div className={`note tone-${tone}`}>{children}</div>
);

/** Names and exact values, for a tooltip or a detail. An undefined value is left out. */
export const Facts = ({ facts }: { facts: readonly (readonly [string, ReactNode])[] }): ReactElement => (
  <dl className="facts">
    {facts.map(
      ([name, value], index) =>
        value !== undefined && (
          <Fragment key={index}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ),
    )}
  </dl>
);
