import { quoteName } from '../../cql/syntax/quoting';
import type { Schema } from '../../worker-engine/schema/model';

export const referenceTo = (keyspace: string, name: string): string => `${quoteName(keyspace)}.${quoteName(name)}`;

export interface ListedTable {
  readonly id: string;
  readonly name: string;
  /** As a statement names it. */
  readonly reference: string;
  readonly isView: boolean;
}

export const tablesOf = ({ keyspaces }: Schema): ListedTable[] =>
  keyspaces.flatMap(({ tables }) =>
    tables.map(({ id, keyspace, name, view }) => ({
      id,
      name,
      reference: referenceTo(keyspace, name),
      isView: Boolean(view),
    })),
  );
