import type { ReactElement } from 'react';
import { Button, eventsOf, Lead, plural, usePanel } from '../kit';

/** A search reads rows without the plan and the page that the panels of a SELECT draw. */
export function Searched(): ReactElement {
  const { events, actions } = usePanel();
  const shards = eventsOf(events, 'shard-searched');
  const nodes = new Set(shards.map(({ node }) => node)).size;
  const way = shards.every(({ usesIndex }) => usesIndex) ? 'that the inverted index named' : 'from the table';
  return (
    <div className="empty-state">
      <Lead>
        This was a search on {plural(nodes, 'node')}. It read rows {way}, and judged each one. This panel follows only
        reads by key or by range.
      </Lead>
      <Button kind="primary" onClick={() => actions.openPanel('postings')}>
        Follow it in Postings
      </Button>
    </div>
  );
}
