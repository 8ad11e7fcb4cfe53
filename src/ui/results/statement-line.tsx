import { Fragment, type ReactElement } from 'react';
import { spansMeet } from '../panels/kit/context';
import { toneOfRelation } from '../schema/roles';
import { useDesk } from '../state/desk';
import type { ListedResult } from '../state/result-log';
import { useStore } from '../state/store';

const LONGEST = 600;

/** The selected statement. Its relations light up with the panels, also when it is no longer in the editor. */
export function StatementLine({ result }: { result: ListedResult }): ReactElement {
  const { hoveredSpan } = useDesk().view;
  const hovered = useStore(hoveredSpan);
  const text = result.text.slice(0, LONGEST);
  const relations = result.relations.filter(({ end }) => end <= LONGEST);
  return (
    <code className="statement-line" title={text} onPointerLeave={() => hoveredSpan.set(null)}>
      <span>
        {relations.map((relation, at) => (
          <Fragment key={at}>
            {text.slice(relations[at - 1]?.end ?? 0, relation.start)}
            <span
              className={`relation ${toneOfRelation(result.table, text, relation)} ${spansMeet(relation, hovered) ? 'lit' : ''}`}
              onPointerEnter={() => hoveredSpan.set(relation)}
            >
              {text.slice(relation.start, relation.end)}
            </span>
          </Fragment>
        ))}
        {text.slice(relations.at(-1)?.end ?? 0)}
      </span>
    </code>
  );
}
