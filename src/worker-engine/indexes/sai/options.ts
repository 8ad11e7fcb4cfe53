import { configurationError, invalid } from '../../../cql/errors';
import { closestName } from '../../../cql/suggest';
import { typeName } from '../../../cql/types/names';
import type { CqlType } from '../../../cql/types/type';
import { type Column, type StringMap, isKeyColumn } from '../../schema/model';
import { type Analyzer, COMPOSE, type Filter, LOWER_CASE } from '../analyzer';
import { isText } from '../term-storage';
import { foldToAscii } from './ascii';
import { SIMILARITIES, type Similarity } from './vectors';

const TEXT_OPTIONS = ['case_sensitive', 'normalize', 'ascii'];
const GRAPH_OPTIONS = ['maximum_node_connections', 'construction_beam_width'];
const VECTOR_OPTIONS = ['similarity_function', 'optimize_for', ...GRAPH_OPTIONS];
const OPTIONS = [...TEXT_OPTIONS, ...VECTOR_OPTIONS];

const TO_ASCII: Filter = { name: 'fold to ASCII', apply: foldToAscii };

export interface SaiOptions {
  readonly analyzer: Analyzer;
  readonly similarity: Similarity;
}

function oneOf<Choice extends string>(
  options: StringMap,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const text: string | undefined = options[name];
  const choice = choices.find((candidate) => candidate === text?.toLowerCase());
  if (text === undefined || choice) return choice;
  throw invalid(`The option '${name}' cannot be '${text}'.`, { hint: `It is one of ${choices.join(', ')}.` });
}

function refuse(options: StringMap, names: readonly string[], why: string): void {
  const given = names.find((name) => name in options);
  if (given) throw invalid(`The option '${given}' ${why}.`);
}

/** `type` is that of the terms: a collection's element, or the column's own. */
export function readOptions(options: StringMap, column: Column, type: CqlType): SaiOptions {
  const unknown = Object.keys(options).find((name) => ![...OPTIONS, 'target', 'class_name'].includes(name));
  if (unknown !== undefined) {
    const closest = closestName(unknown, OPTIONS);
    throw configurationError(`A storage-attached index has no option '${unknown}'.`, {
      hint: closest ? `Did you mean '${closest}'?` : `Its options are ${OPTIONS.join(', ')}.`,
    });
  }
  if (!isText(type)) refuse(options, TEXT_OPTIONS, `is for text, and these values are of type ${typeName(type)}`);
  if (isKeyColumn(column))
    refuse(options, TEXT_OPTIONS, `cannot be used on ${column.name}: a key is always compared exactly`);
  if (type.kind !== 'vector')
    refuse(options, VECTOR_OPTIONS, `is for vectors, and these values are of type ${typeName(type)}`);
  refuse(options, GRAPH_OPTIONS, 'tunes the search graph, which a default Cassandra node does not allow');
  oneOf(options, 'optimize_for', ['latency', 'recall']);
  const is = (name: string, value: string): boolean => oneOf(options, name, ['true', 'false']) === value;
  const filters = [
    is('case_sensitive', 'false') && LOWER_CASE,
    is('normalize', 'true') && COMPOSE,
    is('ascii', 'true') && TO_ASCII,
  ];
  return {
    analyzer: { filters: filters.filter((filter) => filter !== false) },
    similarity: oneOf(options, 'similarity_function', SIMILARITIES) ?? 'cosine',
  };
}
