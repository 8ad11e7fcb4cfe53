/** `SELECT ... WHERE es_query = '{"query": ...}'` gives a search's hits as rows, best first. */
import { fromInt32, toInt32, toText } from '../../cql/bytes';
import { invalid } from '../../cql/errors';
import type { Result } from '../../cql/requests';
import type { Select } from '../../cql/syntax/ast';
import { makeKey, type PartitionKey } from '../data/keys';
import type { Task } from '../host/task';
import { prepareLimit } from '../query/select/limits';
import { prepareSelection } from '../query/selection/selection';
import type { ExecutionContext, PreparedStatement } from '../query/statement';
import { prepareTerm } from '../query/terms/prepare-term';
import { specOf, type Term, type TermScope } from '../query/terms/term';
import { findColumn, fullName, requireColumn } from '../schema/lookup';
import type { Table } from '../schema/model';
import { attempt, illegal, SearchError, unsupported } from './errors';
import { QUERY_COLUMN } from './hooks';
import { indicesNamed, mapped } from './indices/state';
import { countOf, objectOf, readJson } from './json';
import { OPTIONS_COLUMN } from './mapping/discover';
import { find, type Hit, PARTIAL_RESULT } from './queries/find';
import { parseSort, rank } from './queries/sort';

const MOST_UNPAGED = 10_000;

/** By column: the query, the options, and none or all of the partition key. */
function prepareRestrictions(select: Select, table: Table, scope: TermScope): Map<string, Term> {
  const terms = new Map<string, Term>();
  for (const relation of select.where) {
    const name = relation.kind === 'column' ? relation.column.name : '';
    const isOurs = name === QUERY_COLUMN || name === OPTIONS_COLUMN;
    if (isOurs && findColumn(table, name)?.type.kind !== 'text') {
      throw invalid(`Table ${fullName(table)} has no text column ${name}.`, {
        span: relation.span,
        hint: `It stays empty, and only gives the search a place in the statement: ALTER TABLE ${fullName(table)} ADD ${name} text;`,
      });
    }
    const isAllowed = (isOurs || findColumn(table, name)?.kind === 'partition') && !terms.has(name);
    if (relation.kind !== 'column' || relation.operator !== '=' || relation.value.kind === 'in-list' || !isAllowed) {
      throw invalid(
        `Beside ${QUERY_COLUMN}, only ${OPTIONS_COLUMN} and the partition key can be restricted, once and with =.`,
        {
          span: relation.span,
          hint: 'Put this condition in the query.',
        },
      );
    }
    terms.set(name, prepareTerm(relation.value, specOf(table, requireColumn(table, relation.column)), scope));
  }
  const given = table.partitionKey.filter(({ name }) => terms.has(name)).length;
  if (given === 0 || given === table.partitionKey.length) return terms;
  throw invalid(`Beside ${QUERY_COLUMN}, give the whole partition key or none of it.`, { span: select.span });
}

function* search(table: Table, terms: ReadonlyMap<string, Term>, context: ExecutionContext): Task<Hit[]> {
  const { storage } = context.database;
  const valueOf = (name: string): string => terms.get(name)?.evaluate(context) ?? '';
  const options = toText(valueOf(OPTIONS_COLUMN)).trim();
  if (options !== '' && !/^indices=[^;]+;?$/.test(options))
    throw unsupported(`The option [${options}]`, 'Only indices=names is.');
  const onTable = indicesNamed(storage, options === '' ? undefined : options.replace(/^indices=|;$/g, ''))
    .flatMap((index) => mapped(storage, index) ?? [])
    .filter((index) => index.table.id === table.id);
  const index = onTable.find(({ name }) => name === table.keyspace) ?? onTable[0];
  if (!index) throw illegal(`No such search index is on ${fullName(table)}.`);
  const body = objectOf(readJson(toText(valueOf(QUERY_COLUMN))), QUERY_COLUMN, ['query', 'sort', 'from', 'size']);
  if (body.has('size')) context.warn('The size of an es_query is not used. LIMIT takes its place.');
  const sort = parseSort(body.get('sort'), [index]);
  const keys: PartitionKey[] | undefined = terms.has(table.partitionKey[0].name)
    ? [
        makeKey(
          table,
          table.partitionKey.map(({ name }) => valueOf(name)),
        ),
      ]
    : undefined;
  const { hits, shardsLost } = yield* find(context, index, body.get('query'), keys);
  if (shardsLost > 0) context.warn(PARTIAL_RESULT);
  return rank(hits, sort)
    .slice(countOf(body.get('from'), 'from', 0))
    .map(({ hit }) => hit);
}

export function prepareSearchSelect(select: Select, table: Table, scope: TermScope): PreparedStatement {
  const clause = select.orderBy[0] ?? select.groupBy[0] ?? select.perPartitionLimit ?? (select.distinct && select);
  if (clause) {
    throw invalid(`With ${QUERY_COLUMN} there is no ORDER BY, GROUP BY, PER PARTITION LIMIT or DISTINCT.`, {
      span: clause.span,
      hint: 'Rows come in the order of the hits. Give the search a "sort".',
    });
  }
  const terms = prepareRestrictions(select, table, scope);
  const selection = prepareSelection(select, table, scope, []);
  const limitOf = prepareLimit('LIMIT', select.limit, table, scope);

  /** The paging state is the number of rows already sent. Each page searches again. */
  function* execute(context: ExecutionContext): Task<Result> {
    const { pageSize, pagingState } = context;
    if (pagingState !== undefined && pagingState.length !== 4)
      throw invalid('This paging state is not that of a search.');
    const hits = yield* attempt(search(table, terms, context));
    if (hits instanceof SearchError) throw invalid(`${QUERY_COLUMN}: ${hits.message}`, { span: select.where[0].span });
    const limit = pageSize === 0 && !select.limit ? MOST_UNPAGED : limitOf(context);
    const total = selection.aggregates ? hits.length : Math.min(hits.length, limit);
    const start = pagingState === undefined ? 0 : Math.max(toInt32(pagingState), 0);
    const end = pageSize === 0 || selection.aggregates ? total : Math.min(total, start + pageSize);
    const sink = selection.start(context, selection.aggregates);
    if (selection.aggregates && total > 0) sink.startGroup();
    for (const { key, staticRow, row } of hits.slice(start, end)) sink.add(key, staticRow, row);
    return {
      kind: 'rows',
      columns: selection.columns,
      rows: sink.finish(),
      pagingState: end < total ? fromInt32(end) : null,
    };
  }
  return {
    variables: scope.variables.specs(),
    partitionKeyIndexes: [],
    columns: selection.columns,
    changes: false,
    execute,
  };
}
