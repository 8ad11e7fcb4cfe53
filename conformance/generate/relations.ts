/** Pieces of WHERE clauses. */
import type { Dice } from './dice';
import { type Field, type Model, names } from './table';
import { ELEMENTS, WORDS } from './values';

const tupleOf = (dice: Dice, fields: readonly Field[]): string =>
  `(${fields.map(({ values }) => dice.pick(values)).join(', ')})`;

/** With no repeats: before a tuple's bound on descending columns, Cassandra loses the rows of a repeated value. */
function listOf(dice: Dice, make: () => string): string {
  return `(${[...new Set(dice.times(dice.chance(0.1) ? 0 : 2, 4, make))].join(', ')})`;
}

/** With no empty values, which Cassandra takes for unset ones here. */
function tupleList(dice: Dice, fields: readonly Field[]): string {
  const filled = fields.map((field) => ({
    ...field,
    values: field.values.filter((each) => each !== "''" && each !== '0x'),
  }));
  return listOf(dice, () => tupleOf(dice, filled));
}

function equality(dice: Dice, { name, values }: Field, chanceOfIn: number): string {
  return dice.chance(chanceOfIn)
    ? `${name} IN ${listOf(dice, () => dice.pick(values))}`
    : `${name} = ${dice.pick(values)}`;
}

export const equalities = (dice: Dice, fields: readonly Field[], chanceOfIn: number): string[] =>
  fields.map((field) => equality(dice, field, chanceOfIn));

/** A lower bound, an upper bound, or both. */
const bounds = (dice: Dice, relation: (operator: string) => string): string[] =>
  dice.some(['<', '>'], 1, 2).map((operator) => relation(operator + dice.maybe(0.5, '=')));

/** Restrictions that make slices or name rows. */
export function clusteringPrefix(dice: Dice, { clustering }: Model, chanceOfIn: number): string[] {
  const depth = dice.between(0, clustering.length);
  const [fixed, rest] = [clustering.slice(0, depth), clustering.slice(depth)];
  let prefix = equalities(dice, fixed, chanceOfIn);
  if (depth > 0 && dice.chance(0.2)) {
    prefix = [`(${names(fixed)}) ${dice.chance(0.5) ? `= ${tupleOf(dice, fixed)}` : `IN ${tupleList(dice, fixed)}`}`];
  }
  if (rest.length === 0 || dice.chance(0.35)) return prefix;
  const isPlain = dice.chance(0.5);
  const range = bounds(dice, (operator) => {
    // Cassandra takes a lone tuple value for several columns' values when the other bound is a tuple of columns.
    if (rest[0].type.startsWith('tuple') ? isPlain : dice.chance(0.55))
      return `${rest[0].name} ${operator} ${dice.pick(rest[0].values)}`;
    const fields = rest.slice(0, dice.between(1, rest.length));
    return `(${names(fields)}) ${operator} ${tupleOf(dice, fields)}`;
  });
  return [...prefix, ...range];
}

/** A test of one column, of the kind that an index serves or that takes filtering. */
export function filterOn(dice: Dice, field: Field, mayLike: boolean): string[] {
  const { name, type, values } = field;
  // Cassandra's filter takes a deleted element of a static collection for a live one.
  if (field.isStatic && /^(set|map)/.test(type)) return [];
  const isFrozen = type.startsWith('frozen<');
  if (/list<|set<|map</.test(type) && (!isFrozen || dice.chance(0.4))) {
    const [keys, items] = /set<|, text>/.test(type) ? [ELEMENTS, WORDS] : [WORDS, ELEMENTS];
    const tests = [`${name} CONTAINS ${dice.pick(items)}`];
    if (type.includes('map<'))
      tests.push(`${name} CONTAINS KEY ${dice.pick(keys)}`, `${name}[${dice.pick(keys)}] = ${dice.pick(items)}`);
    return dice.some(tests, 1, dice.pick([1, 1, 2]));
  }
  if (mayLike && type === 'text' && dice.chance(0.6)) {
    return [
      `${name} LIKE '${dice.maybe(0.4, '%')}${dice.pick(['a', 'b', 'ab', 'bc', 'é', '本'])}${dice.maybe(0.6, '%')}'`,
    ];
  }
  return dice.chance(0.6)
    ? [equality(dice, field, 0.15)]
    : bounds(dice, (operator) => `${name} ${operator} ${dice.pick(values)}`);
}

export function tokenRange(dice: Dice, { partition }: Model): string[] {
  const token = (): string =>
    dice.chance(0.7)
      ? `token${tupleOf(dice, partition)}`
      : dice.pick(['0', '-9223372036854775808', '4611686018427387904']);
  const relation = (operator: string): string => `token(${names(partition)}) ${operator} ${token()}`;
  return dice.chance(0.15) ? [relation('=')] : bounds(dice, relation);
}

/** Drops some relations and adds others at random, to find where the two sides draw the line differently. */
export function garbled(dice: Dice, model: Model, relations: readonly string[]): string[] {
  const { partition, clustering, others } = model;
  const from = dice.below(clustering.length);
  const run = clustering.slice(from, from + dice.between(1, 2));
  const isTupleSafe = run.length > 0 && !run[0].type.startsWith('tuple');
  const operator = dice.pick(['=', '<', '>=', 'IN']);
  const tuples = operator === 'IN' ? tupleList(dice, run) : tupleOf(dice, run);
  const added = dice.weighted([
    [3, () => []],
    [5, () => filterOn(dice, dice.pick([...partition, ...clustering, ...clustering, others[0]]), false)],
    [isTupleSafe ? 3 : 0, () => [`(${names(run)}) ${operator} ${tuples}`]],
    [1, () => tokenRange(dice, model)],
  ]);
  const kept = [...relations.filter(() => dice.chance(0.7)), ...added];
  return kept.length > 0 ? kept : [...relations];
}
