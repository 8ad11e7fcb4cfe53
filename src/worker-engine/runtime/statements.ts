import { CqlError, invalid, type Span } from '../../cql/errors';
import { counted } from '../../cql/plural';
import type { BoundStatement, BoundValue, Request } from '../../cql/requests';
import type { Task } from '../host/task';
import { prepareCql } from '../query/prepare';
import type { Database, PreparedStatement } from '../query/statement';
import type { Schema } from '../schema/model';
import { searchSelect } from '../search/hooks';
import { isCommand, prepareCommand } from '../shell/commands';
import { asLiteralInsert, type LiteralInsert, valuesOf } from './literal-insert';

export interface Plan {
  readonly statement: PreparedStatement;
  readonly warnings: readonly string[];
  readonly keyspace: string | undefined;
  /** For a statement that runs as its pattern: its constants, and its own place in its text. */
  readonly literal?: { readonly values: readonly BoundValue[]; readonly span: Span };
}

const PLANS_KEPT = 1000;
const LONGEST_TEXT_KEPT = 10_000;

const literalInsertIn = ({ cql, values, names }: Request): LiteralInsert | undefined =>
  values?.length || names || cql.length > LONGEST_TEXT_KEPT ? undefined : asLiteralInsert(cql);

/** Prepares statements, and keeps those that are likely to come again until the schema changes. */
export class Statements {
  private readonly database: Database;
  private readonly plans = new Map<string, Plan>();
  private schema: Schema | undefined;

  constructor(database: Database) {
    this.database = database;
  }

  private cached(text: string, keyspace: string | undefined): Plan | undefined {
    if (this.schema !== this.database.storage.schema) {
      this.schema = this.database.storage.schema;
      this.plans.clear();
    }
    const plan = this.plans.get(text);
    return plan?.keyspace === keyspace ? plan : undefined;
  }

  /** The plan for a request, if nothing has to be parsed for it. */
  known(request: Request): Plan | undefined {
    const { cql, keyspace } = request;
    const insert = literalInsertIn(request);
    if (!insert) return this.cached(cql, keyspace);
    const plan = this.cached(insert.pattern, keyspace);
    const values = plan && valuesOf(insert, plan.statement.variables);
    return (
      values && { statement: plan.statement, warnings: plan.warnings, keyspace, literal: { values, span: insert.span } }
    );
  }

  /** For a request that is not `known`. */
  *learn(request: Request): Task<Plan> {
    const { cql, keyspace } = request;
    const insert = literalInsertIn(request);
    try {
      if (insert) yield* this.prepare(insert.pattern, keyspace);
    } catch (error) {
      // Preparing the text itself gives the error again, with its place in that text.
      if (!(error instanceof CqlError)) throw error;
    }
    return (insert && this.known(request)) ?? (yield* this.prepare(cql, keyspace));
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
