/** Which index answers a query, and with which look-ups. */
import { invalid } from '../../cql/errors';
import { describePredicate } from '../read/describe-command';
import type { Predicate, ReadCommand } from '../read/query';
import { fullName } from '../schema/lookup';
import { isKeyColumn } from '../schema/model';
import type { Work } from '../storage/contracts';
import type { Index, Lookup } from './contract';

const serves = (index: Index, { column, operator }: Predicate): boolean => index.serves(column, operator);

/** The bucket of a name in a Java hash map of 16. */
function bucketOf({ name }: Index): number {
  let hash = 0;
  for (let at = 0; at < name.length; at++) hash = (Math.imul(hash, 31) + name.charCodeAt(at)) | 0;
  return (hash ^ (hash >>> 16)) & 15;
}

/** Of several that could answer, with analyzers that may differ, Cassandra takes the first in its map of names. */
function servedBy(indexes: readonly Index[], lead: Index, predicate: Predicate): Index | undefined {
  const able = indexes.filter((index) => index.team === lead.team && serves(index, predicate));
  return able.sort((a, b) => bucketOf(a) - bucketOf(b))[0];
}

function candidatesFor({ custom, predicates }: ReadCommand, indexes: readonly Index[]): Index[] {
  if (custom) return indexes.filter(({ name }) => name === custom.index);
  const nearest = predicates.filter(({ operator }) => operator === 'ANN');
  const needed = nearest.length > 0 ? nearest : predicates;
  return indexes.filter((index) => needed.some((predicate) => serves(index, predicate)));
}

function checkVectorUse({ column, operator }: Predicate, indexes: readonly Index[]): void {
  if (
    operator !== 'ANN' &&
    column.type.kind === 'vector' &&
    indexes.some((index) => index.column?.name === column.name)
  ) {
    throw invalid(`Column ${column.name} is an indexed vector, and cannot be restricted with ${operator}.`, {
      hint: `With a storage-attached index, use ORDER BY ${column.name} ANN OF [...] LIMIT n.`,
    });
  }
}

export function planCommand<Command extends ReadCommand>(
  command: Command,
  indexes: readonly Index[],
  estimate: (index: Index) => number,
  work: Work,
): Command {
  for (const predicate of command.predicates) checkVectorUse(predicate, indexes);
  const candidates = candidatesFor(command, indexes);
  if (candidates.length === 0) return command;
  const lead = candidates.reduce((best, index) =>
    index.team !== best.team && estimate(index) < estimate(best) ? index : best,
  );
  work.trace?.add({
    type: 'index-chosen',
    keyspace: command.table.keyspace,
    table: command.table.name,
    index: lead.name,
    considered: candidates.map(({ name, family }) => ({ index: name, family })),
    filteredOnly: command.predicates.filter((predicate) => !servedBy(indexes, lead, predicate)).map(describePredicate),
  });
  const warn = (message: string): void => work.warn(message);
  const { partitions } = command;
  if (lead.adjustRange && partitions.kind === 'range') {
    command = { ...command, partitions: { kind: 'range', range: lead.adjustRange(partitions.range, warn) } };
  }
  const predicates = command.predicates.map((predicate) => {
    const matches = servedBy(indexes, lead, predicate)?.matcher?.(predicate, warn);
    return matches ? { ...predicate, matches } : predicate;
  });
  if (!command.custom) return { ...command, index: lead.name, predicates };

  const implied = [...new Set(lead.expression?.(command.custom.value).flatMap((lookup) => lookup.predicates))];
  const isUnread = ({ column }: Predicate): boolean =>
    !isKeyColumn(column) && !command.columns.some(({ name }) => name === column.name);
  const columns = [...command.columns, ...new Set(implied.filter(isUnread).map(({ column }) => column))];
  return { ...command, index: lead.name, predicates: [...predicates, ...implied], columns };
}

/** Those that know rows come first, since the first list leads an intersection. */
export function lookupsFor(command: ReadCommand, indexes: readonly Index[]): { index: Index; lookup: Lookup }[] {
  const lead = indexes.find(({ name }) => name === command.index);
  if (!lead) throw invalid(`Table ${fullName(command.table)} has no index named ${command.index}.`);
  if (command.custom) return (lead.expression?.(command.custom.value) ?? []).map((lookup) => ({ index: lead, lookup }));
  const servers = command.predicates.map((predicate) => servedBy(indexes, lead, predicate));
  return [...new Set(servers)]
    .filter((index) => index !== undefined)
    .flatMap((index) =>
      index.lookups(command.predicates.filter((_, n) => servers[n] === index)).map((lookup) => ({ index, lookup })),
    )
    .sort((a, b) => Number(b.index.knowsRows) - Number(a.index.knowsRows));
}
