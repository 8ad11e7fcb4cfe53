/** A random table, named `t`, with its indexes. */
import type { Dice } from './dice';
import { LITERALS, MULTI_CELL_LITERALS } from './values';

export const INDEX_FAMILIES = ['legacy', 'sai', 'sasi'] as const;
export type IndexFamily = (typeof INDEX_FAMILIES)[number];

export interface Field {
  readonly name: string;
  readonly type: string;
  readonly isStatic: boolean;
  readonly values: readonly string[];
}

export interface Model {
  readonly partition: readonly Field[];
  readonly clustering: readonly Field[];
  readonly descending: readonly boolean[];
  readonly others: readonly Field[];
  readonly counters: boolean;
  readonly indexes: readonly { readonly field: Field; readonly family: IndexFamily; readonly cql: string }[];
}

export const names = (fields: readonly Field[]): string => fields.map(({ name }) => name).join(', ');
export const isMultiCell = ({ type }: Field): boolean => type in MULTI_CELL_LITERALS;

function makeField(dice: Dice, name: string, type: string, isStatic = false): Field {
  const values = MULTI_CELL_LITERALS[type] ?? dice.some(LITERALS[type === 'counter' ? 'int' : type], 2, 4);
  return { name, type, isStatic, values };
}

const anyType = (dice: Dice): string => dice.pick(dice.chance(0.5) ? ['int', 'text'] : Object.keys(LITERALS));

function otherFields(dice: Dice, counters: boolean, statics: boolean): Field[] {
  const types = counters
    ? [
        ['v', 'counter'],
        ['w', 'counter'],
      ]
    : [
        ['v', 'int'],
        ['w', 'text'],
        ['x', anyType(dice)],
        ...dice.some(Object.keys(MULTI_CELL_LITERALS), 1, 4).map((type) => [type.slice(0, 2), type]),
      ];
  const fields = types.map(([name, type]) => makeField(dice, name, type));
  if (!statics) return fields;
  const collection = counters ? [] : dice.some(Object.keys(MULTI_CELL_LITERALS), 0, 1);
  const shared = [counters ? 'counter' : 'int', ...collection].map((type, at) => makeField(dice, `s${at}`, type, true));
  return [...fields, ...shared];
}

function indexOn(dice: Dice, field: Field, family: IndexFamily): string {
  const { name, type } = field;
  if (family === 'sasi') {
    const options = dice.maybe(type === 'text' ? 0.6 : 0, " WITH OPTIONS = {'mode': 'CONTAINS'}");
    return `CREATE CUSTOM INDEX by_${name} ON t (${name}) USING 'org.apache.cassandra.index.sasi.SASIIndex'${options}`;
  }
  let target = name;
  if (type.startsWith('map')) target = `${dice.pick(['KEYS', 'VALUES', 'ENTRIES'])}(${name})`;
  else if (/^frozen<(list|set|map)/.test(type)) target = `FULL(${name})`;
  return `CREATE INDEX by_${name} ON t (${target})${family === 'sai' ? " USING 'sai'" : ''}`;
}

export function makeModel(dice: Dice, families: readonly IndexFamily[]): Model {
  const partition = dice.times(1, dice.pick([1, 2]), (at) => makeField(dice, `p${at}`, anyType(dice)));
  const clustering = Array.from({ length: dice.pick([0, 1, 1, 2, 2, 2, 3]) }, (_, at) =>
    makeField(dice, `c${at}`, anyType(dice)),
  );
  const counters = dice.chance(0.08);
  const others = otherFields(dice, counters, clustering.length > 0 && dice.chance(0.6));
  const indexed =
    counters || families.length === 0 || dice.chance(0.55)
      ? []
      : dice.some([...partition, ...clustering, ...others, ...others.slice(0, 2)], 1, 4);
  const usual = dice.pick(families);
  const indexes = [...new Set(indexed)].map((field) => {
    const family = dice.chance(0.9) ? usual : dice.pick(families);
    return { field, family, cql: indexOn(dice, field, family) };
  });
  return { partition, clustering, descending: clustering.map(() => dice.chance(0.35)), others, counters, indexes };
}

export function createStatements({ partition, clustering, descending, others, indexes }: Model): string[] {
  const columns = [...partition, ...clustering, ...others].map(
    ({ name, type, isStatic }) => `${name} ${type}${isStatic ? ' STATIC' : ''}`,
  );
  const key = [`(${names(partition)})`, ...clustering.map(({ name }) => name)].join(', ');
  const order = clustering.map(({ name }, at) => `${name} ${descending[at] ? 'DESC' : 'ASC'}`).join(', ');
  const options = descending.includes(true) ? ` WITH CLUSTERING ORDER BY (${order})` : '';
  return [
    'CREATE TYPE point (x int, label text)',
    `CREATE TABLE t (${columns.join(', ')}, PRIMARY KEY (${key}))${options}`,
    ...indexes.map(({ cql }) => cql),
  ];
}
