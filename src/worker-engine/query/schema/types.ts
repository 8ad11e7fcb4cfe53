import { invalid } from '../../../cql/errors';
import type { CreateType, Drop, FieldDefinition } from '../../../cql/syntax/ast';
import { quoteName } from '../../../cql/syntax/quoting';
import type { UserType } from '../../../cql/types/type';
import { refuseRepeats } from '../../schema/columns';
import { COUNTERS_APART } from '../../schema/define-table';
import { fullName, named, without } from '../../schema/lookup';
import { type Keyspace, allColumns } from '../../schema/model';
import { usesUserType } from '../../schema/nested-types';
import { mustBeFrozen, resolveType } from '../../schema/resolve-type';
import { type Outcome, type SchemaContext, changed, existing, ownKeyspace } from './change';

export function defineField(field: FieldDefinition, keyspace: Keyspace): UserType['fields'][number] {
  const type = resolveType(field.type, keyspace);
  if (type.kind === 'counter') {
    const message = `Field ${quoteName(field.name.name)} cannot be a counter.`;
    throw invalid(message, { span: field.type.span, hint: COUNTERS_APART });
  }
  if (type.kind === 'udt' && !type.frozen) throw mustBeFrozen(type, 'inside another user type', field.type);
  return { name: field.name.name, type };
}

export function createType(statement: CreateType, context: SchemaContext): Outcome {
  const keyspace = ownKeyspace(context, statement.name.keyspace);
  const { name, span } = statement.name.name;
  const taken = named(keyspace.types, name);
  if (taken) {
    if (statement.ifNotExists) return null;
    throw invalid(`Type ${fullName(taken)} already exists.`, { span, hint: 'Add IF NOT EXISTS to leave it as it is.' });
  }
  refuseRepeats(
    statement.fields.map((field) => field.name),
    'the list of fields',
  );
  const fields = statement.fields.map((field) => defineField(field, keyspace));
  const type: UserType = { kind: 'udt', keyspace: keyspace.name, name, fields, frozen: false };
  return changed(context, { ...keyspace, types: [...keyspace.types, type] }, 'CREATED', 'TYPE', name);
}

export function dropType(statement: Drop, context: SchemaContext): Outcome {
  const type = existing(statement, context, 'Type', ({ types }) => types);
  if (!type) return null;
  const keyspace = ownKeyspace(context);
  const types = without(keyspace.types, type.name);
  const users = [
    ...types.filter((other) => usesUserType(other, type.name)),
    ...keyspace.tables.filter((table) => allColumns(table).some((column) => usesUserType(column.type, type.name))),
  ];
  if (users.length > 0) {
    throw invalid(`Type ${fullName(type)} is still used by ${users.map(fullName).join(', ')}.`, {
      span: statement.name.span,
      hint: 'Stored values cannot be read without their type. Drop what uses it first.',
    });
  }
  return changed(context, { ...keyspace, types }, 'DROPPED', 'TYPE', type.name);
}
