import type { ErrorContext } from '../../../cql/errors';
import { commaList } from '../../schema/lookup';
import type { Table } from '../../schema/model';
import type { ClusteringPlan } from './clustering';
import { looksInside } from './restriction';
import { equalities, nameOf } from './wording';

export interface Explanation extends ErrorContext {
  readonly message: string;
  readonly hint: string;
}

/** Why the first of `plan.scattered` is no slice, and what would make it one. */
export function explainScattered(table: Table, plan: ClusteringPlan): Explanation {
  const restriction = plan.scattered[0];
  const { span, columns } = restriction;
  const name = nameOf(columns[0]);
  const sorted = `A partition's rows are stored sorted by (${commaList(table.clustering)})`;
  if (looksInside(restriction) || restriction.operator === 'LIKE') {
    return {
      span,
      message: `The clustering column ${name} cannot be looked up by a part of its value.`,
      hint: `${sorted}, by whole values, so the matching rows could be anywhere. Compare ${name} with =, IN, < or >.`,
    };
  }
  const earlier = nameOf(table.clustering[plan.depth]);
  const cause = plan.range.length > 0 ? 'is restricted by a range' : 'is not restricted';
  const missing = table.clustering.slice(plan.depth, columns[0].position);
  return {
    span,
    message: `The clustering column ${name} cannot be restricted while ${earlier}, which comes before it, ${cause}.`,
    hint: `${sorted}, so the matching rows are not side by side: there may be some under every ${earlier}. Give ${equalities(missing)}, or keep the data in a table that is clustered by ${name} first.`,
  };
}
