import { configurationError } from '../../cql/errors';
import { closestName } from '../../cql/suggest';
import { type Task, wait } from '../host/task';
import type { IndexDefinition, Table } from '../schema/model';
import { SAI_CLASS, SASI_CLASS, familyOf } from './classes';
import type { Index, IndexKind, OpenContext } from './contract';

/** Loads the code of the index's kind, and has it check the definition. */
export function* openIndex(
  definition: IndexDefinition,
  table: Table,
  kinds: ReadonlyMap<string, IndexKind>,
  context: OpenContext,
): Task<Index> {
  const family = familyOf(definition);
  if (family === 'sasi') return yield* (yield* wait(import('./sasi/sasi'))).openSasi(definition, table, context);
  if (family === 'sai') return (yield* wait(import('./sai/sai'))).openSai(definition, table);
  if (family === 'legacy') return (yield* wait(import('./legacy/legacy'))).openLegacy(definition, table);
  const className = definition.options.class_name;
  const kind = kinds.get(className);
  if (kind) return yield* kind.open(definition, table, context);
  const known = [SASI_CLASS, SAI_CLASS, 'sai', ...kinds.keys()];
  const closest = /sasi/i.test(className) ? SASI_CLASS : closestName(className, known);
  throw configurationError(`There is no index class named '${className}'.`, {
    hint: closest
      ? `Did you mean '${closest}'?`
      : `The classes here are ${known.map((name) => `'${name}'`).join(', ')}.`,
  });
}
