/** The rules that tie what is selected to what is restricted. */
import { invalid } from '../../../cql/errors';
import type { Select } from '../../../cql/syntax/ast';
import type { Column, Table } from '../../schema/model';
import type { Where } from '../restrictions/where';
import { inWords, nameOf } from '../restrictions/wording';

const belongsToRow = ({ kind }: Column): boolean => kind === 'clustering' || kind === 'regular';

export function checkDistinct(
  select: Select,
  table: Table,
  selected: readonly Column[],
  where: Where,
  scans: boolean,
): void {
  const hint = 'DISTINCT compares nothing. It reads the head of each partition, where its key and static cells are.';
  const { span } = select.selectors[0] ?? select;
  const ofRow = selected.find(belongsToRow);
  if (ofRow) {
    throw invalid(`DISTINCT can select only partition key and static columns, and ${nameOf(ofRow)} is neither.`, {
      span,
      hint: `${hint} For one row of each clustering prefix, use GROUP BY.`,
    });
  }
  const onRows = where.clustering[0] ?? where.others.find(({ columns }) => belongsToRow(columns[0]));
  if (onRows)
    throw invalid('DISTINCT can restrict only partition key and static columns.', { span: onRows.span, hint });
  if (select.perPartitionLimit) {
    throw invalid('DISTINCT gives one row for each partition, so it takes no PER PARTITION LIMIT.', {
      span: select.perPartitionLimit.span,
    });
  }
  const missing = scans ? table.partitionKey.filter((column) => !selected.includes(column)) : [];
  if (missing.length > 0) {
    throw invalid(`DISTINCT must select the whole partition key: add ${inWords(missing)}.`, { span, hint });
  }
}

export function checkStaticSelection(selected: readonly Column[], where: Where): void {
  if (where.clustering.length === 0 || selected.some(belongsToRow)) return;
  if (!selected.some(({ kind }) => kind === 'static')) return;
  throw invalid('A query that selects only static columns cannot restrict clustering columns.', {
    span: where.clustering[0].span,
    hint: 'Static cells belong to the partition, not to any row. Drop this restriction, or select a column of the rows too.',
  });
}
