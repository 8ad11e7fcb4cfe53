/** Each tombstone's way from the delete to the moment at which compaction may drop it. */
import { type ReactElement, useState } from 'react';
import type { TombstoneView } from '../../../worker-engine/inspect/storage-tombstones';
import type { StoreAddress } from '../../../worker-engine/inspect/support/store-at';
import {
  Button,
  CHAR_WIDTH,
  clip,
  Facts,
  focusable,
  formatSeconds,
  Picture,
  rowsMeet,
  Section,
  useHoveredRow,
  useInspect,
  useTip,
} from '../kit';

const FEW = 5;
const MANY = 50;
const ROW = 34;

function subjectOf({ kind, key, clustering, column }: TombstoneView): string {
  const row = [key.text, ...clustering].join(', ');
  if (kind === 'partition') return `partition ${row}`;
  if (kind === 'range') return `range from ${row}`;
  if (kind === 'collection') return `old ${column} of ${row}`;
  return column === undefined ? `row ${row}` : `${column} of ${row}`;
}

function statusOf({ fate, expiresAt, purgeableAt, source }: TombstoneView, now: number): string {
  if (fate === 'alive') return `expires in ${formatSeconds((expiresAt ?? now) - now)}`;
  if (purgeableAt === null) return 'kept until repaired';
  if (fate === 'keptForGrace') return `${expiresAt ? 'expired; ' : ''}purgeable in ${formatSeconds(purgeableAt - now)}`;
  if (source === 'memtable') return 'purgeable after a flush';
  return fate === 'purged' ? 'purgeable now' : 'may hide older data';
}

const timeOf = (seconds: number): string =>
  `${new Date(seconds * 1000).toISOString().slice(0, 19).replace('T', ' ')} UTC`;

const factsOf = (item: TombstoneView): ReactElement => (
  <Facts
    facts={[
      [item.kind === 'ttl' ? 'TTL on' : 'Deletes', subjectOf(item)],
      ['Stored in', item.source],
      ['Timestamp', item.timestamp],
      ['Expires', item.expiresAt === undefined ? undefined : timeOf(item.expiresAt)],
      ['Purgeable from', item.purgeableAt === null ? 'never' : timeOf(item.purgeableAt)],
      ['Held back', item.fate === 'keptForOverlap' ? 'older data for this key may lie elsewhere' : undefined],
    ]}
  />
);

export function TombstoneList({ address }: { address: StoreAddress }): ReactElement | null {
  const [limit, setLimit] = useState(FEW);
  const { data } = useInspect('storage-tombstones', { ...address, limit });
  const tip = useTip();
  const [hovered, setHovered] = useHoveredRow();
  if (!data || data.items.length === 0) return null;
  const { items, nowSeconds: now } = data;

  function draw(item: TombstoneView, at: number, width: number): ReactElement {
    const row = { key: item.key.text, clustering: item.clustering };
    const end = item.fate === 'alive' ? item.expiresAt : item.purgeableAt;
    const elapsed = end ? Math.min(1, (now - item.since) / Math.max(1, end - item.since)) : 0;
    const tone = item.kind === 'ttl' ? 'tone-expired' : 'tone-tombstone';
    const status = statusOf(item, now);
    return (
      <g
        key={at}
        className={tone}
        transform={`translate(0 ${at * ROW})`}
        {...tip(
          () => factsOf(item),
          (on) => setHovered(on ? row : null),
        )}
        {...focusable(`${subjectOf(item)} in ${item.source}: ${status}`)}
      >
        <rect width={width} height={ROW - 4} fill="transparent" />
        <text y={12}>
          <tspan className="code">
            {clip(subjectOf(item), Math.floor((width - 110 - 6.2 * status.length) / CHAR_WIDTH))}
          </tspan>
          <tspan className="soft" dx={6}>
            in {item.source}
          </tspan>
        </text>
        <text className="toned" x={width} y={12} textAnchor="end">
          {status}
        </text>
        <rect
          className={`mark ${tone}${rowsMeet(hovered, row) ? ' lit' : ''}`}
          y={18}
          width={width}
          height={7}
          rx={2}
        />
        <rect className="solid" y={18} width={Math.max(2, elapsed * width)} height={7} rx={2} />
      </g>
    );
  }

  return (
    <Section
      title="3. Deletes wait to be purged"
      aside={<span className="soft storage-aside">grace period {formatSeconds(data.graceSeconds)}</span>}
    >
      <Picture label="Tombstones, and how much of their wait is over" height={items.length * ROW - 6}>
        {(width) => items.map((item, at) => draw(item, at, width))}
      </Picture>
      {data.isPartial && (
        <p className="soft storage-together">
          These are only a sample.
          {items.length === FEW && (
            <Button kind="quiet" onClick={() => setLimit(MANY)}>
              Show up to {MANY}
            </Button>
          )}
        </p>
      )}
    </Section>
  );
}
