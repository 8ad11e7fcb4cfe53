/** Keyspaces, tables and types. Sent twice, such a statement fails the second time, so it is idempotent only with its IF. */
import { invalid } from '../../cql/errors';
import { parseType } from '../../cql/syntax/parser';
import { typeName } from '../../cql/types/names';
import type { CqlType } from '../../cql/types/type';
import { Codec } from '../codecs/codec';
import { checkedDirection, type Direction } from './select';
import {
  clause,
  type Complete,
  complete,
  identifier,
  type OptionValue,
  optionText,
  parenthesized,
  type Qualified,
  qualified,
} from './terms';

/** As a codec, or as CQL such as `map<text, int>`. */
export type ColumnType = Codec | CqlType | string;

function typeText(type: ColumnType): string {
  if (typeof type !== 'string') return typeName(type instanceof Codec ? type.type : type);
  // Leaving out what is around the type leaves out a comment that would swallow the rest of the line.
  const { start, end } = parseType(type).span;
  return type.slice(start, end);
}

const definition = (name: string, type: ColumnType): string => `${identifier(name)} ${typeText(type)}`;

export function option(name: string, value: OptionValue): string {
  if (!/^[a-z]\w*$/i.test(name)) throw invalid(`${JSON.stringify(name)} is not the name of an option.`);
  return `${name}=${optionText(value)}`;
}

export type Guarded<Step> = Step & { ifNotExists(): Step };

const guarded = <Step>(step: (hasIf: boolean) => Step): Guarded<Step> => ({
  ...step(false),
  ifNotExists: () => step(true),
});

export interface CreateKeyspaceStart {
  withSimpleStrategy(replicationFactor: number): CreateKeyspace;
  withNetworkTopologyStrategy(byDatacenter: Readonly<Record<string, number>>): CreateKeyspace;
}

export interface CreateKeyspace extends Complete {
  withDurableWrites(isDurable: boolean): Complete;
}

export const createKeyspace = (name: string): Guarded<CreateKeyspaceStart> =>
  guarded((hasIf) => {
    function replicated(replication: OptionValue): CreateKeyspace {
      const head = [
        'CREATE KEYSPACE',
        hasIf && 'IF NOT EXISTS',
        identifier(name),
        'WITH',
        option('replication', replication),
      ];
      return {
        ...complete(head, hasIf),
        withDurableWrites: (isDurable) => complete([...head, 'AND', option('durable_writes', isDurable)], hasIf),
      };
    }
    return {
      withSimpleStrategy: (factor) => replicated({ class: 'SimpleStrategy', replication_factor: factor }),
      withNetworkTopologyStrategy: (counts) => replicated({ class: 'NetworkTopologyStrategy', ...counts }),
    };
  });

export interface CreateTableStart {
  withPartitionKey(name: string, type: ColumnType): CreateTable;
}

export interface CreateTable extends CreateTableStart, Complete {
  withClusteringColumn(name: string, type: ColumnType, direction?: Direction): CreateTable;
  withColumn(name: string, type: ColumnType): CreateTable;
  withStaticColumn(name: string, type: ColumnType): CreateTable;
  withOption(name: string, value: OptionValue): CreateTable;
}

type TableParts = Readonly<Record<'columns' | 'partition' | 'clustering' | 'order' | 'options', readonly string[]>>;

function table(name: Qualified, hasIf: boolean, parts: TableParts): CreateTable {
  const { columns, partition, clustering, order, options } = parts;
  const change = (changes: Partial<TableParts>): CreateTable => table(name, hasIf, { ...parts, ...changes });
  const adding = (column: string, type: ColumnType, suffix = ''): string[] => [
    ...columns,
    definition(column, type) + suffix,
  ];
  const key = [partition.length > 1 ? `(${partition.join(', ')})` : partition[0], ...clustering];
  const ordering = order.some((it) => it.endsWith(' DESC')) && `CLUSTERING ORDER BY (${order.join(', ')})`;
  const body = parenthesized([...columns, `PRIMARY KEY (${key.join(', ')})`]);
  return {
    ...complete(
      [
        'CREATE TABLE',
        hasIf && 'IF NOT EXISTS',
        qualified(name),
        body,
        clause('WITH', [ordering, ...options], ' AND '),
      ],
      hasIf,
    ),
    withPartitionKey: (column, type) =>
      change({ columns: adding(column, type), partition: [...partition, identifier(column)] }),
    withClusteringColumn: (column, type, direction = 'ASC') =>
      change({
        columns: adding(column, type),
        clustering: [...clustering, identifier(column)],
        order: [...order, `${identifier(column)} ${checkedDirection(direction)}`],
      }),
    withColumn: (column, type) => change({ columns: adding(column, type) }),
    withStaticColumn: (column, type) => change({ columns: adding(column, type, ' STATIC') }),
    withOption: (optionName, value) => change({ options: [...options, option(optionName, value)] }),
  };
}

const NO_PARTS: TableParts = { columns: [], partition: [], clustering: [], order: [], options: [] };

export const createTable = (...name: Qualified): Guarded<CreateTableStart> =>
  guarded((hasIf) => ({ withPartitionKey: table(name, hasIf, NO_PARTS).withPartitionKey }));

export interface CreateTypeStart {
  withField(name: string, type: ColumnType): CreateTypeStart & Complete;
}

export const createType = (...name: Qualified): Guarded<CreateTypeStart> =>
  guarded((hasIf) => {
    const after = (fields: readonly string[]): CreateTypeStart => ({
      withField(field, type) {
        const all = [...fields, definition(field, type)];
        const pieces = ['CREATE TYPE', hasIf && 'IF NOT EXISTS', qualified(name), parenthesized(all)];
        return { ...after(all), ...complete(pieces, hasIf) };
      },
    });
    return after([]);
  });

export interface Drop extends Complete {
  ifExists(): Complete;
}

function drop(what: string, name: Qualified): Drop {
  const finish = (hasIf: boolean): Complete => complete(['DROP', what, hasIf && 'IF EXISTS', qualified(name)], hasIf);
  return { ...finish(false), ifExists: () => finish(true) };
}

export const dropKeyspace = (name: string): Drop => drop('KEYSPACE', [name]);
export const dropTable = (...name: Qualified): Drop => drop('TABLE', name);
export const dropType = (...name: Qualified): Drop => drop('TYPE', name);
export const dropIndex = (...name: Qualified): Drop => drop('INDEX', name);
