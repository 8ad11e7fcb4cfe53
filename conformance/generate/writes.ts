/** Random writes. Their timestamps are small and often tie; only conditional writes and counters use the clock. */
import type { Dice } from './dice';
import { clusteringPrefix, equalities, garbled } from './relations';
import { type Field, isMultiCell, type Model, names } from './table';
import { ELEMENTS, WORDS } from './values';

export interface Writing {
  readonly dice: Dice;
  readonly model: Model;
  /** Of the statement; undefined in a batch that has its own, and in conditional writes. */
  readonly timestamp: number | undefined;
  readonly conditional: boolean;
  readonly inConditionalBatch?: boolean;
  /** The same for all statements of a conditional batch. */
  readonly partitionKey?: readonly string[];
}

const valueOf = (dice: Dice, { values }: Field): string => (dice.chance(0.12) ? 'null' : dice.pick(values));

function using({ dice, model, timestamp }: Writing, mayExpire: boolean): string {
  if (model.counters) return '';
  const parts = timestamp === undefined ? [] : [`TIMESTAMP ${timestamp}`];
  // Long and far apart: nothing expires during a run, and the second in which a tie was written cannot decide it.
  if (mayExpire && dice.chance(0.1)) parts.push(`TTL ${1000 * dice.between(100, 100_000)}`);
  return parts.length > 0 ? ` USING ${parts.join(' AND ')}` : '';
}

/** `c[...]` or `c.field`, with the values that it can have. */
function partOf(dice: Dice, { name, type }: Field): [string, readonly string[]] | undefined {
  if (type === 'list<int>') return [`${name}[${dice.pick([0, 0, 1, 2])}]`, ELEMENTS];
  if (type === 'map<text, int>') return [`${name}[${dice.pick(WORDS)}]`, ELEMENTS];
  if (type === 'point') return dice.chance(0.5) ? [`${name}.x`, ELEMENTS] : [`${name}.label`, WORDS];
  return undefined;
}

function assignment(dice: Dice, field: Field): string {
  const { name, type, values } = field;
  const value = dice.pick(values);
  if (type === 'counter') return `${name} = ${name} ${dice.pick(['+', '-'])} ${value}`;
  const part = partOf(dice, field);
  const choices = [`${name} = ${valueOf(dice, field)}`];
  if (part) choices.push(`${part[0]} = ${dice.pick([...part[1], 'null'])}`);
  if (/^(list|set|map)/.test(type)) {
    const removed = type.startsWith('map') ? `{${dice.pick(WORDS)}}` : value;
    choices.push(`${name} = ${name} + ${value}`, `${name} += ${value}`, `${name} = ${name} - ${removed}`);
  }
  if (type.startsWith('list')) choices.push(`${name} = ${value} + ${name}`);
  return dice.pick(choices);
}

function condition(dice: Dice, field: Field): string {
  const [subject, values] = (dice.chance(0.4) && partOf(dice, field)) || [field.name, field.values];
  const value = (): string => dice.pick([...values, 'null', 'null']);
  if (subject === field.name && /list<|set<|map</.test(field.type) && dice.chance(0.3)) {
    return `${subject} CONTAINS ${dice.maybe(0.2, 'KEY ')}${dice.pick(/set<|, text>/.test(field.type) ? WORDS : ELEMENTS)}`;
  }
  // Cassandra refuses `< {}` only if it gets that far, and it tests conditions in the order of their hashes.
  const ordered = isMultiCell(field) ? values.filter((each) => each !== '{}' && each !== '[]') : values;
  // Cassandra orders a map's values by the type of its keys.
  const isMapValue = subject !== field.name && field.type.startsWith('map');
  return dice.weighted([
    [4, () => `${subject} ${dice.pick(['=', '!='])} ${value()}`],
    [isMapValue ? 0 : 2, () => `${subject} ${dice.pick(['<', '<=', '>', '>='])} ${dice.pick(ordered)}`],
    [1, () => `${subject} IN (${dice.times(0, 3, value).join(', ')})`],
  ]);
}

