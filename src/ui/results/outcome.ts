import { plural } from '../design/numbers';
import type { ListedResult } from '../state/result-log';

/** What came of a statement, in a few words. */
export function describeOutcome({ pages, kind }: ListedResult): string {
  const { result } = pages[0];
  switch (result?.kind) {
    case undefined:
      return 'failed';
    case 'rows': {
      const count = pages.reduce((sum, page) => sum + (page.result?.kind === 'rows' ? page.result.rows.length : 0), 0);
      return kind === 'cqlsh' ? 'done' : plural(count, 'row');
    }
    case 'schema':
      return result.change.change.toLowerCase();
    case 'text':
      return result.status ? `status ${result.status}` : 'done';
    default:
      return 'done';
  }
}

/** A sentence for a statement that returns nothing to show. */
export function describeSilence({ pages }: ListedResult): string {
  const { result } = pages[0];
  if (result?.kind === 'keyspace') return `Now using the keyspace ${result.keyspace}.`;
  if (result?.kind !== 'schema') return 'Done.';
  const { change, target, keyspace, name } = result.change;
  const verb = { CREATED: 'Created', UPDATED: 'Changed', DROPPED: 'Dropped' }[change];
  return `${verb} the ${target.toLowerCase()} ${name === undefined ? keyspace : `${keyspace}.${name}`}.`;
}
