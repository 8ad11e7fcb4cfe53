/** Which files sstabledump and sstablemetadata mean: `KEYSPACE.TABLE [SSTABLE...]`, or paths of Data.db files. */
import { invalid } from '../../../cql/errors';
import { type Task, wait } from '../../host/task';
import type { ExecutionContext } from '../../query/statement';
import { fullName } from '../../schema/lookup';
import type { Table } from '../../schema/model';
import { pathOf } from '../../storage/saving/manifest';
import { Component } from '../../storage/sstable/descriptor';
import type { SSTable } from '../../storage/sstable/sstable';
import { tableNamed, tablesNamed, targetsOf } from './targets';

export interface NamedSSTable {
  readonly sstable: SSTable;
  /** Of its Data.db. */
  readonly path: string;
}

const isPath = (word: string): boolean => /[/\\]|\.(db|zip)$/.test(word);

const filesOf = (context: ExecutionContext, tables: readonly Table[]): NamedSSTable[] =>
  targetsOf(context, tables).flatMap(({ node, store }) =>
    store.sstables.map((sstable) => ({ sstable, path: pathOf(node, store.table, sstable.descriptor, Component.data) })),
  );

/** A path as `nodetool getsstables` prints it is one of ours. Any other is looked for among the user's files. */
function* filesAt(path: string, context: ExecutionContext): Task<NamedSSTable[]> {
  const own = filesOf(context, tablesNamed(context.database, [])).filter((file) => file.path === path);
  if (own.length > 0) return own;
  const { fetchSSTables } = yield* wait(import('./import-files'));
  return (yield* fetchSSTables(path, context)).map((sstable) => ({
    sstable,
    path: sstable.files.name(Component.data),
  }));
}

export function* sstablesNamed(
  tool: string,
  words: readonly string[],
  currentKeyspace: string | undefined,
  context: ExecutionContext,
): Task<NamedSSTable[]> {
  const [first, ...names] = words;
  if (first !== undefined && words.every(isPath)) {
    const files: NamedSSTable[] = [];
    for (const path of words) files.push(...(yield* filesAt(path, context)));
    return files;
  }
  const [keyspace, name] = first?.includes('.') ? first.split('.') : [currentKeyspace, first];
  if (!keyspace || !name) {
    throw invalid(`${tool} needs a table, as KEYSPACE.TABLE, or the path of a Data.db file.`, {
      hint: `To choose one of a table's files, add its name: ${tool} shop.orders nb-3`,
    });
  }
  const table = tableNamed(context.database, keyspace, name);
  const files = filesOf(context, [table]).sort((a, b) => a.sstable.generation - b.sstable.generation);
  if (files.length === 0) {
    throw invalid(`${fullName(table)} has no SSTables yet.`, {
      hint: `Writes stay in the memtable until it is flushed: nodetool flush ${keyspace} ${name}`,
    });
  }
  if (names.length === 0) return files;
  return names.flatMap((wanted) => {
    const found = files.filter(({ sstable }) => wanted === sstable.name || wanted === String(sstable.generation));
    if (found.length > 0) return found;
    const hint = `It has ${[...new Set(files.map(({ sstable }) => sstable.name))].join(', ')}.`;
    throw invalid(`${fullName(table)} has no SSTable ${wanted}.`, { hint });
  });
}
