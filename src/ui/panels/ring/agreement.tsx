import type { ReactElement } from 'react';
import type { ReplicaReport } from '../../../worker-engine/inspect/ring-replicas';
import type { Table } from '../../../worker-engine/schema/model';
import type { KeyView } from '../../../worker-engine/trace/views';
import { Button, formatCount, plural, Section, usePanel } from '../kit';
import { Lanes } from './lanes';
import type { Step } from './story';

interface AgreementProps {
  readonly table: Table;
  readonly nodes: readonly number[];
  /** Null for a table too large to compare. */
  readonly report: ReplicaReport | null;
  readonly onPick: (key: KeyView) => void;
}

function verdict(report: ReplicaReport | null, table: string): string {
  if (!report) return `${table} is too large to compare after every change. A repair compares all of it.`;
  const { partitions, differing, disagreements } = report;
  if (partitions === 0) return `${table} is empty.`;
  if (differing === 0)
    return `Yes, on ${partitions === 1 ? 'the one partition' : `all ${plural(partitions, 'partition')}`} of ${table}.`;
  const listed = differing > disagreements.length ? ` These are the first ${disagreements.length}.` : '';
  return `No: they differ on ${formatCount(differing)} of ${plural(partitions, 'partition')} of ${table}.${listed}`;
}

export function Agreement({ table, nodes, report, onPick }: AgreementProps): ReactElement {
  const { actions, busy } = usePanel();
  const disagreements = report?.disagreements ?? [];
  const steps = disagreements.map(({ key, replicas, stale }): Step => ({
    label: key.text,
    from: undefined,
    targets: replicas.map((node) =>
      stale.includes(node) ? { node, mark: 'stale', detail: 'stale' } : { node, mark: 'answered', detail: 'current' },
    ),
  }));
  const repair = (): void => void (busy || actions.run(`nodetool repair ${table.keyspace} ${table.name}`));
  return (
    <Section title="Do the replicas agree?" aside={<Button onClick={repair}>Repair</Button>}>
      <p data-testid="agreement">{verdict(report, table.name)}</p>
      {steps.length > 0 && (
        <Lanes
          label="Partitions that differ"
          nodes={nodes}
          steps={steps}
          onPick={(at) => onPick(disagreements[at].key)}
        />
      )}
    </Section>
  );
}
