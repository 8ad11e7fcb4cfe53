/**
 * A user type's value is its fields' bytes in order, with no names. So a field can be renamed, or added at the end,
 * without touching stored data; nothing else is allowed.
 */
import { CqlError, type Span, invalid } from '../../../cql/errors';
import { didYouMean } from '../../../cql/suggest';
import type { AlterType } from '../../../cql/syntax/ast';
import { quoteName } from '../../../cql/syntax/quoting';
import type { CqlType, UserType } from '../../../cql/types/type';
import { groupColumns } from '../../schema/columns';
import { fullName, including, named, namesOf } from '../../schema/lookup';
import { type Column, type Keyspace, type Table, allColumns } from '../../schema/model';
import { freeze, isTooLarge, mapInnerTypes, usesUserType } from '../../schema/nested-types';
import { typeTooLarge } from '../../schema/resolve-type';
import { prepareViewFilter } from '../views/filter';
import { parseWhereClause } from '../views/where-clause';
import { type Outcome, type SchemaContext, changed, existing, ownKeyspace } from './change';
import { defineField } from './types';

type Change<Kind> = Extract<AlterType['change'], { kind: Kind }>;
type Fields = UserType['fields'];

export function alterType(statement: AlterType, context: SchemaContext): Outcome {
  const type = existing(statement, context, 'Type', ({ types }) => types);
  if (!type) return null;
  const keyspace = ownKeyspace(context);
  const { change } = statement;
  if (change.kind === 'retype') {
    throw invalid(`The type of field ${quoteName(change.name.name)} cannot be changed.`, {
      span: change.type.span,
      hint: 'Stored values keep the bytes of the old type. Add a new field instead.',
    });
  }
  const fields = change.kind === 'add' ? addField(type, change, keyspace) : renameFields(type, change);
  const altered = withUserType(keyspace, { ...type, fields });
  if (change.kind === 'add') {
    const types = [...altered.types, ...altered.tables.flatMap(allColumns).map((column) => column.type)];
    if (types.some(isTooLarge)) throw typeTooLarge(change.field.type);
  } else checkViewFilters(altered, statement.span, context);
  return changed(context, altered, 'UPDATED', 'TYPE', type.name);
}

function addField(type: UserType, { field, ifNotExists }: Change<'add'>, keyspace: Keyspace): Fields {
  const { name, span } = field.name;
  const added = defineField(field, keyspace);
  if (named(type.fields, name)) {
    if (ifNotExists) return type.fields;
    throw invalid(`Type ${fullName(type)} already has a field ${quoteName(name)}.`, { span });
  }
  if (usesUserType(added.type, type.name)) {
    throw invalid(`Field ${quoteName(name)} would make type ${fullName(type)} contain itself.`, { span: field.span });
  }
  const keyed = keyspace.tables.find((table) => table.partitionKey.some((c) => usesUserType(c.type, type.name)));
  if (keyed) {
    throw invalid(`Type ${fullName(type)} cannot grow: it is in the partition key of ${fullName(keyed)}.`, {
      span,
      hint: 'One more field changes the bytes of a key, and so its token: existing rows would no longer be found.',
    });
  }
  return [...type.fields, added];
}

function renameFields(type: UserType, { names, ifExists }: Change<'rename'>): Fields {
  const missing = names.find(([from]) => !named(type.fields, from.name))?.[0];
  if (missing && !ifExists) {
    const message = `Type ${fullName(type)} has no field ${quoteName(missing.name)}.`;
    throw invalid(message, didYouMean(missing, namesOf(type.fields)));
  }
  // All at once, so that two fields can swap names.
  const newNames = new Map(names.map(([from, to]) => [from.name, to.name]));
  const fields = type.fields.map((field) => ({ ...field, name: newNames.get(field.name) ?? field.name }));
  const clash = names.find(([, to]) => fields.filter(({ name }) => name === to.name).length > 1)?.[1];
  if (clash)
    throw invalid(`Type ${fullName(type)} would have two fields ${quoteName(clash.name)}.`, { span: clash.span });
  return fields;
}

/** A view keeps its WHERE as text. If that no longer made sense, every write to its base would fail. */
function checkViewFilters({ tables }: Keyspace, span: Span, context: SchemaContext): void {
  for (const table of tables) {
    const base = table.view && named(tables, table.view.baseName);
    try {
      if (base) prepareViewFilter(parseWhereClause(table.view.whereClause), base, context);
    } catch (error) {
      if (!(error instanceof CqlError)) throw error;
      throw invalid(`The WHERE clause of view ${fullName(table)} uses a field's old name. Drop the view first.`, {
        span,
      });
    }
  }
}

/** Every column, mask and other type holds its own copy of a user type, so all of them are rewritten. */
function withUserType(keyspace: Keyspace, altered: UserType): Keyspace {
  const fields = altered.fields.map((field) => ({ ...field, type: freeze(field.type) }));
  const update = (type: CqlType): CqlType =>
    type.kind === 'udt' && type.name === altered.name ? { ...type, fields } : mapInnerTypes(type, update);
  const updateColumn = (column: Column): Column => ({
    ...column,
    type: update(column.type),
    ...(column.mask && {
      mask: { ...column.mask, args: column.mask.args.map((arg) => ({ ...arg, type: update(arg.type) })) },
    }),
  });
  const updateTable = (table: Table): Table => {
    const columns = allColumns(table);
    const isAffected = columns.some(({ type }) => usesUserType(type, altered.name));
    return isAffected ? { ...table, ...groupColumns(columns.map(updateColumn)) } : table;
  };
  const types = keyspace.types.map((type) => ({
    ...type,
    fields: type.fields.map((field) => ({ ...field, type: update(field.type) })),
  }));
  return { ...keyspace, types: including(types, altered), tables: keyspace.tables.map(updateTable) };
}