function whereAndIf(writing: Writing, fields: readonly Field[], rows?: readonly string[]): string {
  const { dice, model, conditional } = writing;
  const onlyStatic = fields.length > 0 && fields.every(({ isStatic }) => isStatic) && dice.chance(0.95);
  const chanceOfIn = conditional || writing.partitionKey ? 0.01 : 0.12;
  const partition =
    writing.partitionKey?.map((value, at) => `p${at} = ${value}`) ?? equalities(dice, model.partition, chanceOfIn);
  const relations = [...partition, ...(rows ?? (onlyStatic ? [] : equalities(dice, model.clustering, chanceOfIn)))];
  const where = ` WHERE ${(dice.chance(0.05) ? garbled(dice, model, relations) : relations).join(' AND ')}`;
  if (!conditional) return where;
  if (dice.chance(0.25)) return `${where} IF EXISTS`;
  const testable = model.others.filter(({ isStatic }) => isStatic || !onlyStatic);
  return `${where} IF ${dice.times(1, 2, () => condition(dice, dice.pick(testable))).join(' AND ')}`;
}

function makeInsert(writing: Writing): string {
  const { dice, model, conditional } = writing;
  const fields = dice.some(model.others, 0, 5);
  const onlyStatic = fields.length > 0 && fields.every(({ isStatic }) => isStatic) && dice.chance(0.7);
  const key = [...model.partition, ...(onlyStatic ? [] : model.clustering)];
  const values = [
    ...key.map((field, at) => writing.partitionKey?.[at] ?? dice.pick(field.values)),
    ...fields.map((field) => valueOf(dice, field)),
  ];
  return `INSERT INTO t (${names([...key, ...fields])}) VALUES (${values.join(', ')})${conditional ? ' IF NOT EXISTS' : ''}${using(writing, true)}`;
}

/** In a conditional write Cassandra reads only the rows that are tested, and takes a list in any other for empty. */
function changeable({ model, conditional, inConditionalBatch }: Writing): readonly Field[] {
  const mayMissRow = inConditionalBatch || (conditional && model.others.some(({ isStatic }) => isStatic));
  return mayMissRow ? model.others.filter(({ type }) => type !== 'list<int>') : model.others;
}

function makeUpdate(writing: Writing): string {
  const { dice } = writing;
  const fields = dice.some(changeable(writing), 1, 3);
  const assignments = fields.flatMap((field) => dice.times(1, dice.chance(0.1) ? 2 : 1, () => assignment(dice, field)));
  return `UPDATE t${using(writing, true)} SET ${assignments.join(', ')}${whereAndIf(writing, fields)}`;
}

function deleteCells(writing: Writing): string {
  const { dice } = writing;
  const fields = dice.some(changeable(writing), 1, 2);
  const targets = fields.map((field) => {
    if (dice.chance(0.5)) return field.name;
    return field.type === 'set<text>' ? `${field.name}[${dice.pick(WORDS)}]` : (partOf(dice, field)?.[0] ?? field.name);
  });
  return `DELETE ${targets.join(', ')} FROM t${using(writing, false)}${whereAndIf(writing, fields)}`;
}

function deleteRows(writing: Writing): string {
  const { dice, model, conditional } = writing;
  const rows = dice.chance(conditional ? 0.9 : 0.3) ? undefined : clusteringPrefix(dice, model, 0.15);
  return `DELETE FROM t${using(writing, false)}${whereAndIf(writing, [], rows)}`;
}

export function makeWrite(writing: Writing): string {
  // What a counter holds after its row is deleted depends on when files are merged, in Cassandra too.
  const { counters } = writing.model;
  return writing.dice.weighted([
    [counters ? 0 : 10, () => makeInsert(writing)],
    [counters ? 60 : 7, () => makeUpdate(writing)],
    [2, () => deleteCells(writing)],
    [counters ? 0 : 2, () => deleteRows(writing)],
  ]);
}

export function makeBatch(writing: Writing): string {
  const { dice, model, conditional } = writing;
  const shared = writing.timestamp !== undefined && !model.counters && dice.chance(0.6);
  const partitionKey =
    conditional || dice.chance(0.4) ? model.partition.map(({ values }) => dice.pick(values)) : undefined;
  const statements = dice.times(1, 4, (at) =>
    makeWrite({
      ...writing,
      partitionKey,
      inConditionalBatch: conditional,
      timestamp: shared ? undefined : writing.timestamp,
      conditional: conditional && (at === 0 || dice.chance(0.3)),
    }),
  );
  const type = model.counters ? 'COUNTER ' : dice.maybe(0.4, 'UNLOGGED ');
  return `BEGIN ${type}BATCH${shared ? using(writing, false) : ''} ${statements.join('; ')}; APPLY BATCH`;
}
