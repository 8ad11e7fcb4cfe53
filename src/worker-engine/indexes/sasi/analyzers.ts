/** SASI's analyzers, made from their options. */
import { configurationError } from '../../../cql/errors';
import { closestName } from '../../../cql/suggest';
import { typeName } from '../../../cql/types/names';
import { type Task, wait } from '../../host/task';
import type { Column } from '../../schema/model';
import { type Analyzer, COMPOSE, type Filter, LOWER_CASE, UPPER_CASE } from '../analyzer';
import { isText } from '../term-storage';
import { type OptionReader, isBoolean } from './option-reader';
import { splitWords } from './tokenizer';

const PACKAGE = 'org.apache.cassandra.index.sasi.analyzer.';
const CLASSES = ['StandardAnalyzer', 'NonTokenizingAnalyzer', 'DelimiterAnalyzer', 'NoOpAnalyzer'] as const;
const STOP_WORDS_OPTION = 'tokenization_skip_stop_words';

/** `é` may be one character or two. The standard and non-tokenizing analyzers end by making it one. */
const composing = (analyzer: Analyzer): Analyzer => ({
  ...analyzer,
  filters: [...analyzer.filters, { ...COMPOSE, isQuiet: true }],
});

/** In Cassandra a descending column has a type of its own, which SASI does not take for text. */
export const isPlainText = (column: Column): boolean => isText(column.type) && !column.descending;

function caseFilters(options: OptionReader, prefix: string): Filter[] {
  const [lower, upper] = [`${prefix}normalize_lowercase`, `${prefix}normalize_uppercase`];
  const filters = [options.flag(lower) ? [LOWER_CASE] : [], options.flag(upper) ? [UPPER_CASE] : []].flat();
  if (filters.length > 1) throw configurationError(`'${lower}' and '${upper}' cannot both be true.`);
  return filters;
}

function nonTokenizing(options: OptionReader): Analyzer {
  const caseSensitive = options.flag('case_sensitive');
  if (caseSensitive === undefined) return { filters: caseFilters(options, '') };
  if ((options.text('normalize_lowercase') ?? options.text('normalize_uppercase')) !== undefined) {
    throw configurationError("'case_sensitive' cannot be given with 'normalize_lowercase' or 'normalize_uppercase'.", {
      hint: "Keep one of them: 'case_sensitive': 'false' already puts terms in lower case.",
    });
  }
  return { filters: caseSensitive ? [] : [LOWER_CASE] };
}

function delimited(options: OptionReader): Analyzer {
  const delimiter = options.text('delimiter') ?? ',';
  if (delimiter.length !== 1)
    throw configurationError(`The delimiter must be one character, and '${delimiter}' is not.`);
  const split = (text: string): string[] => text.split(delimiter).filter((word) => word !== '');
  return { tokenizer: { name: `split at ${delimiter}`, split }, filters: [] };
}

function skipping(name: string, words: readonly string[]): Filter {
  const skipped = new Set(words);
  return { name, apply: (word) => (skipped.has(word) ? null : word) };
}

/** With no locale, Cassandra has no language to stem or skip in, and does neither. */
function languageFor(option: string, options: OptionReader): string | undefined {
  const locale = options.text('tokenization_locale');
  if (locale === undefined) {
    options.warn(
      `'${option}' does nothing in Cassandra 5.0, nor here, until a locale is given. Add 'tokenization_locale': 'en'.`,
    );
  }
  return locale?.slice(0, 2).toLowerCase();
}

function* stopWords(options: OptionReader, cases: readonly Filter[], strict: boolean): Task<Filter | undefined> {
  const text = options.text(STOP_WORDS_OPTION);
  if (text !== undefined && !isBoolean(text) && !strict) {
    options.warn(
      `Cassandra 5.0 takes only true or false for '${STOP_WORDS_OPTION}', and would skip no words. Here the listed words are skipped.`,
    );
    const listed = (text.match(/[^\s,]+/g) ?? []).map((word) => cases[0]?.apply(word) ?? word);
    return skipping('skip listed words', listed);
  }
  const language = options.flag(STOP_WORDS_OPTION) ? languageFor(STOP_WORDS_OPTION, options) : undefined;
  if (language === undefined) return undefined;
  const { STOP_WORDS } = yield* wait(import('./stop-words'));
  const words = STOP_WORDS.get(language);
  if (!words) options.warn(`No words are skipped: SASI has stop words only for ${[...STOP_WORDS.keys()].join(', ')}.`);
  else if (cases[0] === UPPER_CASE)
    options.warn('Stop words are listed in lower case, so none is skipped once terms are in upper case.');
  return words && skipping(`skip stop words (${language})`, words);
}

function* stems(options: OptionReader): Task<Filter | undefined> {
  const option = 'tokenization_enable_stemming';
  const language = options.flag(option) ? languageFor(option, options) : undefined;
  if (language === undefined) return undefined;
  const { STEMMED_LANGUAGES, stemming } = yield* wait(import('./stemmers'));
  const filter = stemming(language);
  if (!filter) options.warn(`No words are stemmed: SASI has stemmers only for ${STEMMED_LANGUAGES.join(', ')}.`);
  return filter;
}

function* standard(options: OptionReader, strict: boolean): Task<Analyzer> {
  options.text('tokenization_locale');
  const cases = caseFilters(options, 'tokenization_');
  const filters = [...cases, yield* stopWords(options, cases, strict), yield* stems(options)];
  return {
    tokenizer: { name: 'split into words', split: splitWords },
    filters: filters.filter((filter) => filter !== undefined),
  };
}

function analyzerClass(className: string, column: Column): (typeof CLASSES)[number] {
  const known = CLASSES.find((name) => PACKAGE + name === className);
  if (!known) {
    const closest = closestName(className.slice(className.lastIndexOf('.') + 1), CLASSES);
    throw configurationError(`There is no analyzer class named '${className}'.`, {
      hint: closest
        ? `Did you mean '${PACKAGE}${closest}'?`
        : `The classes, each after ${PACKAGE}, are ${CLASSES.join(', ')}.`,
    });
  }
  if (known !== 'NoOpAnalyzer' && !isPlainText(column)) {
    throw configurationError(
      `The ${known} works on text, and ${column.name} is ${column.descending ? 'a descending column ' : ''}of type ${typeName(column.type)}.`,
    );
  }
  return known;
}

/** Undefined when the index is not analyzed. */
export function* readAnalyzer(options: OptionReader, column: Column, strict: boolean): Task<Analyzer | undefined> {
  const className = options.text('analyzer_class');
  const named = className === undefined ? undefined : analyzerClass(className, column);
  if (!(options.flag('analyzed') ?? named !== undefined)) {
    if (named) options.warn("The option 'analyzer_class' has no effect, since 'analyzed' is false.");
    return undefined;
  }
  switch (named ?? (isPlainText(column) ? 'StandardAnalyzer' : 'NoOpAnalyzer')) {
    case 'StandardAnalyzer':
      return composing(yield* standard(options, strict));
    case 'NonTokenizingAnalyzer':
      return composing(nonTokenizing(options));
    case 'DelimiterAnalyzer':
      return delimited(options);
    case 'NoOpAnalyzer':
      return { filters: [] };
  }
}
