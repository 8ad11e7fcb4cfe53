import { closestName } from '../../../cql/suggest';
import type { StringMap } from '../../schema/model';

const ANALYZER_OF_OPTION: ReadonlyMap<string, string> = new Map([
  ['tokenization_enable_stemming', 'StandardAnalyzer'],
  ['tokenization_skip_stop_words', 'StandardAnalyzer'],
  ['tokenization_locale', 'StandardAnalyzer'],
  ['tokenization_normalize_lowercase', 'StandardAnalyzer'],
  ['tokenization_normalize_uppercase', 'StandardAnalyzer'],
  ['case_sensitive', 'NonTokenizingAnalyzer'],
  ['normalize_lowercase', 'NonTokenizingAnalyzer'],
  ['normalize_uppercase', 'NonTokenizingAnalyzer'],
  ['delimiter', 'DelimiterAnalyzer'],
]);
const GENERAL_OPTIONS = ['mode', 'analyzed', 'analyzer_class', 'is_literal', 'max_compaction_flush_memory_in_mb'];

export const isBoolean = (text: string): boolean => /^(true|false)$/i.test(text);

/** SASI accepts any option, and says nothing of those it ignores. This notes which were read, in order to say so. */
export class OptionReader {
  readonly warn: (message: string) => void;
  private readonly options: ReadonlyMap<string, string>;
  private readonly read = new Set(['target', 'class_name']);

  constructor(options: StringMap, warn: (message: string) => void) {
    this.options = new Map(Object.entries(options));
    this.warn = warn;
  }

  text(name: string): string | undefined {
    this.read.add(name);
    return this.options.get(name);
  }

  flag(name: string): boolean | undefined {
    const text = this.text(name);
    if (text !== undefined && !isBoolean(text))
      this.warn(`SASI reads '${name}': '${text}' as false, like all but 'true'.`);
    return text === undefined ? undefined : text.toLowerCase() === 'true';
  }

  warnOfUnread(): void {
    for (const name of this.options.keys()) {
      if (this.read.has(name)) continue;
      const analyzer = ANALYZER_OF_OPTION.get(name);
      const meant =
        name === 'class' ? 'analyzer_class' : closestName(name, [...GENERAL_OPTIONS, ...ANALYZER_OF_OPTION.keys()]);
      const why = analyzer
        ? `It belongs to the ${analyzer}, which this index does not use; 'analyzer_class' chooses it.`
        : `SASI has no such option.${meant ? ` Did you mean '${meant}'?` : ''}`;
      this.warn(`The option '${name}' has no effect. ${why}`);
    }
  }
}
