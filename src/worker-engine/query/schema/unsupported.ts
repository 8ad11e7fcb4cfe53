/** Statements that need Java or a login. Each is refused with the code that a default Cassandra gives it. */
import { invalid, unauthorized } from '../../../cql/errors';
import type { Drop, Unsupported } from '../../../cql/syntax/ast';
import { quoteName } from '../../../cql/syntax/quoting';
import { keyspaceNameOf } from '../../schema/lookup';
import type { PrepareContext } from '../statement';

/** Returns only for a DROP ... IF EXISTS, which finds nothing to drop. */
export function refuse(statement: Unsupported | Drop, context: PrepareContext): void {
  const { span, name } = statement;
  const isDrop = statement.kind === 'drop' || /^drop/i.test(statement.verb);
  const feature = statement.kind === 'drop' ? statement.what : statement.feature;
  const conditional = statement.kind === 'drop' ? statement.ifExists : statement.conditional;

  if (statement.kind === 'unsupported' && (feature === 'role' || feature === 'permission')) {
    throw unauthorized(`${statement.verb} needs a user who is logged in, and Cassette has no authentication.`, {
      span,
      hint: 'As on a default Cassandra, everyone is anonymous and may do everything. Leave the statement out.',
    });
  }
  const home = (statement.kind === 'unsupported' && statement.table) || name;
  if (home) keyspaceNameOf(home, context.keyspace);
  if (isDrop) {
    if (conditional) return;
    throw invalid(`There is no ${feature} ${quoteName(name?.name.name ?? '')} to drop.`, { span });
  }
  throw invalid(`A user-defined ${feature} is Java code, which Cassette cannot run.`, {
    span,
    hint:
      feature === 'trigger'
        ? 'Cassandra too refuses a trigger until its class is installed on every node. Write both tables in a batch.'
        : 'A default Cassandra has them turned off too. Use the native functions, or compute in the application.',
  });
}
