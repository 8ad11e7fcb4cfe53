/** `sstabledump KEYSPACE.TABLE [SSTABLE...] [-k KEY] [-x KEY] [-e] [-t]`: all that is in a file, tombstones too. */
import { invalid } from '../../../cql/errors';
import type { Task } from '../../host/task';
import {
  type ExecutionContext,
  bareStatement,
  type PrepareContext,
  type PreparedStatement,
} from '../../query/statement';
import { isCounterTable } from '../../schema/model';
import { Dumper, dumpOf } from '../../storage/sstable/dump';
import type { IndexEntry } from '../../storage/sstable/partition-index';
import type { SSTable } from '../../storage/sstable/sstable';
import { sstablesNamed } from './sstable-targets';
import { parseKey } from './targets';

const MAX_CHARACTERS = 50_000_000;
/** A row takes well over this many, so a partition with more rows than fit is stopped before it is built. */
const MIN_CHARACTERS_PER_ROW = 80;

interface Request {
  readonly targets: string[];
  readonly keys: string[];
  readonly excluded: string[];
  keysOnly: boolean;
  rawTimes: boolean;
}

function parseArguments(args: readonly string[]): Request {
  const request: Request = { targets: [], keys: [], excluded: [], keysOnly: false, rawTimes: false };
  for (let at = 0; at < args.length; at++) {
    const word = args[at];
    if (word === '-e') request.keysOnly = true;
    else if (word === '-t') request.rawTimes = true;
    else if (word === '-k' || word === '-x') {
      if (++at === args.length) throw invalid(`${word} needs a partition key after it.`);
      (word === '-k' ? request.keys : request.excluded).push(args[at]);
    } else if (word.startsWith('-')) {
      throw invalid(`sstabledump has no option ${word} here.`, {
        hint: '-k KEY shows one partition, -x KEY leaves one out, -e lists only the keys, and -t prints times as numbers.',
      });
    } else request.targets.push(word);
  }
  return request;
}

function* chosenEntries(sstable: SSTable, { table }: Dumper, request: Request): Generator<IndexEntry> {
  const excluded = new Set(request.excluded.map((text) => parseKey(table, text)));
  for (const key of new Set(request.keys.map((text) => parseKey(table, text)).sort())) {
    const entry = sstable.index.near(key).find(key);
    if (entry && !excluded.has(key)) yield entry;
  }
  if (request.keys.length > 0) return;
  const entries = sstable.index.at(0);
  for (let entry = entries.next(); entry !== null; entry = entries.next()) if (!excluded.has(entry.key)) yield entry;
}

function* dump(sstable: SSTable, request: Request, room: number, context: ExecutionContext): Task<string> {
  const { pacer, moment } = context;
  const dumper = new Dumper(sstable, { nowSeconds: moment.seconds, rawTimes: request.rawTimes });
  if (isCounterTable(dumper.table) && !request.keysOnly) {
    context.warn(`As in Cassandra, a counter's "value" here is the start of its shards, not its total.`);
  }
  const parts: string[] = [];
  let left = room;
  for (const entry of chosenEntries(sstable, dumper, request)) {
    if (pacer.due()) yield;
    const maxItems = left / MIN_CHARACTERS_PER_ROW + 1;
    parts.push(request.keysOnly ? dumper.key(entry.key) : yield* dumper.partition(entry, pacer, maxItems));
    if ((left -= parts.at(-1)!.length) < 0) {
      throw invalid(`The dump would be over ${MAX_CHARACTERS / 1e6} million characters long.`, {
        hint: 'List the keys with -e, and ask for one partition with -k KEY.',
      });
    }
  }
  return request.keysOnly ? `[ ${parts.join(', ')}\n]` : dumpOf(parts);
}

export function prepareSSTableDump(args: readonly string[], prepare: PrepareContext): PreparedStatement {
  const request = parseArguments(args);
  return bareStatement(false, function* (context) {
    const files = yield* sstablesNamed('sstabledump', request.targets, prepare.keyspace, context);
    if (files.length > 1) {
      context.warn(`There is one array for each SSTable: ${files.map(({ sstable }) => sstable.name).join(', ')}.`);
    }
    let text = '';
    for (const { sstable } of files) {
      text += (text && '\n') + (yield* dump(sstable, request, MAX_CHARACTERS - text.length, context));
    }
    return { kind: 'text', text, language: 'json' };
  });
}
