import { done, type Task } from '../../host/task';
import { type ExecutionContext, bareStatement, type PreparedStatement } from '../../query/statement';
import { printed } from '../printed';

/** One command of nodetool. */
export interface Tool {
  /** Its arguments, for the help. */
  readonly usage: string;
  readonly summary: string;
  /** The fewest and the most arguments. */
  readonly arity: readonly [number, number];
  /** It reads words such as `-e` itself, or takes a key that may look like one. Otherwise they are refused. */
  readonly takesOptions?: boolean;
  /** Options of Cassandra's that ask for what is always done here. */
  readonly ignores?: readonly string[];
  prepare(args: string[]): Task<PreparedStatement>;
}

type Action = (args: string[], context: ExecutionContext) => Task<string | void>;

const running =
  (changes: boolean) =>
  (action: Action): Tool['prepare'] =>
  (args) =>
    done(
      bareStatement(changes, function* (context) {
        return printed((yield* action(args, context)) ?? '');
      }),
    );

/** For a command that belongs in the journal. The action returns what it prints, if anything. */
export const changing = running(true);
export const reporting = running(false);
