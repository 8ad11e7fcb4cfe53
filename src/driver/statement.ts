/** Statements are immutable: `with` and `add` give a copy. */
import { invalid } from '../cql/errors';
import { BATCH_TYPES, type BoundValue, type ColumnSpec } from '../cql/requests';
import type { BatchType } from '../cql/syntax/ast';
import { restUnset, snapshot, type Values } from './binding';
import { checkOptions, type ExecuteOptions } from './options';
import type { Plan } from './plans';

/** The protocol counts values, and the members of a batch, in 16 bits. */
const MOST = 0xffff;

/** Values that are encoded already. They serve for as long as their plan does. */
interface Encoded {
  readonly plan: Plan;
  readonly values: readonly BoundValue[];
}

export class Statement {
  readonly cql: string;
  readonly values: Values | undefined;
  readonly options: ExecuteOptions;
  readonly encoded: Encoded | undefined;

  constructor(cql: string, values?: Values | null, options: ExecuteOptions = {}, encoded?: Encoded) {
    if (typeof cql !== 'string') throw invalid('A statement must be given as a string.');
    const { length } = Array.isArray(values) ? values : Object.keys(values ?? {});
    if (length > MOST) throw invalid(`A statement takes at most ${MOST} values, not ${length}.`);
    this.cql = cql;
    this.values = snapshot(values);
    this.options = Object.freeze(checkOptions(options));
    this.encoded = encoded;
  }

  /** An option given as undefined is taken away. */
  with(options: ExecuteOptions): Statement {
    return new Statement(this.cql, this.values, { ...this.options, ...options }, this.encoded);
  }
}

/** A builder that is complete. */
export interface Buildable {
  build(): Statement;
}

export type StatementLike = string | Statement | Buildable;

function toStatement(given: StatementLike): Statement {
  if (given instanceof Statement) return given;
  if (typeof given === 'string') return new Statement(given);
  if (typeof given?.build === 'function') return given.build();
  throw invalid('A statement is a string, a Statement or a builder that is complete.', {
    hint: given instanceof PreparedStatement ? 'Call bind on a prepared statement first.' : undefined,
  });
}

export class PreparedStatement {
  readonly cql: string;
  readonly variables: readonly ColumnSpec[];
  readonly columns: readonly ColumnSpec[];
  /** Passed on to each statement that is bound from it. */
  readonly options: ExecuteOptions;
  readonly #plan: Plan;

  constructor(cql: string, plan: Plan, options: ExecuteOptions) {
    this.cql = cql;
    this.variables = plan.variables;
    this.columns = plan.columns;
    this.options = Object.freeze({ ...options, keyspace: plan.keyspace });
    this.#plan = plan;
  }

  /** Checks the values at once. Markers that get none are unset. */
  bind(values: Values = [], options?: ExecuteOptions): Statement {
    const all = restUnset(this.variables, values);
    const encoded = { plan: this.#plan, values: this.#plan.bind(all) };
    return new Statement(this.cql, all, { ...this.options, ...options }, encoded);
  }
}

export interface BatchOptions extends ExecuteOptions {
  /** `logged` unless given. */
  readonly type?: BatchType;
}

export class Batch {
  readonly type: BatchType;
  readonly statements: readonly Statement[];
  /** Of its members' options, only the keyspace, idempotence and routing count. */
  readonly options: ExecuteOptions;

  constructor(statements: readonly StatementLike[], { type = 'logged', ...options }: BatchOptions = {}) {
    if (!BATCH_TYPES.includes(type)) throw invalid(`A batch is ${BATCH_TYPES.join(' or ')}, not ${type}.`);
    if (statements.length > MOST) throw invalid(`A batch holds at most ${MOST} statements, not ${statements.length}.`);
    if (options.pagingState || options.rawPagingState)
      throw invalid('A batch has no pages, so it takes no paging state.');
    this.type = type;
    this.statements = Object.freeze(statements.map(toStatement));
    this.options = Object.freeze(checkOptions(options));
  }

  add(...statements: readonly StatementLike[]): Batch {
    return new Batch([...this.statements, ...statements], { ...this.options, type: this.type });
  }

  with(options: BatchOptions): Batch {
    return new Batch(this.statements, { ...this.options, type: this.type, ...options });
  }
}

/** Undefined leaves it to the session's default. The text is never looked at. */
export function idempotenceOf(statement: Statement | Batch): boolean | undefined {
  const { idempotent } = statement.options;
  if (idempotent !== undefined || statement instanceof Statement) return idempotent;
  const members = statement.statements.map(idempotenceOf);
  return members.includes(false) ? false : members.includes(undefined) ? undefined : true;
}

export const statement = (cql: string, values?: Values | null, options?: ExecuteOptions): Statement =>
  new Statement(cql, values, options);

export const batch = (statements: readonly StatementLike[], options?: BatchOptions): Batch =>
  new Batch(statements, options);

/** What was given to `execute`, as one statement. */
export function combine(given: StatementLike | Batch, values?: Values, options?: ExecuteOptions): Statement | Batch {
  if (typeof given === 'string') return new Statement(given, values, options);
  const own = given instanceof Batch ? given : toStatement(given);
  const merged = options ? own.with(checkOptions(options)) : own;
  if (values === undefined || Object.keys(values).length === 0) return merged;
  if (merged instanceof Batch || merged.values) throw invalid('This statement has its values already.');
  return new Statement(merged.cql, values, merged.options);
}
