/** From CREATE INDEX to the definition that the schema keeps, with the rules that hold for every kind. */
import { type Span, configurationError, invalid, syntaxError } from '../../../cql/errors';
import type { CreateIndex, IndexTarget } from '../../../cql/syntax/ast';
import { quoteName } from '../../../cql/syntax/quoting';
import { typeName } from '../../../cql/types/names';
import { isCollection, isMultiCell } from '../../../cql/types/type';
import { LEGACY_CLASS } from '../../indexes/classes';
import { refuseRepeats } from '../../schema/columns';
import { fullName, requireColumn } from '../../schema/lookup';
import { type Column, type IndexDefinition, type Keyspace, type Table, isCounterTable } from '../../schema/model';
import { hasDuration } from '../../schema/nested-types';
import { sortedMap } from '../../schema/options/properties';

const isLegacy = ({ custom, using }: CreateIndex): boolean =>
  !custom && (using === undefined || using.toLowerCase() === LEGACY_CLASS);

/** What can be told without looking at the schema. */
export function readOptions(statement: CreateIndex): ReadonlyMap<string, string> {
  const [property] = statement.properties;
  const stray = statement.properties.find(({ name }) => name.name !== 'options');
  if (stray)
    throw syntaxError(`An index has no property ${stray.name.name}.`, {
      span: stray.span,
      hint: 'Write WITH OPTIONS = {...}.',
    });
  if (!property) return new Map();
  const { value, span } = property;
  if (isLegacy(statement))
    throw invalid('A legacy index takes no options.', { span, hint: "Name a class that does, such as USING 'sai'." });
  if (typeof value === 'string') throw syntaxError("OPTIONS is a map: {'name': 'value'}.", { span });
  const reserved = ['class_name', 'target'].find((name) => value.has(name));
  if (reserved)
    throw invalid(`The option '${reserved}' is set by the statement itself, and cannot be given.`, { span });
  return value;
}

export function checkIndexable(table: Table, span: Span): void {
  if (isCounterTable(table)) {
    throw invalid(`${fullName(table)} holds counters, and cannot be indexed.`, {
      span,
      hint: 'A counter is stored as parts to be added up, so no write knows the value that an index would need.',
    });
  }
  if (table.view)
    throw invalid(`${fullName(table)} is a materialized view, and cannot be indexed.`, {
      span,
      hint: 'Index its base table.',
    });
}

function checkColumn(table: Table, column: Column, span: Span): void {
  const name = quoteName(column.name);
  if (hasDuration(column.type)) {
    throw invalid(`Column ${name} holds durations, and cannot be indexed.`, {
      span,
      hint: 'Durations have no order: a month may be more or less than 30 days.',
    });
  }
  if (column.kind === 'partition' && table.partitionKey.length === 1) {
    throw invalid(`Column ${name} is the whole partition key, and needs no index.`, {
      span,
      hint: `WHERE ${name} = ... already goes straight to its partition.`,
    });
  }
  if (column.type.kind === 'udt' && isMultiCell(column.type)) {
    throw invalid(`Column ${name} is a user type that is not frozen, and cannot be indexed.`, {
      span,
      hint: 'Its fields are written one by one, so no write holds the whole value. A frozen<...> column can be indexed.',
    });
  }
}

/** As the `target` option spells it. */
function targetText(table: Table, { column: columnName, part, span }: IndexTarget): string {
  const column = requireColumn(table, columnName);
  checkColumn(table, column, span);
  const { type } = column;
  const name = quoteName(column.name);
  const parts = !isCollection(type)
    ? ['simple']
    : type.frozen
      ? ['full']
      : type.kind === 'map'
        ? ['values', 'keys', 'entries']
        : ['values'];
  const spell = (chosen: string): string => (chosen === 'simple' ? name : `${chosen}(${name})`);
  const wanted = part === 'simple' && isCollection(type) ? 'values' : part;
  if (parts.includes(wanted)) return spell(wanted);
  throw invalid(`Column ${name} is of type ${typeName(type)}, so ${spell(wanted)} cannot be indexed.`, {
    span,
    hint: `${parts[0] === 'full' ? 'A frozen collection is one value. ' : ''}Index ${parts.map(spell).join(' or ')}.`,
    fix: { title: `Index ${spell(parts[0])}`, span, text: spell(parts[0]) },
  });
}

export const tableWithIndex = (keyspace: Keyspace, name: string): Table | undefined =>
  keyspace.tables.find(({ indexes }) => indexes.some((index) => index.name === name));

function defaultName(keyspace: Keyspace, table: Table, { targets }: CreateIndex): string {
  const base = [table.name, ...(targets.length === 1 ? [targets[0].column.name] : []), 'idx']
    .join('_')
    .replace(/\W/g, '');
  let name = base;
  for (let n = 1; tableWithIndex(keyspace, name); n++) name = `${base}_${n}`;
  return name;
}

export function defineIndex(statement: CreateIndex, keyspace: Keyspace, table: Table): IndexDefinition {
  const { targets, span } = statement;
  const legacy = isLegacy(statement);
  if (legacy && targets.length !== 1) {
    throw invalid('An index is on exactly one column.', {
      span,
      hint: "Make one for each column. With USING 'sai', a query intersects them.",
    });
  }
  refuseRepeats(
    targets.map(({ column }) => column),
    'the columns of the index',
  );
  const oddlyNamed = legacy ? undefined : targets.find(({ column }) => !/^\w{1,48}$/.test(column.name));
  if (oddlyNamed) {
    throw invalid(
      `Column ${quoteName(oddlyNamed.column.name)} cannot have a custom index: that needs a name of up to 48 letters, digits and underscores.`,
      { span: oddlyNamed.span, hint: 'An index without USING can be on it.' },
    );
  }
  const options = new Map(readOptions(statement)).set(
    'target',
    targets.map((target) => targetText(table, target)).join(', '),
  );
  if (!legacy) options.set('class_name', statement.using ?? LEGACY_CLASS);
  const name = statement.name?.name.name ?? defaultName(keyspace, table, statement);
  if (!/^\w+$/.test(name)) {
    throw configurationError(`${quoteName(name)} cannot be the name of an index.`, {
      span: statement.name?.span,
      hint: 'It becomes part of file names, so it is letters, digits and underscores.',
    });
  }
  return {
    name,
    kind: legacy ? 'COMPOSITES' : 'CUSTOM',
    options: sortedMap(Object.fromEntries(options)),
  };
}
