import { type ReactElement, useMemo, useState } from 'react';
import { CONSISTENCY_LEVELS } from '../../../cql/requests';
import { MAX_NODES } from '../../../cql/syntax/parse-ring';
import type { RingLayout } from '../../../worker-engine/inspect/ring-layout';
import type { KeyView } from '../../../worker-engine/trace/views';
import {
  Badge,
  Button,
  Controls,
  Legend,
  type LegendItem,
  Note,
  plural,
  Section,
  Select,
  TextField,
  useInspect,
  usePanel,
  Why,
} from '../kit';
import { Agreement } from './agreement';
import { Lanes } from './lanes';
import { datacentersOf, NodeList } from './node-list';
import { NodeShape, RingPicture } from './ring-picture';
import './ring.css';
import { threeNodes } from './scripts';
import { Sentence } from './sentence';
import { type Story, storyOf } from './story';

const STEPS_SHOWN = 12;
const LEVELS = CONSISTENCY_LEVELS.map((level) => ({ value: level, label: level }));

interface LastRequest {
  readonly text: string;
  readonly tableId: string | undefined;
  readonly key: KeyView | undefined;
  readonly isRead: boolean;
}

/** The latest read or write that was selected. It stays in view while the ring is changed, to be tried again. */
function useLastRequest(story: Story): LastRequest | undefined {
  const { result, table } = usePanel();
  const [last, setLast] = useState<LastRequest>();
  const text = result?.text ?? '';
  const isRequest =
    !result?.isBound &&
    /^\s*(select|insert|update|delete|begin)\b/i.test(text) &&
    (story.coordinator !== undefined || story.error?.details?.consistency);
  if (
    isRequest &&
    (last?.text !== text || last.tableId !== table?.id || (story.key && last.key?.token !== story.key.token))
  ) {
    setLast({ text, tableId: table?.id, key: story.key, isRead: /^\s*select/i.test(text) });
  }
  return last?.tableId === table?.id ? last : undefined;
}

const tick = (className: string): ReactElement => <path className={className} d="M7 0v12" />;

function legendFor({ nodes, located }: RingLayout, story: Story | null, differs: boolean): LegendItem[] {
  const isAlone = nodes.length === 1;
  const datacenters = datacentersOf(nodes);
  const outline = (kind: number): ReactElement => (
    <g transform="translate(7 6)">
      <NodeShape className="ring-body" kind={kind} radius={5} />
    </g>
  );
  const items: (LegendItem | false)[] = [
    ...datacenters.map((name, kind) => ({
      label: datacenters.length > 1 ? `node in ${name}` : 'node (a server)',
      shape: outline(kind),
    })),
    { label: 'the table’s keys', shape: tick('ring-ticks') },
    differs && { label: 'replicas differ', shape: tick('ring-ticks differing') },
    !!located && {
      label: 'replica: stores this key',
      tone: 'partition',
      shape: <circle className="solid" cx="7" cy="6" r="6" />,
    },
    !isAlone &&
      story?.coordinator !== undefined && {
        label: 'coordinator: took the request',
        shape: <circle className="ring-halo" cx="7" cy="6" r="5.5" />,
      },
    !!story?.chosen.some(({ span }) => span) && { label: 'range read', tone: 'accent', shape: 'line' },
  ];
  return items.filter((item) => item !== false);
}

const Explanation = (): ReactElement => (
  <Why question="How does the ring work?">
    <p>
      A row’s partition key is hashed to a 64-bit number, its token. The tokens form a ring, and each node sits at one
      of them. The first node clockwise from a key stores it, and so do the next few, as many as the keyspace’s
      replication factor says. These are its replicas. None of them is a master.
    </p>
    <p>
      Any node can take a request, and is then its coordinator. It sends a write to all replicas, and a read to as few
      as it may. The consistency level is how many must answer. QUORUM is a majority, so a QUORUM read always meets a
      QUORUM write.
    </p>
    <p>
      A replica that misses a write catches up in three ways: from a hint that the coordinator kept, when a read finds
      it stale, or in a repair.
    </p>
    <p>
      This cluster is simulated in your tab. Each node has real files of its own, but the network and its delays are
      made up.
    </p>
  </Why>
);

export default function RingBody(): ReactElement | null {
  const { page, result, table: selected, consistency, actions, busy } = usePanel();
  const table = selected?.generated ? undefined : selected;
  const told = useMemo(() => storyOf(page), [page]);
  const last = useLastRequest(told);
  const [sought, setSought] = useState({ resultId: result?.id, text: '' });
  const typed = sought.resultId === result?.id ? sought.text : '';
  const seek = (text: string): void => setSought({ resultId: result?.id, text });
  const { data: layout, error } = useInspect('ring-layout', {
    tableId: table?.id,
    key: typed.trim() || (told.key ?? last?.key),
  });
  const { data: report } = useInspect('ring-replicas', table ? { tableId: table.id } : null);
  if (!layout) return error ? <Note>{error}</Note> : null;

  const story = typed.trim() ? null : told;
  const nodes = layout.nodes.map(({ id }) => id);
  const isAlone = nodes.length === 1;
  const run = (script: string): void => void (busy || actions.run(script));
  const read = last?.isRead ? last.text : undefined;
  const steps = story?.steps ?? [];
  return (
    <>
      <Sentence layout={layout} story={story} />
      <Controls>
        {!isAlone && (
          <>
            <Select
              label="Consistency"
              value={consistency}
              options={LEVELS}
              onChange={(level) => run(`CONSISTENCY ${level};\n${read ?? ''}`)}
            />
            <Button kind="primary" disabled={!last} title={last?.text} onClick={() => run(last?.text ?? '')}>
              {last && !last.isRead ? 'Write again' : 'Read again'}
            </Button>
          </>
        )}
        {table && (
          <TextField label="Find a key" value={typed} placeholder={last?.key?.text} size={10} onChange={seek} />
        )}
      </Controls>
      {layout.keyProblem && <Note>{layout.keyProblem}</Note>}
      <Section
        title={
          isAlone
            ? 'One node'
            : `${nodes.length} nodes, ${plural(layout.replicationFactor, 'copy', 'copies')} of each row`
        }
        aside={<Badge>Simulation</Badge>}
      >
        <div className="ring-stage">
          <RingPicture layout={layout} report={report} story={story} />
          <Legend items={legendFor(layout, story, !!report?.differing)} />
          {isAlone ? (
            <div className="ring-side">
              <p>
                Cassandra is built for several nodes. Each holds a part of the ring, and keeps copies for its
                neighbours, so that one can fail.
              </p>
              <Button kind="primary" onClick={() => run(threeNodes(table, read))}>
                Grow to three nodes
              </Button>
              <p className="soft">
                {table ? `Each gets a copy of ${table.keyspace}.` : 'It makes a small table too.'} Then stop one, and
                read again.
              </p>
            </div>
          ) : (
            <div className="ring-side">
              <NodeList layout={layout} />
              <Button disabled={nodes.length === MAX_NODES} onClick={() => run('RING ADD;')}>
                Add a node
              </Button>
            </div>
          )}
        </div>
      </Section>
      {steps.length > 0 && (
        <Section
          title="Messages"
          aside={steps.length > STEPS_SHOWN && <span className="soft">the first {STEPS_SHOWN} steps</span>}
        >
          <Lanes label="Messages, in order" nodes={nodes} steps={steps.slice(0, STEPS_SHOWN)} />
        </Section>
      )}
      {!isAlone && table && report !== undefined && (
        <Agreement table={table} nodes={nodes} report={report} onPick={({ text }) => seek(text)} />
      )}
      <Explanation />
    </>
  );
}
