/** Random SELECTs. Most are valid; the rest test that both sides refuse the same ones. */
import type { Dice } from './dice';
import { clusteringPrefix, equalities, filterOn, garbled, tokenRange } from './relations';
import { type Field, isMultiCell, type Model, names } from './table';
import { WORDS } from './values';

function filters(dice: Dice, model: Model): string[] {
  const anyField = (): Field => dice.pick(dice.chance(0.7) ? model.others : [...model.partition, ...model.clustering]);
  const fields = dice.times(1, dice.pick([1, 1, 2, 3]), () =>
    model.indexes.length > 0 && dice.chance(0.75) ? dice.pick(model.indexes).field : anyField(),
  );
  const hasSasi = (field: Field): boolean =>
    model.indexes.some((index) => index.field === field && index.family === 'sasi');
  const relations = [...new Set(fields)].flatMap((field) => filterOn(dice, field, hasSasi(field) || dice.chance(0.02)));
  if (!relations.some((relation) => relation.includes(' LIKE '))) return relations;
  // Beside SASI, Cassandra gets many filters wrong. With LIKE that cannot be shown by dropping the index.
  return relations.filter((relation) => /^(\w+ LIKE|[vw] =|v [<>])/.test(relation));
}

function selectorOf(dice: Dice, field: Field, knownTimes: boolean): string {
  const { name, type } = field;
  if (dice.chance(0.7) || /^[pc]\d/.test(name)) return name;
  if (knownTimes && dice.chance(0.6)) return `${dice.pick(['writetime', 'maxwritetime'])}(${name})`;
  if (type === 'point') return `${name}.${dice.pick(['x', 'label'])}`;
  if (!isMultiCell(field) || type.startsWith('list')) return `to_json(${name}) AS json_${name}`;
  return dice.pick([
    `${name}[${dice.pick(WORDS)}]`,
    `${name}['a'..'ab']`,
    `${name}[..'a']`,
    `collection_count(${name})`,
  ]);
}

function ordering(dice: Dice, { clustering, descending }: Model): string {
  const reversed = dice.chance(0.7);
  const terms = clustering.map(
    ({ name }, at) => `${name} ${(descending[at] !== reversed) !== dice.chance(0.03) ? 'DESC' : 'ASC'}`,
  );
  return ` ORDER BY ${terms.slice(dice.chance(0.1) ? terms.length - 1 : 0, dice.between(1, terms.length)).join(', ') || terms[0]}`;
}

/** What is selected, and the GROUP BY that goes with it. */
function projection(dice: Dice, model: Model, knownTimes: boolean): [selectors: string, groupBy: string] {
  const { partition, clustering, others } = model;
  const all = [...partition, ...clustering, ...others];
  const aggregates = dice.some(['count(*)', 'count(v)', 'sum(v)', 'avg(v)', 'min(w)', 'max(v)'], 1, 3).join(', ');
  const group = [...partition, ...clustering.slice(0, dice.between(0, clustering.length))];
  return dice.weighted<[string, string]>([
    [8, () => ['*', '']],
    // Not `JSON *`, which Cassandra sorts by the JSON text when IN meets ORDER BY.
    [1, () => [`JSON ${names(all)}`, '']],
    [
      5,
      () => [
        dice
          .some(all, 1, 4)
          .map((field) => selectorOf(dice, field, knownTimes))
          .join(', '),
        '',
      ],
    ],
    [
      1,
      () => [`DISTINCT ${names([...partition, ...others.filter(({ isStatic }) => isStatic && dice.chance(0.6))])}`, ''],
    ],
    [1, () => [aggregates, '']],
    [
      3,
      () => [
        model.indexes.length === 0 && dice.chance(0.4) ? '*' : `${names(group)}, count(*) AS n, ${aggregates}`,
        ` GROUP BY ${names(group.slice(dice.chance(0.1) ? group.length - 1 : 0))}`,
      ],
    ],
  ]);
}

/** `knownTimes`: every write so far had a timestamp of its own, so `writetime` is the same on both sides. */
export function makeQuery(dice: Dice, model: Model, knownTimes: boolean): string {
  const [selectors, groupBy] = projection(dice, model, knownTimes);
  const filtered = dice.chance(model.indexes.length > 0 ? 0.7 : 0.25);
  const named = dice.chance(filtered ? 0.35 : 0.7);
  let relations = named ? equalities(dice, model.partition, filtered ? 0.1 : 0.3) : [];
  if (dice.chance(named ? 0.03 : 0.3)) relations.push(...tokenRange(dice, model));
  const sliced = dice.chance(selectors.startsWith('DISTINCT') ? 0.03 : named ? 0.7 : 0.2);
  if (sliced) relations.push(...clusteringPrefix(dice, model, 0.3));
  if (filtered) relations.push(...filters(dice, model));
  const isWild = dice.chance(0.15) && !relations.some((relation) => relation.includes(' LIKE '));
  if (isWild) relations = garbled(dice, model, relations);
  const mayNeedFiltering = isWild || filtered || (sliced && !named);
  return [
    `SELECT ${selectors} FROM t`,
    relations.length > 0 ? ` WHERE ${dice.some(relations, relations.length, relations.length).join(' AND ')}` : '',
    groupBy,
    model.clustering.length > 0 && dice.chance(named ? 0.35 : 0.01) ? ordering(dice, model) : '',
    dice.maybe(0.15, ` PER PARTITION LIMIT ${dice.between(1, 3)}`),
    dice.maybe(0.3, ` LIMIT ${dice.between(1, 9)}`),
    dice.maybe(mayNeedFiltering ? 0.7 : 0.03, ' ALLOW FILTERING'),
  ].join('');
}
