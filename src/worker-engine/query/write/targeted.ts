/** UPDATE and DELETE: the writes that name their rows with WHERE. */
import { invalid } from '../../../cql/errors';
import type { Delete, Target, Update } from '../../../cql/syntax/ast';
import { requireColumn } from '../../schema/lookup';
import { isKeyColumn, type Table } from '../../schema/model';
import { bindNames, bindSlices, type ClusteringPlan, planClustering } from '../restrictions/clustering';
import { checkCombinations } from '../restrictions/key-values';
import { bindKeys, checkKey, keyMarkers } from '../restrictions/partitions';
import { explainScattered } from '../restrictions/scattered';
import { findIn, namesValues, prepareWhere, unrestricted, type Where } from '../restrictions/where';
import { nameOf } from '../restrictions/wording';
import type { ExecutionContext } from '../statement';
import type { TermScope } from '../terms/term';
import { prepareAssignment } from './assignments';
import type { Guard } from './conditions';
import { checkClustering, missingKeyError, spanOfAll, verbOf } from './key-errors';
import { deleteColumn, type Operation } from './operation';
import { preparePart } from './parts';
import { type BoundWrite, isStatic, NONE, type WriteBody } from './write';

type Targeted = Update | Delete;

const SELECT_FIRST = 'SELECT the keys of the rows first, then write to each.';

function prepareDeletion(target: Target, table: Table, scope: TermScope): Operation {
  const column = requireColumn(table, target.column);
  if (isKeyColumn(column)) {
    throw invalid(`${nameOf(column)} is part of the primary key, so it cannot be deleted from a row.`, {
      span: target.span,
      hint: "The key is the row's address, not one of its cells. To delete the row, name no columns: DELETE FROM ...",
    });
  }
  return target.key || target.field ? preparePart(table, column, target, undefined, scope) : deleteColumn(column);
}

function checkPartitions(statement: Targeted, table: Table, where: Where): void {
  const verb = verbOf(statement);
  const custom = statement.where.find(({ kind }) => kind === 'custom');
  if (custom) throw invalid(`${verb} cannot use expr().`, { span: custom.span, hint: SELECT_FIRST });
  const [other] = where.others;
  if (other) {
    throw invalid(`${verb} can restrict only primary key columns, and ${nameOf(other.columns[0])} is none.`, {
      span: other.span,
      hint: `A write reads nothing, not even an index, so it cannot find rows by a value. ${SELECT_FIRST} To write to one row only if it holds a value, use IF.`,
    });
  }
  const missing = unrestricted(table.partitionKey, where.partition);
  const unnamed = where.partition.find((restriction) => !namesValues(restriction)) ?? (missing[0] && where.token[0]);
  if (unnamed) {
    throw invalid(`${verb} must name its partitions with = or IN.`, {
      span: unnamed.span,
      hint: `A write, even a tombstone, is stored in one partition, and none covers a range of them. ${SELECT_FIRST}`,
    });
  }
  if (missing.length > 0) throw missingKeyError(statement, table, missing);
}

/** Undefined if the WHERE clause names whole rows. */
function unnamedRowsError(statement: Targeted, table: Table, where: Where, plan: ClusteringPlan): Error | undefined {
  const unnamed = where.clustering.find((restriction) => !namesValues(restriction));
  if (unnamed) {
    const subject = statement.kind === 'update' ? 'UPDATE' : 'A DELETE of columns, or with IF,';
    return invalid(`${subject} must name its rows with = or IN.`, {
      span: unnamed.span,
      hint: `Cells and conditions belong to single rows. Only a plain DELETE of whole rows can cover a range, with one range tombstone. ${SELECT_FIRST}`,
    });
  }
  return plan.namesRows
    ? undefined
    : missingKeyError(statement, table, unrestricted(table.clustering, where.clustering));
}

function checkRows(statement: Targeted, table: Table, where: Where, plan: ClusteringPlan, guard?: Guard): void {
  if (statement.kind === 'update' || guard) {
    const error = unnamedRowsError(statement, table, where, plan);
    if (error) throw error;
  } else if (plan.scattered.length > 0) {
    const { message, ...context } = explainScattered(table, plan);
    throw invalid(message, context);
  }
}

export function prepareTargeted(
  statement: Targeted,
  table: Table,
  guard: Guard | undefined,
  scope: TermScope,
): WriteBody {
  const operations =
    statement.kind === 'update'
      ? statement.assignments.map((assignment) => prepareAssignment(assignment, table, scope))
      : statement.targets.map((target) => prepareDeletion(target, table, scope));
  const where = prepareWhere(statement.where, table, scope);
  const plan = planClustering(table, where.clustering);
  checkPartitions(statement, table, where);

  const tests = guard?.kind === 'columns' ? guard.conditions : NONE;
  const onlyStatic = operations.length > 0 && operations.every(isStatic) && tests.every(isStatic);
  if (!onlyStatic) checkRows(statement, table, where, plan, guard);
  else if (where.clustering.length > 0) {
    throw invalid(`This ${verbOf(statement)} touches only static columns, so it cannot restrict clustering columns.`, {
      span: where.clustering[0].span,
      hint: 'A static cell is stored once for its partition, and all rows share it. Give only the partition key.',
    });
  }

  const span = spanOfAll(statement.where);
  const deletesSlices = !onlyStatic && (!plan.namesRows || (operations.length === 0 && table.clustering.length === 0));
  const keyList = findIn(where.partition);
  function bind(context: ExecutionContext): BoundWrite {
    const keys = bindKeys(table, where, context);
    for (const key of keys) checkKey(table, key, span);
    const clusterings = onlyStatic || deletesSlices ? NONE : bindNames(plan, context);
    const slices = deletesSlices ? bindSlices(table, plan, context) : NONE;
    // Only now, since Cassandra accepts a DELETE of columns from a range that turns out to be empty.
    if (keys.length > 0 && slices.length > 0 && operations.length > 0) {
      throw unnamedRowsError(statement, table, where, plan);
    }
    if (keyList) checkCombinations(keys.length * (clusterings.length + slices.length), keyList);
    for (const clustering of clusterings) checkClustering(clustering, span);
    for (const { start, end } of slices) for (const bound of [start, end]) checkClustering(bound.clustering, span);
    // An empty IN names no row, and then the static cells are not written either.
    const namesNothing = !onlyStatic && clusterings.length + slices.length === 0;
    return { keys, clusterings, slices, operations: namesNothing ? NONE : operations };
  }
  return {
    keyMarkers: keyMarkers(table, where.partition),
    keyList,
    rowList: findIn(where.clustering),
    reads: operations.some(({ reads }) => reads),
    bind,
  };
}
