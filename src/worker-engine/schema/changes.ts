/** What differs between two schemas. A schema is never changed in place, so what is untouched is the same object. */
import type { SchemaChange } from '../../cql/requests';
import { named } from './lookup';
import type { Schema } from './model';

type Items = readonly { readonly name: string }[];

function changesIn(target: 'TYPE' | 'TABLE', keyspace: string, before: Items, after: Items): SchemaChange[] {
  const dropped = before.filter(({ name }) => !named(after, name));
  return [...dropped, ...after.filter((item) => !before.includes(item))].map(({ name }) => {
    const change = !named(after, name) ? 'DROPPED' : named(before, name) ? 'UPDATED' : 'CREATED';
    return { change, target, keyspace, name };
  });
}

/** For a request that may make and drop keyspaces, and change their types and tables, all at once. */
export function changesBetween(before: Schema, after: Schema): SchemaChange[] {
  const changes: SchemaChange[] = [];
  for (const { name: keyspace } of before.keyspaces) {
    if (!named(after.keyspaces, keyspace)) changes.push({ change: 'DROPPED', target: 'KEYSPACE', keyspace });
  }
  for (const { name: keyspace, types, tables } of after.keyspaces) {
    const old = named(before.keyspaces, keyspace);
    if (!old) changes.push({ change: 'CREATED', target: 'KEYSPACE', keyspace });
    changes.push(...changesIn('TYPE', keyspace, old?.types ?? [], types));
    changes.push(...changesIn('TABLE', keyspace, old?.tables ?? [], tables));
  }
  return changes;
}
