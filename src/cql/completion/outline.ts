/** As much of a schema as the editor needs. The engine's own keyspaces fit these shapes as they are. */
import type { CqlType, UserType } from '../types/type';

export interface ColumnOutline {
  readonly name: string;
  readonly type: CqlType;
  readonly kind: 'partition' | 'clustering' | 'static' | 'regular';
  readonly descending: boolean;
}

export interface TableOutline {
  readonly keyspace: string;
  readonly name: string;
  readonly partitionKey: readonly ColumnOutline[];
  readonly clustering: readonly ColumnOutline[];
  readonly statics: readonly ColumnOutline[];
  readonly regulars: readonly ColumnOutline[];
  readonly indexes: readonly { readonly name: string }[];
  /** Present on a materialized view. */
  readonly view?: object;
}

export interface KeyspaceOutline {
  readonly name: string;
  readonly tables: readonly TableOutline[];
  readonly types: readonly UserType[];
}

export interface EditorContext {
  readonly keyspaces: readonly KeyspaceOutline[];
  /** The one in use before the script begins. */
  readonly keyspace?: string;
}

export const columnsOf = (table: TableOutline): ColumnOutline[] => [
  ...table.partitionKey,
  ...table.clustering,
  ...table.statics,
  ...table.regulars,
];

export const findNamed = <T extends { readonly name: string }>(
  items: readonly T[] | undefined,
  name: string | undefined,
): T | undefined => items?.find((item) => item.name === name);
