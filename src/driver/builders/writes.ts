/** INSERT, UPDATE and DELETE. Each is idempotent unless it has a part that `varies`. */
import { invalid } from '../../cql/errors';
import { element, type Relation, relation, type Restricted, restricted, type Using, usingClause } from './clauses';
import {
  clause,
  columnTerm,
  type Complete,
  complete,
  holdsTerms,
  joined,
  parenthesized,
  type Qualified,
  qualified,
  type Term,
  valueTerm,
  varying,
} from './terms';

type ByColumn = Readonly<Record<string, unknown>>;
type NotEmpty<Values> = keyof Values extends never ? never : Values;

function entriesOf(values: ByColumn): [string, unknown][] {
  const entries = Object.entries(values);
  if (entries.length === 0) throw invalid('At least one column must be given a value.');
  return entries;
}

export interface InsertStart {
  values<Values extends ByColumn>(values: NotEmpty<Values>): Insert;
  /** The columns that the JSON leaves out are deleted, unless `omitted` is `unset`. */
  json(json: string | Term, omitted?: 'null' | 'unset'): Insert;
}

export interface Insert extends Complete {
  ifNotExists(): Insert;
  using(using: Using): Insert;
}

function inserting(head: Term, isConditional: boolean, using: Using): Insert {
  return {
    ...complete([head, isConditional && 'IF NOT EXISTS', usingClause(using)], isConditional ? false : undefined),
    ifNotExists: () => inserting(head, true, using),
    using: (more) => inserting(head, isConditional, { ...using, ...more }),
  };
}

export function insertInto(...table: Qualified): InsertStart {
  const start = (...pieces: (string | Term | false)[]): Insert =>
    inserting(joined(['INSERT INTO', qualified(table), ...pieces]), false, {});
  return {
    values(values) {
      const entries = entriesOf(values);
      const columns = parenthesized(entries.map(([name]) => columnTerm(name)));
      return start(columns, 'VALUES', parenthesized(entries.map(([, value]) => valueTerm(value))));
    },
    json: (json, omitted) => start('JSON', valueTerm(json), omitted === 'unset' && 'DEFAULT UNSET'),
  };
}

export interface Assignments {
  set<Values extends ByColumn>(values: NotEmpty<Values>): Update;
  /** Of a map by its key, or of a list by its index. */
  setElement(column: string, key: unknown, value: unknown): Update;
  setField(column: string, field: string, value: unknown): Update;
  /** For a counter. The amount may be negative. */
  increment(column: string, amount: number | bigint | Term): Update;
  /** To a list. */
  append(column: string, elements: unknown): Update;
  prepend(column: string, elements: unknown): Update;
  /** To a set or a map. */
  add(column: string, elements: unknown): Update;
  /** From a list or a set, or keys from a map. */
  remove(column: string, elements: unknown): Update;
}

export interface UpdateStart extends Assignments {
  using(using: Using): UpdateStart;
}

export interface Update extends Assignments {
  where(...relation: Relation): Restricted;
}

/** An array of terms would otherwise be written as a list. */
const asSet = (elements: unknown): unknown =>
  Array.isArray(elements) && holdsTerms(elements) ? new Set(elements) : elements;

function assigning(head: Term, assignments: readonly Term[]): Assignments {
  function also(...more: Term[]): Update {
    const all = [...assignments, ...more];
    return {
      ...assigning(head, all),
      where: (...first) => restricted([head, clause('SET', all, ', ')], [relation(...first)]),
    };
  }
  const assign = (target: Term, ...value: (string | Term)[]): Term => joined([target, '=', ...value]);
  const adjust = (column: string, sign: string, value: unknown): Term =>
    assign(columnTerm(column), columnTerm(column), sign, valueTerm(value));
  return {
    set: (values) => also(...entriesOf(values).map(([name, value]) => assign(columnTerm(name), valueTerm(value)))),
    setElement: (column, key, value) => also(assign(element(column, key), valueTerm(value))),
    setField: (column, field, value) => also(assign(joined([column, field].map(columnTerm), '.'), valueTerm(value))),
    increment: (column, amount) => also(varying(adjust(column, '+', amount))),
    append: (column, elements) => also(varying(adjust(column, '+', elements))),
    prepend: (column, elements) =>
      also(varying(assign(columnTerm(column), valueTerm(elements), '+', columnTerm(column)))),
    add: (column, elements) => also(adjust(column, '+', asSet(elements))),
    remove: (column, elements) => also(adjust(column, '-', elements)),
  };
}

export function update(...table: Qualified): UpdateStart {
  const start = (using: Using): UpdateStart => ({
    ...assigning(joined(['UPDATE', qualified(table), usingClause(using)]), []),
    using: (more) => start({ ...using, ...more }),
  });
  return start({});
}

/** With no columns, it deletes whole rows. */
export interface DeleteStart {
  columns(...columns: readonly string[]): DeleteStart;
  mapEntry(column: string, key: unknown): DeleteStart;
  listElement(column: string, index: number | Term): DeleteStart;
  using(using: Pick<Using, 'timestamp'>): DeleteStart;
  where(...relation: Relation): Restricted;
}

export function deleteFrom(...table: Qualified): DeleteStart {
  const start = (targets: readonly Term[], using: Using): DeleteStart => ({
    columns: (...columns) => start([...targets, ...columns.map(columnTerm)], using),
    mapEntry: (column, key) => start([...targets, element(column, key)], using),
    listElement: (column, index) => start([...targets, varying(element(column, index))], using),
    using: (changed) => start(targets, changed),
    where: (...first) =>
      restricted(['DELETE', joined(targets, ', '), 'FROM', qualified(table), usingClause(using)], [relation(...first)]),
  });
  return start([], {});
}
