import { CqlError, invalid } from '../../cql/errors';
import { counted } from '../../cql/plural';
import type { BoundStatement, BoundValue, Request } from '../../cql/requests';
import type { Task } from '../host/task';
import { prepareCql } from '../query/prepare';
import type { Database, PreparedStatement } from '../query/statement';
import type { Schema } from '../schema/model';
import { searchSelect } from '../search/hooks';
import { isCommand, prepareCommand } from '../shell/commands';
import { ConstantsReader, headOfInsert, withMarkers } from './literal-insert';

export interface Plan {
  readonly statement: PreparedStatement;
  readonly warnings: readonly string[];
  readonly keyspace: string | undefined;
  /** For an INSERT of constants that runs as one with markers: its values. */
  readonly literal?: readonly BoundValue[];
}

const PLANS_KEPT = 1000;
const LONGEST_TEXT_KEPT = 10_000;

/** The INSERTs of constants that have one head. */
interface Pattern {
  readonly plan: Plan;
  readonly constants: ConstantsReader;
}

const mayBeLiteral = ({ cql, values, names }: Request): boolean =>
  !values?.length && !names && cql.length <= LONGEST_TEXT_KEPT;

/** What has been kept longest makes room. */
function keep<T>(kept: Map<string, T>, text: string, item: T): void {
  if (kept.size >= PLANS_KEPT) kept.delete(kept.keys().next().value ?? '');
  kept.set(text, item);
}

/** Prepares statements, and keeps those that are likely to come again until the schema changes. */
export class Statements {
  private readonly database: Database;
  private readonly storage: Database['storage'];
  private readonly plans = new Map<string, Plan>();
  /** By head. */
  private readonly patterns = new Map<string, Pattern>();
  private latest: Pattern | undefined;
  private schema: Schema | undefined;

  constructor(database: Database) {
    this.database = database;
    this.storage = database.storage;
  }

  /** The plan for a request, if nothing has to be parsed for it. */
  known(request: Request): Plan | undefined {
    const { cql, keyspace } = request;
    if (this.schema !== this.storage.schema) this.forget();
    const literal = mayBeLiteral(request) ? this.asLiteral(cql, keyspace) : undefined;
    const plan = literal ?? this.plans.get(cql);
    return plan?.keyspace === keyspace ? plan : undefined;
  }

  /** For a request that is not `known`. */
  *learn(request: Request): Task<Plan> {
    const { cql, keyspace } = request;
    const head = mayBeLiteral(request) ? headOfInsert(cql) : undefined;
    if (head !== undefined && !this.patternFor(cql, keyspace)) {
      try {
        const plan = yield* this.prepare(withMarkers(head), keyspace);
        keep(this.patterns, head, { plan, constants: new ConstantsReader(head, plan.statement.variables) });
        const literal = this.asLiteral(cql, keyspace);
        if (literal) return literal;
      } catch (error) {
        // Preparing the text itself gives the error again, with its place in that text.
        if (!(error instanceof CqlError)) throw error;
      }
    }
    return yield* this.prepare(cql, keyspace);
  }

  *prepare(text: string, keyspace: string | undefined): Task<Plan> {
    if (this.schema !== this.storage.schema) this.forget();
    const cached = this.plans.get(text);
    if (cached && cached.keyspace === keyspace) return cached;
    const warnings: string[] = [];
    const context = {
      database: this.database,
      keyspace,
      text,
      warn: (message: string): void => void warnings.push(message),
    };
    const statement = yield* isCommand(text) ? prepareCommand(context) : prepareCql(context, searchSelect);
    const plan = { statement, warnings, keyspace, literal: undefined };
    // A write with no markers is seldom sent twice, and would push out the rest.
    const isReusable = statement.variables.length > 0 || (!statement.changes && statement.columns.length > 0);
    if (isReusable && text.length <= LONGEST_TEXT_KEPT) keep(this.plans, text, plan);
    return plan;
  }

  private asLiteral(text: string, keyspace: string | undefined): Plan | undefined {
    const pattern = this.patternFor(text, keyspace);
    const literal = pattern?.constants.read(text);
    return (
      pattern && literal && { statement: pattern.plan.statement, warnings: pattern.plan.warnings, keyspace, literal }
    );
  }

  private patternFor(text: string, keyspace: string | undefined): Pattern | undefined {
    const { latest } = this;
    const pattern =
      latest && text.startsWith(latest.constants.head) ? latest : this.patterns.get(headOfInsert(text) ?? '');
    this.latest = pattern && pattern.plan.keyspace === keyspace ? pattern : undefined;
    return this.latest;
  }

  private forget(): void {
    this.schema = this.storage.schema;
    this.plans.clear();
    this.patterns.clear();
    this.latest = undefined;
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
