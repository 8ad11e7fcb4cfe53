import type { CqlError } from '../cql/errors';
import type { Consistency } from '../cql/requests';
import { formatLiteral } from '../cql/types/format';
import type { Call, Member } from './call';
import type { Node } from './metadata/nodes';
import { Batch, type Statement } from './statement';

/** One request to one node. A retry, a speculative execution and a later page each get an entry of their own. */
export interface LogEntry {
  readonly statement: Statement | Batch;
  /** The CQL, and its values as literals. Long values are cut short. */
  readonly text: string;
  readonly node: Node;
  readonly consistency: Consistency;
  readonly millis: number;
  readonly error: CqlError | undefined;
}

export type QueryLog = (entry: LogEntry) => void;

const LONGEST_VALUE = 50;

function describeMember({ cql, plan, values }: Member): string {
  const shown = plan?.variables.map(({ name, type }, n) => {
    const value = values?.[n];
    const literal = value === undefined ? 'unset' : formatLiteral(type, value);
    return `${name}: ${literal.length > LONGEST_VALUE ? `${literal.slice(0, LONGEST_VALUE)}…` : literal}`;
  });
  return shown?.length ? `${cql} [${shown.join(', ')}]` : cql;
}

export function describeCall({ statement, members }: Call): string {
  const text = members.map(describeMember).join('; ');
  if (!(statement instanceof Batch)) return text;
  return `BEGIN ${statement.type === 'logged' ? '' : `${statement.type.toUpperCase()} `}BATCH ${text}; APPLY BATCH`;
}
