/** This module is loaded only by an index that stems. */
import snowball from 'snowball-stemmers';
import type { Filter } from '../analyzer';

/** Cassandra lists Finnish under `fl`, so `fi` is not stemmed. */
// prettier-ignore
const ALGORITHMS: ReadonlyMap<string, string> = new Map(Object.entries({
  da: 'danish', de: 'german', en: 'english', es: 'spanish', fl: 'finnish', fr: 'french', hu: 'hungarian',
  it: 'italian', nl: 'dutch', no: 'norwegian', pt: 'portuguese', ro: 'romanian', ru: 'russian', sv: 'swedish',
  tr: 'turkish',
}));

export const STEMMED_LANGUAGES = [...ALGORITHMS.keys()];

const REMEMBERED_STEMS = 20_000;

export function stemming(language: string): Filter | undefined {
  const algorithm = ALGORITHMS.get(language);
  if (!algorithm) return undefined;
  const stemmer = snowball.newStemmer(algorithm);
  // A few thousand words make up most of any text, and stemming is the slowest stage by far.
  const stems = new Map<string, string>();
  return {
    name: `stem (${language})`,
    apply(word) {
      let stem = stems.get(word);
      if (stem === undefined) {
        if (stems.size === REMEMBERED_STEMS) stems.clear();
        // The library predates Snowball's rule that Russian ё is е.
        stems.set(word, (stem = stemmer.stem(language === 'ru' ? word.replaceAll('ё', 'е') : word)));
      }
      return stem;
    },
  };
}
