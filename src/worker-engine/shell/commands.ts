/** Tool lines, playground commands and search requests. The code of each is loaded when it is first used. */
import { invalid } from '../../cql/errors';
import { firstWord, kindAt, movesRows } from '../../cql/script/kinds';
import { type Task, wait } from '../host/task';
import type { PrepareContext, PreparedStatement } from '../query/statement';

export function isCommand(text: string): boolean {
  const kind = kindAt(text);
  return kind === 'cqlsh' ? movesRows(text) : kind !== 'cql';
}

/** The words after the tool's name. As in a shell, quotes keep a word together and are removed. */
function toolArguments(line: string): string[] {
  const words = line.replace(/;\s*$/, '').match(/(?:'[^']*'|"[^"]*"|\S)+/g) ?? [];
  return words.slice(1).map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2'));
}

export function* prepareCommand(context: PrepareContext): Task<PreparedStatement> {
  const { text } = context;
  if (kindAt(text) === 'search') return (yield* wait(import('../search/prepare'))).prepareSearchRequest(context);
  const word = firstWord(text);
  switch (word) {
    case 'nodetool':
      return yield* (yield* wait(import('./tools/nodetool'))).prepareNodetool(toolArguments(text));
    case 'sstabledump':
      return (yield* wait(import('./tools/sstabledump'))).prepareSSTableDump(toolArguments(text), context);
    case 'sstablemetadata':
      return (yield* wait(import('./tools/sstablemetadata'))).prepareSSTableMetadata(toolArguments(text), context);
    case 'clock':
      return (yield* wait(import('./clock'))).prepareClock(context);
    case 'ring':
      return (yield* wait(import('./ring'))).prepareRing(context);
    case 'generate':
      return (yield* wait(import('./generate/generate'))).prepareGenerate(context);
    default:
      // COPY or EXPORT, which only a script can run.
      throw invalid(`${word.toUpperCase()} is a command of the shell, not a statement.`, {
        hint: 'Run it in the console, or with cassette run.',
      });
  }
}
