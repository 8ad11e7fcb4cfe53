import { quoteString } from '../../cql/syntax/quoting';
import { option } from './schema';
import { clause, type Complete, complete, identifier, type OptionValue, type Qualified, qualified } from './terms';

const SASI = 'org.apache.cassandra.index.sasi.SASIIndex';

export interface CreateIndexStart {
  ifNotExists(): CreateIndexStart;
  custom(className: string): CreateIndexStart;
  usingSASI(): CreateIndexStart;
  usingSAI(): CreateIndexStart;
  onTable(...table: Qualified): CreateIndexOnTable;
}

export interface CreateIndexOnTable {
  andColumn(column: string): CreateIndex;
  andColumnKeys(column: string): CreateIndex;
  andColumnValues(column: string): CreateIndex;
  andColumnEntries(column: string): CreateIndex;
  /** A frozen collection as a whole. */
  andColumnFull(column: string): CreateIndex;
}

export interface CreateIndex extends Complete {
  /** `WITH OPTIONS = {...}`, which is how SASI, SAI and custom indexes take theirs. */
  withOptions(options: Readonly<Record<string, string | number | boolean>>): CreateIndex;
  withOption(name: string, value: OptionValue): CreateIndex;
}

interface Parts {
  readonly name: string | undefined;
  readonly hasIf: boolean;
  readonly className?: string;
}

function indexing(parts: Parts, target: string, options: readonly string[]): CreateIndex {
  const { name, hasIf, className } = parts;
  const withOption = (key: string, value: OptionValue): CreateIndex =>
    indexing(parts, target, [...options, option(key, value)]);
  const pieces = [
    className === undefined ? 'CREATE INDEX' : 'CREATE CUSTOM INDEX',
    hasIf && 'IF NOT EXISTS',
    name !== undefined && identifier(name),
    `ON ${target}`,
    className !== undefined && `USING ${quoteString(className)}`,
    clause('WITH', options, ' AND '),
  ];
  return { ...complete(pieces, hasIf), withOption, withOptions: (all) => withOption('OPTIONS', all) };
}

function starting(parts: Parts): CreateIndexStart {
  const custom = (className: string): CreateIndexStart => starting({ ...parts, className });
  return {
    ifNotExists: () => starting({ ...parts, hasIf: true }),
    custom,
    usingSASI: () => custom(SASI),
    usingSAI: () => custom('StorageAttachedIndex'),
    onTable(...table) {
      const on = (target: string): CreateIndex => indexing(parts, `${qualified(table)} (${target})`, []);
      return {
        andColumn: (column) => on(identifier(column)),
        andColumnKeys: (column) => on(`KEYS(${identifier(column)})`),
        andColumnValues: (column) => on(`VALUES(${identifier(column)})`),
        andColumnEntries: (column) => on(`ENTRIES(${identifier(column)})`),
        andColumnFull: (column) => on(`FULL(${identifier(column)})`),
      };
    },
  };
}

/** The name takes no keyspace: an index lives in its table's. */
export const createIndex = (name?: string): CreateIndexStart => starting({ name, hasIf: false });
