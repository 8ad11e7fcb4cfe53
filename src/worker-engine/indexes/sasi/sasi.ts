/**
 * SASI, the SSTable-attached secondary index. Beside each SSTable it keeps a column's terms in order, each with the
 * partitions that hold it. It does not know rows: a candidate partition is read whole and filtered.
 *
 *     PREFIX     the terms alone: equality, ranges, and LIKE 'x%'
 *     CONTAINS   every suffix of every term too: LIKE '%x' and '%x%'
 *     SPARSE     for values that are nearly all different; one merged list for each 64 terms makes ranges cheap
 */
import { type Bytes, compareBytes, toText } from '../../../cql/bytes';
import { configurationError } from '../../../cql/errors';
import { comparatorFor } from '../../../cql/types/compare';
import { fixedLength } from '../../../cql/types/layout';
import { isMultiCell } from '../../../cql/types/type';
import { afterToken, beforeToken, tokenOf } from '../../data/keys';
import type { Task } from '../../host/task';
import type { Predicate, PredicateOperator } from '../../read/query';
import type { IndexDefinition, Table } from '../../schema/model';
import { type Analyzer, explain, stageNames, termsOf } from '../analyzer';
import { valueReader, warnOfLongTerms } from '../column-values';
import { type Index, type IndexPart, type Lookup, type OpenContext, type TermQuery, exactly } from '../contract';
import { isRangeOperator, rangeOf, termMatches } from '../postings/term-query';
import { type Target, targetOf } from '../target';
import { isText, termStorage } from '../term-storage';
import { isPlainText, readAnalyzer } from './analyzers';
import { OptionReader } from './option-reader';

const MODES = ['PREFIX', 'CONTAINS', 'SPARSE'] as const;
type Mode = (typeof MODES)[number];

/** Past either of these, Cassandra leaves data out of the index. */
const SPARSE_KEYS_PER_TERM = 5;
const LONGEST_TERM = 1023;

interface Settings {
  readonly mode: Mode;
  /** Terms are compared as strings: LIKE works on them, and ranges do not. */
  readonly isLiteral: boolean;
  readonly analyzer: Analyzer;
  readonly memoryBytes: number | undefined;
}

function checkTarget(target: Target | undefined): Target {
  if (!target) throw configurationError('A SASI index is on exactly one column.');
  const { kind, name, type } = target.column;
  const hint = "A storage-attached index can: USING 'sai'.";
  if (isMultiCell(type)) throw configurationError(`SASI cannot index the collection ${name}.`, { hint });
  if (kind === 'partition')
    throw configurationError(`SASI cannot index ${name}, a part of the partition key.`, { hint });
  return target;
}

function readMemory(options: OptionReader): number | undefined {
  const option = 'max_compaction_flush_memory_in_mb';
  const text = options.text(option);
  if (text === undefined) return undefined;
  if (!/^[+-]?\d{1,18}$/.test(text)) throw configurationError(`'${option}' is a whole number, and '${text}' is not.`);
  return Math.max(1, Number(text)) * 2 ** 20;
}

function* readSettings(options: OptionReader, { column }: Target, strict: boolean): Task<Settings> {
  const modeText = options.text('mode') ?? 'PREFIX';
  const mode = MODES.find((name) => name === modeText.toUpperCase());
  if (!mode)
    throw configurationError(`SASI has no mode '${modeText}'.`, { hint: `The modes are ${MODES.join(', ')}.` });
  const analyzer = yield* readAnalyzer(options, column, strict);
  const isLiteral = options.flag('is_literal') ?? isPlainText(column);
  if (column.descending && isText(column.type) && !isLiteral) {
    options.warn(`SASI does not see the descending column ${column.name} as text, so it serves no LIKE.`);
  }
  if (mode === 'SPARSE' && (isLiteral || analyzer)) {
    throw configurationError(`SPARSE mode cannot index ${column.name} as ${isLiteral ? 'text' : 'analyzed terms'}.`, {
      hint: 'It is for ranges over numbers and times that are nearly all different. Use PREFIX or CONTAINS.',
    });
  }
  const memoryBytes = readMemory(options);
  options.warnOfUnread();
  return { mode, isLiteral, analyzer: analyzer ?? { filters: [] }, memoryBytes };
}

function servesOperator({ mode, isLiteral, analyzer }: Settings, operator: PredicateOperator | 'LIKE'): boolean {
  switch (operator) {
    case '=':
      return !analyzer.tokenizer;
    case 'LIKE':
    case 'LIKE_MATCHES':
      return isLiteral;
    case 'LIKE_PREFIX':
      return isLiteral && !(mode === 'CONTAINS' && analyzer.tokenizer);
    case 'LIKE_SUFFIX':
    case 'LIKE_CONTAINS':
      return isLiteral && mode === 'CONTAINS';
    default:
      return isRangeOperator(operator) && !isLiteral && mode !== 'CONTAINS';
  }
}

