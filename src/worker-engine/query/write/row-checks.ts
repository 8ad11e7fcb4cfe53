/** What the IF clauses of a transaction demand of each row, once their values are bound. */
import { invalid, type Span } from '../../../cql/errors';
import type { Clustering, Row } from '../../data/rows';
import { columnValue } from '../../data/values';
import type { ExecutionContext } from '../statement';
import type { ColumnCondition, Guard } from './conditions';
import { type BoundWrite, isStatic, type Write } from './write';

/** One statement of a transaction. In a protocol batch each has its own values, and so its own context. */
export interface BoundMember {
  readonly write: Write;
  readonly bound: BoundWrite;
  readonly context: ExecutionContext;
}

export const conditionsOf = ({ write: { guard } }: BoundMember): readonly ColumnCondition[] =>
  guard?.kind === 'columns' ? guard.conditions : [];

export interface Check {
  readonly kind: Guard['kind'];
  /** Null for the static row. */
  readonly clustering: Clustering | null;
  readonly span: Span;
  test(row: Row | null): boolean;
}

const SPELLING = { exists: 'IF EXISTS', 'not-exists': 'IF NOT EXISTS', columns: 'a condition on a column' };

function checksOfMember({ write: { guard, statement, table }, bound, context }: BoundMember): Check[] {
  if (!guard) return [];
  const { kind } = guard;
  const { span } = statement;
  const clustering = table.clustering.length === 0 ? [] : (bound.clusterings[0] ?? null);
  if (guard.kind !== 'columns')
    return [{ kind, clustering, span, test: (row) => (row !== null) === (kind === 'exists') }];
  return guard.conditions.map((condition) => {
    const { column } = condition;
    const accepts = condition.bind(context);
    const test = (row: Row | null): boolean => accepts(columnValue(column, row?.cells[column.position]));
    return { kind, clustering: isStatic(condition) ? null : clustering, span, test };
  });
}

export function checksOf(members: readonly BoundMember[]): Check[] {
  const checks = members.flatMap(checksOfMember);
  const kinds = new Map<string, Guard['kind']>();
  for (const { clustering, kind, span } of checks) {
    const row = JSON.stringify(clustering);
    const earlier = kinds.get(row) ?? kind;
    if (earlier !== kind)
      throw invalid(`One row cannot have both ${SPELLING[earlier]} and ${SPELLING[kind]}.`, { span });
    kinds.set(row, kind);
  }
  return checks;
}
