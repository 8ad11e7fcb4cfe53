/**
 * From a mapping to the CQL that stores it. Any field of a document may hold several values, so a column is a list
 * unless the mapping promises one value, and an object is a frozen user type:
 *
 *     "msg":    {"type": "text"}                                     msg list<text>
 *     "level":  {"type": "keyword", "cql_collection": "singleton"}   level text
 *     "origin": {"properties": {"zone": ...}}                        origin list<frozen<line_origin>>
 */
import { quoteName } from '../../../cql/syntax/quoting';
import { typeName } from '../../../cql/types/names';
import type { CqlType } from '../../../cql/types/type';
import { findColumn, fullName, named } from '../../schema/lookup';
import type { Keyspace, Table } from '../../schema/model';
import { badMapping } from '../errors';
import { COLUMN_KINDS, type Field, isObjectField, type Mapping, type ScalarType } from './model';

const ID_COLUMN = '_id';
export const VERSION_COLUMN = '_version';

export interface TablePlan {
  readonly keyspace: Keyspace;
  readonly name: string;
  readonly mapping: Mapping;
  /** As after WITH. */
  readonly options: string | undefined;
  readonly keepsVersions: boolean;
}

/** Collects statements, and remembers the fields that they give to user types. */
class Planner {
  readonly statements: string[] = [];
  private readonly plan: TablePlan;
  private readonly planned = new Map<string, Map<string, string>>();

  constructor(plan: TablePlan) {
    this.plan = plan;
  }

  /** The type of a new column or sub-field. Undefined for an object with nothing in it: no user type is empty. */
  newType(field: Field, isColumn: boolean): string | undefined {
    const element = this.elementType(field, isColumn && field.collection === 'singleton');
    if (element === undefined || field.collection === 'singleton') return element;
    return isColumn ? `${field.collection}<${element}>` : `frozen<${field.collection}<${element}>>`;
  }

  /** Checks what is already stored against its field, and gives a user type the sub-fields that it lacks. */
  fit(field: Field, whole: CqlType): void {
    const isMany = whole.kind === 'list' || whole.kind === 'set';
    const type = isMany ? whole.element : whole;
    if ((isMany ? whole.kind : 'singleton') === field.collection && this.fitElement(field, type)) return;
    const advice = `Map it with "cql_collection": "${isMany ? whole.kind : 'singleton'}" and a type that suits it, or use "discover".`;
    throw badMapping(
      `[${field.path}] is already stored as ${typeName(whole)}, which its mapping does not fit. ${advice}`,
    );
  }

  private fitElement(field: Field, type: CqlType): boolean {
    if (!isObjectField(field)) {
      const kinds: readonly string[] = field.cqlType ? [field.cqlType] : COLUMN_KINDS[field.type as ScalarType];
      return kinds.includes(type.kind);
    }
    if (!field.enabled) return type.kind === 'text';
    if (field.struct === 'map') {
      return type.kind === 'map' && [...field.properties.values()].every((inner) => this.fitElement(inner, type.value));
    }
    if (type.kind === 'udt') this.userType(type.name, field);
    return type.kind === 'udt';
  }

  private elementType(field: Field, isWholeColumn: boolean): string | undefined {
    if (!isObjectField(field)) return field.cqlType ?? COLUMN_KINDS[field.type as ScalarType][0];
    if (!field.enabled) return 'text';
    if (field.struct === 'udt') {
      const name = field.udtName ?? `${this.plan.name}_${field.path}`.replace(/[.-]/g, '_');
      return this.userType(name, field) ? `frozen<${quoteName(name)}>` : undefined;
    }
    const inner = [...field.properties.values()];
    const values = new Set(inner.map((one) => (isObjectField(one) ? undefined : this.elementType(one, false))));
    if (values.size > 1 || values.has(undefined)) {
      throw badMapping(`[${field.path}] is stored as a map, so all its fields must have one plain type.`);
    }
    const map = `map<text, ${[...values][0]}>`;
    return values.size === 0 ? undefined : isWholeColumn ? map : `frozen<${map}>`;
  }

