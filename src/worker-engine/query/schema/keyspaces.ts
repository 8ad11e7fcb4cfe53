import { type Span, atSpan, invalid } from '../../../cql/errors';
import type { AlterOptions, CreateKeyspace, Drop, Property } from '../../../cql/syntax/ast';
import { quoteName } from '../../../cql/syntax/quoting';
import { emptyKeyspace } from '../../schema/define-table';
import { without } from '../../schema/lookup';
import type { Keyspace } from '../../schema/model';
import { booleanOf, mapOf, unknownProperty } from '../../schema/options/properties';
import { readReplication } from '../../schema/options/replication';
import { isSystemKeyspace } from '../../virtual/system-names';
import { type Outcome, type SchemaContext, alreadyExists, changed, isUnchanged, ownKeyspace } from './change';

const MAX_KEYSPACE_NAME = 48;
const OPTIONS = ['replication', 'durable_writes'];

export function checkKeyspaceName(name: string, span: Span): void {
  if (/^\w+$/.test(name) && name.length <= MAX_KEYSPACE_NAME) return;
  throw invalid(`${quoteName(name)} cannot be the name of a keyspace.`, {
    span,
    hint: `It names a folder on disk, so it is up to ${MAX_KEYSPACE_NAME} letters, digits and underscores.`,
  });
}

function readOptions(properties: readonly Property[]): { replication?: Property; durableWrites?: boolean } {
  const unknown = properties.find(({ name }) => !OPTIONS.includes(name.name));
  if (unknown) throw unknownProperty(unknown, OPTIONS);
  const [replication, durable] = OPTIONS.map((option) => properties.find(({ name }) => name.name === option));
  return {
    replication: replication && Object.keys(mapOf(replication)).length > 0 ? replication : undefined,
    durableWrites: durable && booleanOf(durable),
  };
}

function withOptions(keyspace: Keyspace, options: ReturnType<typeof readOptions>, context: SchemaContext): Keyspace {
  const { replication: given, durableWrites = keyspace.durableWrites } = options;
  const rules = { ...context, nodeDatacenters: context.database.cluster.nodes.map((node) => node.datacenter) };
  const replication = given && atSpan(given.span, () => readReplication(mapOf(given), keyspace.replication, rules));
  return { ...keyspace, replication: replication ?? keyspace.replication, durableWrites };
}

export function createKeyspace(statement: CreateKeyspace, context: SchemaContext): Outcome {
  const { span } = statement.name;
  const options = readOptions(statement.properties);
  if (!options.replication) {
    throw invalid('A keyspace needs the option replication.', {
      span,
      hint: "It says how many nodes keep each row: replication = {'class': 'SimpleStrategy', 'replication_factor': 1}.",
    });
  }
  if (context.database.catalog.keyspace(context.keyspace)) {
    if (statement.ifNotExists) return null;
    throw alreadyExists(span, context.keyspace);
  }
  const keyspace = { ...emptyKeyspace(context.keyspace), createdAt: context.moment.micros };
  return changed(context, withOptions(keyspace, options, context), 'CREATED', 'KEYSPACE');
}

export function alterKeyspace(statement: AlterOptions, context: SchemaContext): Outcome {
  const { catalog } = context.database;
  const options = readOptions(statement.properties);
  if (statement.ifExists && !catalog.keyspace(context.keyspace)) return null;
  const keyspace = ownKeyspace(context, statement.name.name);
  const altered = withOptions(keyspace, options, context);
  if (
    context.database.cluster.nodes.length > 1 &&
    keyspace.tables.length > 0 &&
    !isUnchanged(keyspace.replication, altered.replication)
  ) {
    context.warn(
      'No data moves when replication changes. Run nodetool repair to fill new replicas, and nodetool cleanup to empty old ones.',
    );
  }
  if (!isSystemKeyspace(keyspace.name)) return changed(context, altered, 'UPDATED', 'KEYSPACE');

  if (!altered.durableWrites) throw invalid('A system keyspace keeps its durable_writes.', { span: statement.span });
  if (isUnchanged(keyspace.replication, altered.replication)) return null;
  catalog.setSystemReplication(keyspace, altered.replication);
  return { schema: context.schema, change: { change: 'UPDATED', target: 'KEYSPACE', keyspace: keyspace.name } };
}

export function dropKeyspace(statement: Drop, context: SchemaContext): Outcome {
  if (statement.ifExists && !context.database.catalog.keyspace(context.keyspace)) return null;
  const { name } = ownKeyspace(context, statement.name.name);
  return {
    schema: { ...context.schema, keyspaces: without(context.schema.keyspaces, name) },
    change: { change: 'DROPPED', target: 'KEYSPACE', keyspace: name },
  };
}
