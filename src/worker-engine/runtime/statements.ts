import { CqlError, invalid, type Span } from '../../cql/errors';
import { counted } from '../../cql/plural';
import type { BoundStatement, BoundValue } from '../../cql/requests';
import type { Task } from '../host/task';
import { prepareCql } from '../query/prepare';
import type { Database, PreparedStatement } from '../query/statement';
import type { Schema } from '../schema/model';
import { searchSelect } from '../search/hooks';
import { isCommand, prepareCommand } from '../shell/commands';
import { asLiteralInsert, valuesOf } from './literal-insert';

export interface Plan {
  readonly statement: PreparedStatement;
  readonly warnings: readonly string[];
  readonly keyspace: string | undefined;
  /** For a statement that runs as its pattern: its constants, and its own place in its text. */
  readonly literal?: { readonly values: readonly BoundValue[]; readonly span: Span };
}

const PLANS_KEPT = 1000;
const LONGEST_TEXT_KEPT = 10_000;

/** Prepares statements, and keeps those that are likely to come again until the schema changes. */
export class Statements {
  private readonly database: Database;
  private readonly plans = new Map<string, Plan>();
  private schema: Schema | undefined;

  constructor(database: Database) {
    this.database = database;
  }

  cached(text: string, keyspace: string | undefined): Plan | undefined {
    if (this.schema !== this.database.storage.schema) {
      this.schema = this.database.storage.schema;
      this.plans.clear();
    }
    const plan = this.plans.get(text);
    return plan?.keyspace === keyspace ? plan : undefined;
  }

  /** For a statement that comes with no values. */
  *prepareLiteral(text: string, keyspace: string | undefined): Task<Plan> {
    const insert = text.length <= LONGEST_TEXT_KEPT ? asLiteralInsert(text) : undefined;
    if (insert) {
      try {
        const { pattern, span } = insert;
        const { statement, warnings } = this.cached(pattern, keyspace) ?? (yield* this.prepare(pattern, keyspace));
        const values = valuesOf(insert, statement.variables);
        if (values) return { statement, warnings, keyspace, literal: { values, span } };
      } catch (error) {
        // Preparing the text itself gives the error again, with its place in that text.
        if (!(error instanceof CqlError)) throw error;
      }
    }
    return yield* this.prepare(text, keyspace);
  }

  *prepare(text: string, keyspace: string | undefined): Task<Plan> {
    const cached = this.cached(text, keyspace);
    if (cached) return cached;
    const warnings: string[] = [];
    const context = {
      database: this.database,
      keyspace,
      text,
      warn: (message: string): void => void warnings.push(message),
    };
    const statement = yield* isCommand(text) ? prepareCommand(context) : prepareCql(context, searchSelect);
    const plan = { statement, warnings, keyspace };
    // A write with no markers is seldom sent twice, and would push out the rest.
    const isReusable = statement.variables.length > 0 || (!statement.changes && statement.columns.length > 0);
    if (isReusable && text.length <= LONGEST_TEXT_KEPT) {
      if (this.plans.size >= PLANS_KEPT) this.plans.delete(this.plans.keys().next().value ?? '');
      this.plans.set(text, plan);
    }
    return plan;
  }
}

export const NO_VALUES: readonly BoundValue[] = [];

/** One value for each marker, in the markers' order. */
export function valuesFor(
  { variables }: PreparedStatement,
  { values = NO_VALUES, names }: BoundStatement,
): readonly BoundValue[] {
  if (names) {
    const stray = names.find((name) => !variables.some((variable) => variable.name === name));
    if (stray !== undefined) throw invalid(`A value is named ${stray}, but the statement has no such bind marker.`);
    return variables.map(({ name }) => {
      if (!names.includes(name)) throw invalid(`No value was given for the bind marker ${name}.`);
      return values[names.indexOf(name)];
    });
  }
  if (values.length === variables.length) return values;
  throw invalid(
    `The statement has ${counted(variables.length, 'bind marker')}, and came with ${counted(values.length, 'value')}.`,
  );
}
