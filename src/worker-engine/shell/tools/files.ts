/** The commands that look into SSTables, or bring them in. */
import { invalid } from '../../../cql/errors';
import { wait } from '../../host/task';
import { pathOf } from '../../storage/saving/manifest';
import { Component } from '../../storage/sstable/descriptor';
import { parseKey, perNode, tableNamed, tablesNamed, targetsOf } from './targets';
import { changing, reporting, type Tool } from './tool';

export const FILE_TOOLS: Readonly<Record<string, Tool>> = {
  getsstables: {
    usage: 'KEYSPACE TABLE KEY',
    summary: 'Print the SSTables that hold a partition.',
    arity: [3, 3],
    takesOptions: true,
    prepare: reporting(function* ([keyspace, name, text], context) {
      const table = tableNamed(context.database, keyspace, name);
      const key = parseKey(table, text);
      return perNode(context, (node) => {
        const holding = node.table(table.id).sstables.filter((sstable) => sstable.contains(key));
        return holding.map(({ descriptor }) => pathOf(node.id, table, descriptor, Component.data)).join('\n');
      });
    }),
  },
  verify: {
    usage: '[KEYSPACE [TABLE...]]',
    summary: 'Check every checksum, row and index entry. It prints nothing if all is well.',
    arity: [0, Infinity],
    ignores: ['-e', '--extended-verify', '-f', '--force'],
    prepare: reporting(function* (args, context) {
      const { verifySSTable } = yield* wait(import('../../storage/sstable/verify'));
      for (const { store } of targetsOf(context, tablesNamed(context.database, args))) {
        for (const sstable of store.sstables) yield* verifySSTable(sstable, store.table, context.pacer);
      }
    }),
  },
  import: {
    usage: 'KEYSPACE TABLE FOLDER',
    summary: 'Bring in SSTables that Cassandra or Cassette wrote.',
    arity: [3, Infinity],
    takesOptions: true,
    *prepare(args) {
      const { prepareImport } = yield* wait(import('./import'));
      return prepareImport(args);
    },
  },
  rebuild_index: {
    usage: 'KEYSPACE TABLE INDEX[,INDEX...]',
    summary: 'Build these indexes again from the data.',
    arity: [3, Infinity],
    prepare: changing(function* ([keyspace, name, ...lists], context) {
      const table = tableNamed(context.database, keyspace, name);
      const names = lists.flatMap((list) => list.split(',')).filter((index) => index !== '');
      const known = table.indexes.map((index) => index.name);
      const unknown = names.find((index) => !known.includes(index));
      if (unknown !== undefined) {
        throw invalid(`The table ${name} has no index ${unknown}.`, {
          hint: known.length > 0 ? `It has ${known.join(', ')}.` : undefined,
        });
      }
      yield* context.database.indexes.rebuild(table, names, context);
    }),
  },
};