  /** Makes or widens the type, after those inside it. False if it would be empty. */
  private userType(name: string, object: Field): boolean {
    const { keyspace } = this.plan;
    const stored = named(keyspace.types, name);
    const added = new Map<string, string>();
    for (const field of object.properties.values()) {
      const old = stored && named(stored.fields, field.name);
      if (old) this.fit(field, old.type);
      const type = old ? undefined : this.newType(field, false);
      const promised = this.planned.get(name)?.get(field.name);
      if (promised && promised !== type) {
        throw badMapping(`[${object.path}] shares the type ${name} with another field. Give one a "cql_udt_name".`);
      }
      if (type && !promised) added.set(field.name, type);
    }
    const exists = stored !== undefined || this.planned.has(name);
    if (added.size === 0) return exists;
    const type = fullName({ keyspace: keyspace.name, name });
    const fields = [...added].map(([field, cql]) => `${quoteName(field)} ${cql}`);
    if (exists) this.statements.push(...fields.map((field) => `ALTER TYPE ${type} ADD ${field}`));
    else this.statements.push(`CREATE TYPE ${type} (${fields.join(', ')})`);
    this.planned.set(name, new Map([...(this.planned.get(name) ?? []), ...added]));
    return true;
  }
}

function createTable({ keyspace, name, mapping, options }: TablePlan, columns: readonly string[]): string {
  const key = [...mapping.properties.values()].filter(({ keyOrder }) => keyOrder >= 0);
  key.sort((a, b) => a.keyOrder - b.keyOrder);
  const partition = key.filter(({ inPartitionKey }) => inPartitionKey);
  const clustering = key.slice(partition.length);
  const isRepeated = key.some((field, n) => field.keyOrder === key[n - 1]?.keyOrder);
  if (key.length > 0 && (!key[0].inPartitionKey || isRepeated || clustering.some((field) => field.inPartitionKey))) {
    throw badMapping('Each cql_primary_key_order must differ, and the first ones must have "cql_partition_key": true.');
  }
  const names = (fields: readonly Field[]): string[] => fields.map((field) => quoteName(field.name));
  const definitions =
    key.length === 0
      ? [`"${ID_COLUMN}" text PRIMARY KEY`, ...columns]
      : [...columns, `PRIMARY KEY (${[`(${names(partition).join(', ')})`, ...names(clustering)].join(', ')})`];
  const order = clustering.map((field) => `${quoteName(field.name)} ${field.descending ? 'DESC' : 'ASC'}`).join(', ');
  const clauses = [order && `CLUSTERING ORDER BY (${order})`, options].filter(Boolean).join(' AND ');
  const table = fullName({ keyspace: keyspace.name, name });
  return `CREATE TABLE ${table} (${definitions.join(', ')})${clauses && ` WITH ${clauses}`}`;
}

function checkRole(table: Table, field: Field): void {
  const kind = findColumn(table, field.name)?.kind ?? (field.isStatic ? 'static' : 'regular');
  const inKey = field.inPartitionKey ? 'partition' : 'clustering';
  const wanted = field.keyOrder >= 0 ? inKey : field.isStatic ? 'static' : kind;
  if (kind === wanted) return;
  const advice = field.keyOrder >= 0 ? ' If CQL has renamed it, map the table in a new index.' : '';
  throw badMapping(
    `[${field.path}] cannot be a ${wanted} column: ${fullName(table)} was made without it as one.${advice}`,
  );
}

/** The statements that make or widen the table. None when it already holds all that the mapping needs. */
export function tableStatements(plan: TablePlan): string[] {
  const planner = new Planner(plan);
  const table = named(plan.keyspace.tables, plan.name);
  const columns: string[] = [];
  for (const field of plan.mapping.properties.values()) {
    const column = table && findColumn(table, field.name);
    if (table) checkRole(table, field);
    if (column) planner.fit(field, column.type);
    const type = column ? undefined : planner.newType(field, true);
    if (type) columns.push(`${quoteName(field.name)} ${type}${field.isStatic ? ' static' : ''}`);
  }
  if (plan.keepsVersions && !(table && findColumn(table, VERSION_COLUMN))) columns.push(`"${VERSION_COLUMN}" bigint`);
  if (!table) return [...planner.statements, createTable(plan, columns)];
  const widening = columns.length > 0 ? [`ALTER TABLE ${fullName(table)} ADD (${columns.join(', ')})`] : [];
  return [...planner.statements, ...widening];
}
