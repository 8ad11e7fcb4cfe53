/** GENERATE fills a table through the ordinary write path, so indexes, views and replicas all see its rows. */
import type { Bytes } from '../../../cql/bytes';
import { invalid } from '../../../cql/errors';
import { counted } from '../../../cql/plural';
import type { Result } from '../../../cql/requests';
import { type GenerateCommand, generateCommand } from '../../../cql/syntax/parse-commands';
import { parseWith } from '../../../cql/syntax/parser';
import { emptyRow, type Liveness, type Mutation, type Row } from '../../data/rows';
import { Random } from '../../host/random';
import type { Task } from '../../host/task';
import { allColumns, type Column, isCounterTable, type Table } from '../../schema/model';
import { checkedKey } from '../../query/restrictions/partitions';
import {
  type ExecutionContext,
  bareStatement,
  type PrepareContext,
  type PreparedStatement,
} from '../../query/statement';
import { withViewUpdates } from '../../query/views/updates';
import { checkClustering } from '../../query/write/key-errors';
import { type Operation, setColumn } from '../../query/write/operation';
import { requireWritable } from '../../query/write/prepare-modification';
import { RowWriter } from '../../query/write/row-writer';
import { stampOf } from '../../query/write/using';
import { printed } from '../printed';
import { domainOf, pickFrom } from './domains';
import { capacityOf, keyCounter, partitionCount } from './keys';
import type { Domain, Setting } from './scalars';

const MAX_MEGABYTES = 500;
const MAX_ROW_MEGABYTES = 1;
/** Writes have a fixed size, and not that of a time slice, so that a replay flushes at the same rows. */
const BYTES_PER_WRITE = 32_768;
const MOST_ROWS_PER_WRITE = 250;
/** With a SEED, the rows must not depend on when they are made. */
const SEEDED_MILLIS = Date.UTC(2025, 0, 1);

interface Plan {
  readonly rows: number;
  readonly partitions: number;
  readonly rowsPerWrite: number;
  partitionKey(n: number): Bytes[];
  clustering(n: number): Bytes[];
  readonly statics: readonly Operation[];
  readonly regulars: readonly Operation[];
}

function planRows(request: GenerateCommand, table: Table, setting: Setting): Plan {
  const rows = request.rows.value;
  const random = new Random(setting.seed);
  const domain = (column: Column): Domain => domainOf(column.type, column.name, { ...setting, seed: random.uint32() });
  const rowBytes = allColumns(table).reduce((sum, column) => sum + domain(column).bytes, 0);
  if (rowBytes > MAX_ROW_MEGABYTES * 2 ** 20 || rows * rowBytes > MAX_MEGABYTES * 2 ** 20) {
    const limits = `${MAX_ROW_MEGABYTES} MB a row and ${MAX_MEGABYTES} MB in all`;
    throw invalid(`GENERATE makes at most ${limits}, and a row of this table takes about ${rowBytes} bytes.`, {
      span: request.rows.span,
    });
  }
  const [partitionKey, clustering] = [table.partitionKey.map(domain), table.clustering.map(domain)];
  const partitions = partitionCount(request, capacityOf(partitionKey), capacityOf(clustering));
  const fill = (column: Column): Operation => {
    const values = domain(column);
    return setColumn(column, { evaluate: () => pickFrom(values, random) });
  };
  return {
    rows,
    partitions,
    rowsPerWrite: Math.min(MOST_ROWS_PER_WRITE, Math.ceil(BYTES_PER_WRITE / rowBytes)),
    partitionKey: keyCounter(partitionKey, partitions),
    clustering: keyCounter(clustering, Math.ceil(rows / partitions)),
    statics: table.statics.map(fill),
    regulars: table.regulars.map(fill),
  };
}

/** Partition by partition, in groups of `rowsPerWrite` rows. */
function* writesOf(
  request: GenerateCommand,
  table: Table,
  plan: Plan,
  context: ExecutionContext,
): Generator<Mutation[]> {
  const { moment } = context;
  const { span } = request.table;
  const newStamp = (): Liveness =>
    stampOf(moment.nextMicros(), table.options.default_time_to_live, moment.seconds, span);
  let [stamp, mutations, room] = [newStamp(), [] as Mutation[], plan.rowsPerWrite];
  function row(clustering: Bytes[], operations: readonly Operation[], live: boolean): Row {
    const writer = new RowWriter(table, stamp, moment.seconds, null);
    for (const operation of operations) operation.apply(writer, context);
    checkClustering(clustering, span);
    return writer.finish(clustering, live ? stamp : null) ?? emptyRow(clustering);
  }
  // A row of counters has no liveness of its own.
  const live = !isCounterTable(table);
  for (let partition = 0; partition < plan.partitions; partition++) {
    const key = checkedKey(table, plan.partitionKey(partition), span);
    const size = Math.ceil((plan.rows - partition) / plan.partitions);
    for (let at = 0; at < size;) {
      const staticRow = at === 0 && plan.statics.length > 0 ? row([], plan.statics, false) : null;
      const rows: Row[] = [];
      for (; at < size && room > 0; at++, room--) rows.push(row(plan.clustering(at), plan.regulars, live));
      mutations.push({ tableId: table.id, key, deletion: null, staticRow, rows, ranges: [] });
      if (room > 0) continue;
      yield mutations;
      [stamp, mutations, room] = [newStamp(), [], plan.rowsPerWrite];
    }
  }
  if (mutations.length > 0) yield mutations;
}

function* generate(request: GenerateCommand, table: Table, context: ExecutionContext): Task<Result> {
  const { moment, pacer, database } = context;
  const { cluster, indexes, storage } = database;
  const setting = request.seed
    ? { seed: request.seed.value, millis: SEEDED_MILLIS }
    : { seed: moment.random.uint32(), millis: moment.millis };
  const plan = planRows(request, table, setting);
  const name = `${table.keyspace}.${table.name}`;
  const type = isCounterTable(table) ? 'COUNTER' : 'UNLOGGED_BATCH';
  let written = 0;
  for (const mutations of writesOf(request, table, plan, context)) {
    if (written > 0 && storage.needsMaintenance()) yield* storage.maintain(context);
    pacer.report({ label: `Generating rows for ${name}`, done: written, total: plan.rows });
    if (pacer.overdue()) yield;
    if (table.indexes.length > 0) {
      for (const mutation of mutations) indexes.validateWrite(table, mutation, (text) => context.warn(text));
    }
    yield* cluster.write(yield* withViewUpdates(mutations, context), type, context);
    written += plan.rowsPerWrite;
  }
  return printed(`Generated ${counted(plan.rows, 'row')} in ${counted(plan.partitions, 'partition')} of ${name}.`);
}

export function prepareGenerate(context: PrepareContext): PreparedStatement {
  const request = parseWith(context.text, generateCommand);
  const table = requireWritable(request.table, context);
  return bareStatement(true, (execution) => generate(request, table, execution));
}
