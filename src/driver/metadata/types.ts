/** `system_schema` spells types as CQL. This reads them back, for the session and for the bridge. */
import { parseType } from '../../cql/syntax/parser';
import type { CqlType, UserType } from '../../cql/types/type';
import type { Keyspace } from '../../worker-engine/schema/model';
import { resolveType } from '../../worker-engine/schema/resolve-type';

/** A row of `system_schema.types`. */
export interface TypeRow {
  readonly type_name: string;
  readonly field_names: readonly string[];
  readonly field_types: readonly string[];
}

type Scope = Pick<Keyspace, 'name' | 'types'>;

function knownType(text: string, scope: Scope): CqlType | undefined {
  try {
    return resolveType(parseType(text), scope as Keyspace);
  } catch {
    return undefined;
  }
}

/** One that cannot be read must not hide its table. Cassandra spells a user type named "date" as `frozen<date>`. */
export const typeIn = (scope: Scope, text: string): CqlType =>
  knownType(text, scope) ?? { kind: 'custom', className: text };

/** They are listed by name, but each can be resolved only after those that it holds. */
export function userTypesOf(keyspace: string, rows: readonly TypeRow[]): UserType[] {
  const types: UserType[] = [];
  const scope = { name: keyspace, types };
  const waiting = new Set(rows);
  function resolve(row: TypeRow): void {
    const fields = row.field_names.map((name, n) => ({ name, type: typeIn(scope, row.field_types[n]) }));
    types.push({ kind: 'udt', keyspace, name: row.type_name, fields, frozen: false });
    waiting.delete(row);
  }
  for (let before = -1; before < types.length;) {
    before = types.length;
    for (const row of waiting) if (row.field_types.every((text) => knownType(text, scope))) resolve(row);
  }
  for (const row of waiting) resolve(row);
  return types;
}
