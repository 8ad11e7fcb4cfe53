/** What the schema statements have in common. Each is a function from the present schema to the next one. */
import { CqlError, ErrorCode, type Span, configurationError } from '../../../cql/errors';
import type { SchemaChange } from '../../../cql/requests';
import type { Name, Property, QualifiedName } from '../../../cql/syntax/ast';
import { quoteName } from '../../../cql/syntax/quoting';
import { formatUuid, isUuidText } from '../../../cql/types/uuid';
import type { Moment } from '../../host/moment';
import { fullName, including, named, notFound, tableById, withKeyspace } from '../../schema/lookup';
import type { Keyspace, Schema, Table } from '../../schema/model';
import { textOf } from '../../schema/options/properties';
import type { TableOptionRules } from '../../schema/options/table-options';
import type { PrepareContext } from '../statement';

/** `keyspace` is the one that the statement acts on, which may not exist. */
export interface SchemaContext extends PrepareContext, TableOptionRules {
  readonly keyspace: string;
  readonly schema: Schema;
  readonly moment: Moment;
}

/** Null when there is nothing to do, as when IF EXISTS finds nothing. */
export type Outcome = { readonly schema: Schema; readonly change: SchemaChange } | null;

/** Schemas are plain data whose maps are sorted. */
export const isUnchanged = <T>(before: T, after: T): boolean => JSON.stringify(before) === JSON.stringify(after);

export function changed(
  context: SchemaContext,
  keyspace: Keyspace,
  change: SchemaChange['change'],
  target: SchemaChange['target'],
  name?: string,
): Outcome {
  if (change === 'UPDATED' && isUnchanged(named(context.schema.keyspaces, keyspace.name), keyspace)) return null;
  return { schema: withKeyspace(context.schema, keyspace), change: { change, target, keyspace: keyspace.name, name } };
}

/** The first table is the one that clients are told of; the others are views that changed with it. */
export function changedTables(
  context: SchemaContext,
  change: 'CREATED' | 'UPDATED',
  tables: readonly Table[],
): Outcome {
  const keyspace = ownKeyspace(context);
  const next = { ...keyspace, tables: tables.reduce(including, keyspace.tables) };
  return changed(context, next, change, 'TABLE', tables[0].name);
}

export const ownKeyspace = (context: SchemaContext, name?: Name): Keyspace =>
  context.database.catalog.requireKeyspace(name, context.keyspace);

/** What an ALTER or a DROP names, or undefined when it is missing and IF EXISTS was written. */
export function existing<T extends { readonly name: string }>(
  statement: { readonly name: QualifiedName; readonly ifExists: boolean },
  context: SchemaContext,
  what: string,
  among: (keyspace: Keyspace) => readonly T[],
): T | undefined {
  if (statement.ifExists && !named(context.schema.keyspaces, context.keyspace)) return undefined;
  const candidates = among(ownKeyspace(context, statement.name.keyspace));
  const found = named(candidates, statement.name.name.name);
  if (found || statement.ifExists) return found;
  throw notFound(what, context.keyspace, statement.name.name, candidates);
}

export function alreadyExists(span: Span, keyspace: string, table?: Table): CqlError {
  const what = table ? `${table.view ? 'View' : 'Table'} ${fullName(table)}` : `Keyspace ${quoteName(keyspace)}`;
  return new CqlError(ErrorCode.alreadyExists, `${what} already exists.`, {
    span,
    hint: 'Add IF NOT EXISTS to leave it as it is, or DROP it first.',
    details: { keyspace, table: table?.name ?? '' },
  });
}

export const idProperty = (properties: readonly Property[]): Property | undefined =>
  properties.find(({ name }) => name.name === 'id');

export function newTableId(properties: readonly Property[], context: SchemaContext): string {
  const property = idProperty(properties);
  if (!property) return formatUuid(context.moment.timeuuid());
  const id = textOf(property).toLowerCase();
  const { span } = property;
  if (!isUuidText(id)) throw configurationError('A table id is a uuid.', { span });
  const owner = tableById(context.schema, id);
  if (owner) throw alreadyExists(span, owner.keyspace, owner);
  return id;
}

/** A file name holds 255 bytes, and a table's folder is its name, a dash and 32 digits. */
const MAX_TABLE_NAME = 222;

export function checkTableName({ name, span }: Name): void {
  if (/^\w+$/.test(name) && name.length <= MAX_TABLE_NAME) return;
  throw configurationError(`${quoteName(name)} cannot be the name of a table.`, {
    span,
    hint: `It names a folder on disk, so it is up to ${MAX_TABLE_NAME} letters, digits and underscores.`,
  });
}
