/** Which parts of the schema each form of DESCRIBE lists, and in what order. */
import { invalid } from '../../../cql/errors';
import { didYouMean } from '../../../cql/suggest';
import type { Describe, QualifiedName } from '../../../cql/syntax/ast';
import { quoteName } from '../../../cql/syntax/quoting';
import type { UserType } from '../../../cql/types/type';
import { fullName, keyspaceNameOf, named, namesOf, notFound, viewsOf } from '../../schema/lookup';
import type { IndexDefinition, Keyspace, Table } from '../../schema/model';
import { usesUserType } from '../../schema/nested-types';
import { type Catalog, isVirtualKeyspace } from '../../virtual/catalog';
import { isSystemKeyspace } from '../../virtual/system-names';
import { indexCql, keyspaceCql, tableCql, typeCql } from './create-statements';

export interface Element {
  readonly keyspace: string;
  readonly type: 'keyspace' | 'type' | 'table' | 'index' | 'materialized_view';
  readonly name: string;
  cql(internals: boolean): string;
}

/** Whatever their case. */
function byName<T extends { readonly name: string }>(items: readonly T[]): T[] {
  const compare = (a: string, b: string): number => (a === b ? 0 : a < b ? -1 : 1);
  return items.toSorted((a, b) => compare(a.name.toLowerCase(), b.name.toLowerCase()) || compare(a.name, b.name));
}

const ofKeyspace = (keyspace: Keyspace): Element => ({
  keyspace: keyspace.name,
  type: 'keyspace',
  name: keyspace.name,
  cql: () => keyspaceCql(keyspace),
});
const ofType = (type: UserType): Element => ({
  keyspace: type.keyspace,
  type: 'type',
  name: type.name,
  cql: () => typeCql(type),
});
const ofIndex = (table: Table, index: IndexDefinition): Element => ({
  keyspace: table.keyspace,
  type: 'index',
  name: index.name,
  cql: () => indexCql(table, index),
});
const ofTable = (table: Table): Element => ({
  keyspace: table.keyspace,
  type: table.view ? 'materialized_view' : 'table',
  name: table.name,
  cql: (internals) => tableCql(table, internals),
});

const baseTables = (keyspace: Keyspace): Table[] => byName(keyspace.tables.filter((table) => !table.view));
const viewsIn = ({ tables }: Keyspace): Table[] => tables.filter((table) => table.view);

const indexesIn = ({ tables }: Keyspace): Element[] =>
  tables.flatMap((table) => table.indexes.map((index) => ofIndex(table, index)));

const tableAndDependents = (keyspace: Keyspace, table: Table): Element[] => [
  ofTable(table),
  ...byName(table.indexes).map((index) => ofIndex(table, index)),
  ...byName(viewsOf(keyspace, table)).map(ofTable),
];

/** By name, but each after those that it uses, so that the output can be run. */
function typesInOrder({ types }: Keyspace): UserType[] {
  const sorted = byName(types);
  const ordered = new Set<UserType>();
  const add = (type: UserType): void => {
    if (ordered.has(type)) return;
    sorted.filter((other) => other !== type && usesUserType(type, other.name)).forEach(add);
    ordered.add(type);
  };
  sorted.forEach(add);
  return [...ordered];
}

const wholeKeyspace = (keyspace: Keyspace): Element[] => [
  ofKeyspace(keyspace),
  ...typesInOrder(keyspace).map(ofType),
  ...baseTables(keyspace).flatMap((table) => tableAndDependents(keyspace, table)),
];

export function elementsOf({ what, name }: Describe, catalog: Catalog, current: string | undefined): Element[] {
  const all = byName(catalog.keyspaces());
  const inUse = (): Keyspace[] => (current === undefined ? all : [catalog.requireKeyspace(undefined, current)]);
  switch (what) {
    case 'keyspaces':
      return all.map(ofKeyspace);
    case 'tables':
      return inUse().flatMap((keyspace) => baseTables(keyspace).map(ofTable));
    case 'types':
      return inUse().flatMap(({ types }) => byName(types).map(ofType));
    case 'functions':
    case 'aggregates':
      return [];
    case 'schema':
      return all
        .filter((keyspace) => !isSystemKeyspace(keyspace.name) && !isVirtualKeyspace(keyspace))
        .flatMap(wholeKeyspace);
    case 'full-schema':
      return all.flatMap(wholeKeyspace);
    case 'keyspace':
      return wholeKeyspace(catalog.requireKeyspace(name?.name, current));
    case 'only-keyspace':
      return [ofKeyspace(catalog.requireKeyspace(name?.name, current))];
    default:
      if (!name) throw invalid(`DESCRIBE ${what.toUpperCase()} needs a name.`);
      return what === 'any' ? anythingNamed(name, catalog, current) : oneNamed(what, name, catalog, current);
  }
}

function oneNamed(
  what: Describe['what'],
  name: QualifiedName,
  catalog: Catalog,
  current: string | undefined,
): Element[] {
  const keyspace = catalog.requireKeyspace(name.keyspace, keyspaceNameOf(name, current));
  const pick = <T extends { readonly name: string }>(label: string, candidates: readonly T[]): T => {
    const found = named(candidates, name.name.name);
    if (!found) throw notFound(label, keyspace.name, name.name, candidates);
    return found;
  };
  if (what === 'table') return tableAndDependents(keyspace, pick('Table', baseTables(keyspace)));
  if (what === 'view') return [ofTable(pick('Materialized view', viewsIn(keyspace)))];
  if (what === 'type') return [ofType(pick('Type', keyspace.types))];
  if (what === 'index') return [pick('Index', indexesIn(keyspace))];
  throw notFound(`User-defined ${what}`, keyspace.name, name.name, []);
}

/** A bare name is a keyspace, or else a table, an index or a view. */
function anythingNamed(
  { keyspace: home, name }: QualifiedName,
  catalog: Catalog,
  current: string | undefined,
): Element[] {
  if (!home && (current === undefined || catalog.keyspace(name.name))) {
    return wholeKeyspace(catalog.requireKeyspace(name, undefined));
  }
  const keyspace = catalog.requireKeyspace(home, current);
  const table = named(keyspace.tables, name.name);
  if (table && !table.view) return tableAndDependents(keyspace, table);
  const element = named(indexesIn(keyspace), name.name) ?? (table && ofTable(table));
  if (element) return [element];
  const message = `Keyspace ${quoteName(keyspace.name)} has no table, index or view ${quoteName(name.name)}.`;
  const type = named(keyspace.types, name.name);
  throw invalid(
    message,
    type
      ? { span: name.span, hint: `Use DESCRIBE TYPE ${fullName(type)}.` }
      : didYouMean(name, namesOf(keyspace.tables)),
  );
}
