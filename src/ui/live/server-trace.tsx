import type { ReactElement } from 'react';
import type { ServerStep } from '../../cql/bridge';
import type { TraceStep } from '../../cql/requests';
import { Button, Controls, formatCount, formatMillis, Lead, plural, Section, usePanel, Why } from '../panels/kit';
import { useDesk } from '../state/desk';
import { useStore } from '../state/store';

const isServerStep = (step: TraceStep): step is ServerStep => step.type === 'server';

/** Each bar runs from the node's line before to this one. */
function Waterfall({ steps, longest }: { steps: readonly ServerStep[]; longest: number }): ReactElement {
  const share = (micros: number): string => `${(100 * micros) / Math.max(1, longest)}%`;
  return (
    <ol className="waterfall plain-list">
      {steps.map(({ activity, micros, thread }, n) => {
        const from = steps[n - 1]?.micros ?? 0;
        return (
          <li key={n} title={`Thread ${thread}`}>
            <span>{activity}</span>
            <span className="track" aria-hidden>
              <i style={{ marginLeft: share(from), width: share(micros - from) }} />
            </span>
            <span className="soft">{formatCount(micros)} µs</span>
          </li>
        );
      })}
    </ol>
  );
}

function Untraced(): ReactElement {
  const { actions, busy } = usePanel();
  const isOn = useStore(useDesk().session.shell)?.tracing;
  return (
    <>
      <Lead>
        {isOn
          ? 'Tracing is on. The selected result has no trace; run a statement to see what the server did for it.'
          : "This panel shows the server's own trace. Tracing is off, since the cluster stores each trace."}
      </Lead>
      <Controls>
        <Button
          disabled={busy}
          onClick={() => void actions.run(isOn ? 'TRACING OFF' : 'TRACING ON', { keepSelection: true })}
        >
          Turn tracing {isOn ? 'off' : 'on'}
        </Button>
      </Controls>
    </>
  );
}

export function ServerTrace(): ReactElement {
  const { page } = usePanel();
  const events: readonly TraceStep[] = page?.trace?.events ?? [];
  const steps = events.filter(isServerStep).sort((a, b) => a.node - b.node || a.micros - b.micros);
  if (steps.length === 0) return <Untraced />;
  const sources = [...new Set(steps.map(({ source }) => source))];
  const longest = Math.max(...steps.map(({ micros }) => micros));
  const omitted = page?.trace?.omitted.server;
  return (
    <>
      <Lead>
        The server traced <strong>{plural(steps.length, 'step')}</strong> on {plural(sources.length, 'node')}, the last
        after <strong>{formatMillis(longest / 1000)}</strong>.{omitted && ` ${formatCount(omitted)} more are left out.`}
      </Lead>
      {sources.map((source) => {
        const own = steps.filter((step) => step.source === source);
        return (
          <Section key={source} title={`Node ${own[0].node}, ${source}`}>
            <Waterfall steps={own} longest={longest} />
          </Section>
        );
      })}
      <Why question="Where does this come from?">
        <p>
          From system_traces, in the server's words. Node 1 coordinated. Each node counts from the moment that it heard
          of the request, and a bar is the time since its line before. TRACING OFF ends the tracing.
        </p>
      </Why>
    </>
  );
}
