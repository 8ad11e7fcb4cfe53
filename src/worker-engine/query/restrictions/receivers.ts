/** The names and types that Cassandra gives the bind markers that stand for a part of a column, or for several. */
import type { ColumnSpec } from '../../../cql/requests';
import { type CollectionType, type CqlType, NATIVE } from '../../../cql/types/type';
import type { Table } from '../../schema/model';

export const receiverIn = (table: Table, name: string, type: CqlType): ColumnSpec => ({
  keyspace: table.keyspace,
  table: table.name,
  name,
  type,
});

const derived = (spec: ColumnSpec, prefix: string, type: CqlType): ColumnSpec => ({
  ...spec,
  name: `${prefix}(${spec.name})`,
  type,
});

/** An element of a list or a set, or a value of a map. */
export const elementReceiver = (spec: ColumnSpec, type: CollectionType): ColumnSpec =>
  derived(spec, 'value', type.kind === 'map' ? type.value : type.element);

/** What goes between the brackets of `c[...]`. */
export function subscriptReceiver(spec: ColumnSpec, type: CollectionType): ColumnSpec {
  if (type.kind === 'set') return elementReceiver(spec, type);
  return type.kind === 'map' ? derived(spec, 'key', type.key) : derived(spec, 'idx', NATIVE.int);
}

/** The list that `IN ?` takes. */
export const inListReceiver = (spec: ColumnSpec, name = `in(${spec.name})`): ColumnSpec => ({
  ...spec,
  name,
  type: { kind: 'list', element: spec.type, frozen: true },
});