function queryFor(operator: PredicateOperator, term: Bytes): TermQuery {
  if (operator === 'LIKE_PREFIX') return { kind: 'prefix', term };
  if (operator === 'LIKE_SUFFIX') return { kind: 'suffix', term };
  return operator === 'LIKE_CONTAINS' ? { kind: 'contains', term } : exactly(term);
}

function sparseCaution(name: string, { column }: Target, part: IndexPart): string | undefined {
  if (part.statistics().longestList <= SPARSE_KEYS_PER_TERM) return undefined;
  return `A value of ${column.name} is in more than ${SPARSE_KEYS_PER_TERM} partitions of one SSTable. Cassandra would fail to write the SPARSE index ${name} for that file, and silently miss its rows. Here they are found; use PREFIX mode for such a column.`;
}

export function* openSasi(definition: IndexDefinition, table: Table, context: OpenContext): Task<Index> {
  const { name } = definition;
  const target = checkTarget(targetOf(table, definition));
  const settings = yield* readSettings(new OptionReader(definition.options, context.warn), target, context.strict);
  const { mode, isLiteral, analyzer, memoryBytes } = settings;
  const { type } = target.column;
  const compare = isLiteral || isText(type) ? compareBytes : comparatorFor(type);
  const stages = stageNames(analyzer);

  // To SASI an empty value is no value.
  const terms = (value: Bytes): Bytes[] => (value === '' ? [] : termsOf(analyzer, value));
  const toBound = (value: Bytes): Bytes => terms(value)[0] ?? value;
  /** The sought text is analyzed too, and each of its words must match. */
  const queriesOf = (predicate: Predicate): TermQuery[] =>
    isRangeOperator(predicate.operator)
      ? [rangeOf([predicate], toBound)]
      : termsOf(analyzer, predicate.values[0]).map((term) => queryFor(predicate.operator, term));

  return {
    ...termStorage({
      name,
      table,
      target,
      termType: type,
      perRow: false,
      layout: {
        compare,
        suffixes: mode === 'CONTAINS' && isLiteral ? (isText(type) ? 'characters' : 'bytes') : undefined,
        mergedBlocks: mode === 'SPARSE',
        memoryBytes,
      },
      settings: [definition.options, stages],
      terms,
    }),
    family: 'sasi',
    description: `SASI, ${mode} mode`,
    group: `index ${name}`,
    team: 'sasi',
    servesManyContains: false,
    serves: (column, operator) => column.name === target.column.name && servesOperator(settings, operator),
    // Cassandra lets SASI claim the lowest estimate there is, so that it wins over any other kind.
    estimateRows: () => -Infinity,
    analyze: isText(type) ? (text) => explain(analyzer, text) : undefined,

    adjustRange(range, warn) {
      const token = tokenOf(range.from);
      if (range.from !== afterToken(token)) return range;
      warn(
        'With a SASI index, Cassandra reads token(...) > x as token(...) >= x, so a partition at x is returned too.',
      );
      return { from: beforeToken(token), to: range.to };
    },

    lookups(predicates) {
      if (isRangeOperator(predicates[0].operator)) return [{ anyOf: [rangeOf(predicates, toBound)], predicates }];
      return predicates.flatMap((predicate) =>
        queriesOf(predicate).map((query): Lookup => ({ anyOf: [query], predicates: [predicate] })),
      );
    },

    matcher(predicate, warn) {
      const { operator, values } = predicate;
      const queries = queriesOf(predicate);
      if (queries.length === 0) {
        warn(
          `The analyzer of ${name} leaves no word of '${toText(values[0])}', so that restriction finds no rows by itself, and rules none out.`,
        );
      } else if (operator.startsWith('LIKE') && values[0].includes('%')) {
        warn(
          'In LIKE, % is a wildcard only at the start or the end of the pattern. Elsewhere it is a plain character.',
        );
      }
      if (stages.length === 0) return (value) => value !== '' && termMatches(queries[0], value, compare);
      return (value) => {
        const held = terms(value);
        return queries.every((query) => held.some((term) => termMatches(query, term, compare)));
      };
    },

    validateWrite:
      fixedLength(type) === undefined
        ? warnOfLongTerms(name, valueReader(table, target), terms, LONGEST_TERM)
        : undefined,

    caution: mode === 'SPARSE' ? (part) => sparseCaution(name, target, part) : undefined,
  };
}
