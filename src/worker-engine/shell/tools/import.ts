/** `nodetool import KEYSPACE TABLE FOLDER...`: all the SSTables are checked in full, and then all are added or none. */
import { invalid } from '../../../cql/errors';
import { counted } from '../../../cql/plural';
import type { SchemaStatement } from '../../../cql/syntax/ast';
import { parseStatement } from '../../../cql/syntax/parser';
import type { Task } from '../../host/task';
import { prepareSchemaStatement } from '../../query/schema/prepare-schema';
import { type ExecutionContext, bareStatement, type PreparedStatement } from '../../query/statement';
import { fullName, named } from '../../schema/lookup';
import type { Table } from '../../schema/model';
import { formatSize, sum } from '../../storage/sizes';
import type { ReadCaches } from '../../storage/sstable/caches';
import { Component } from '../../storage/sstable/descriptor';
import { tableFromHeaders } from '../../storage/sstable/header-table';
import { openSSTable, type SSTable } from '../../storage/sstable/sstable';
import { withLevel } from '../../storage/sstable/statistics-file';
import { verifySSTable } from '../../storage/sstable/verify';
import { printed } from '../printed';
import { fetchSSTables } from './import-files';
import { checkFits, creationScript } from './import-schema';
import { tableNamed } from './targets';

/** Cassandra's options for copying files and checking them thoroughly, as is always done here. */
const ALWAYS_SO = ['-cd', '--copy-data', '-e', '--extended-verify', '-t', '--no-tokens'];

function* createTable(script: readonly string[], context: ExecutionContext): Task<void> {
  for (const text of script) {
    const prepare = { database: context.database, keyspace: undefined, text, warn: context.warn };
    try {
      yield* prepareSchemaStatement(parseStatement(text).statement as SchemaStatement, prepare).execute(context);
    } catch (error) {
      // Its span points into a statement that the user never wrote.
      if (!(error instanceof Error) || context.pacer.isCancelled) throw error;
      throw invalid(`No table can be made from the files' header. ${error.message}`, { hint: `It tried: ${text}` });
    }
  }
}

function copyOf({ descriptor, components }: SSTable, generation: number, caches: ReadCaches): SSTable {
  const copy = openSSTable({ version: descriptor.version, generation }, new Map(components), caches);
  // At its old level it could overlap the files that are there.
  if (copy.statistics.level > 0)
    copy.components.set(Component.statistics, withLevel(copy.descriptor, copy.statistics, 0));
  return copy;
}

function adoptAll(sstables: readonly SSTable[], table: Table, context: ExecutionContext): void {
  const { storage } = context.database;
  const stores = context.database.cluster.liveStores().map((node) => node.table(table.id));
  if (stores.length < storage.nodes.length)
    throw invalid('A node is down, and would miss the files. RING START brings it back.');
  const held = storage.nodes.flatMap((node) => node.tables.flatMap((store) => store.sstables));
  const size = (files: readonly SSTable[]): number => sum(files, (sstable) => sstable.diskSize);
  if (size(held) + stores.length * size(sstables) > storage.settings.sizeLimit) {
    throw invalid(`The files would take the database past its limit of ${formatSize(storage.settings.sizeLimit)}.`);
  }
  for (const store of stores) {
    for (const sstable of sstables) store.adopt((generation, caches) => copyOf(sstable, generation, caches));
  }
  if (stores.length > 1)
    context.warn('Every node got the files whole. nodetool cleanup drops the partitions that a node is no replica of.');
}

function* importFiles(
  keyspace: string,
  name: string,
  paths: readonly string[],
  context: ExecutionContext,
): Task<string> {
  const { database, pacer } = context;
  const sstables: SSTable[] = [];
  for (const path of paths) sstables.push(...(yield* fetchSSTables(path, context)));

  const { schema } = database.storage;
  const existing = named(named(schema.keyspaces, keyspace)?.tables ?? [], name);
  const headers = sstables.map((sstable) => sstable.statistics.header);
  const expected = existing ?? tableFromHeaders(headers, keyspace, name);
  for (const sstable of sstables) checkFits(sstable, expected);
  for (const sstable of sstables) yield* verifySSTable(sstable, expected, pacer);

  const script = existing ? [] : creationScript(expected);
  try {
    yield* createTable(script, context);
    const table = tableNamed(database, keyspace, name);
    // A user type of the same name may have been there already.
    for (const sstable of sstables) checkFits(sstable, table);
    adoptAll(sstables, table, context);
  } catch (error) {
    if (database.storage.schema !== schema) database.storage.setSchema(schema);
    throw error;
  }
  yield* database.indexes.sync(context);

  const partitions = counted(
    sum(sstables, ({ statistics }) => statistics.partitionCount),
    'partition',
  );
  const rows = counted(
    sum(sstables, ({ statistics }) => statistics.rowCount),
    'row',
  );
  const report = `Imported ${counted(sstables.length, 'SSTable')} into ${fullName(expected)}: ${partitions}, ${rows}.`;
  if (existing) return report;
  const naming = `SSTables do not name their key columns. ALTER TABLE ${fullName(expected)} RENAME gives them their names.`;
  return [report, 'The table was made from their header:', `${script.at(-1)};`, naming].join('\n');
}

export function prepareImport(args: readonly string[]): PreparedStatement {
  const words = args.filter((word) => !ALWAYS_SO.includes(word));
  const option = words.find((word) => word.startsWith('-'));
  if (option)
    throw invalid(`nodetool import has no option ${option} here.`, {
      hint: 'Files are always copied and checked in full.',
    });
  const [keyspace, name, ...paths] = words;
  if (paths.length === 0) throw invalid('nodetool import needs a keyspace, a table, and a folder or a zip.');
  const statement = bareStatement(true, function* (context) {
    return printed(yield* importFiles(keyspace, name, paths, context));
  });
  return { ...statement, imports: true };
}
