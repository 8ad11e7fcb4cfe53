/** Plausible text, chosen by a column's name. Each vocabulary is a few lists, and a text takes one word from each. */
export interface Vocabulary {
  readonly lists: readonly (readonly string[])[];
  /** `suffix` is empty until every combination has been used, and then a number. */
  write(words: readonly string[], suffix: string): string;
}

const list = (text: string): string[] => text.split(/,\s+/);

const FIRST_NAMES = list(`Ada, Amir, Bea, Carlos, Chen, Dara, Elena, Emeka, Farah, Greta, Hana, Ivan, Jonas, Kai, Lena,
  Malik, Mei, Nadia, Omar, Priya, Rosa, Sami, Tomas, Uma, Vera, Wei, Yara, Zoe, Noah`);
const LAST_NAMES = list(`Adams, Baker, Costa, Dubois, Evans, Fischer, Garcia, Haddad, Ito, Jensen, Khan, Lopez, Meyer,
  Novak, Okafor, Park, Quinn, Rossi, Silva, Tanaka, Usman, Varga, Weber, Xu, Young, Zhang, Moreau, Patel, Kowalski, Nilsen, Kim`);
const CITIES = list(`Lisbon, Oslo, Nairobi, Osaka, Lima, Toronto, Mumbai, Berlin, Cairo, Sydney, Seoul, Austin, Lagos,
  Madrid, Hanoi, Bogota, Dublin, Prague, Accra, Auckland`);
const COUNTRIES =
  list(`Brazil, Canada, Egypt, France, Germany, India, Japan, Kenya, Mexico, Norway, Peru, Poland, Spain,
  Vietnam`);
const ADJECTIVES = list(`quiet, bright, early, hidden, golden, broken, gentle, rapid, distant, frozen, little, patient,
  curious, ancient, steady, hollow, vivid`);
const NOUNS = list(`river, engine, garden, signal, harbor, lantern, forest, market, bridge, window, compass, meadow,
  station, island, letter, mountain, orchard, castle, tunnel`);
const VERBS = list(
  'follows, crossed, is watching, reached, shelters, passed, is nearing, circled, finds, guards, joined',
);

const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1);

function phrase(
  lists: Vocabulary['lists'],
  join: (words: readonly string[]) => string = (words) => words.join(' '),
): Vocabulary {
  return { lists, write: (words, suffix) => (suffix ? `${join(words)} ${suffix}` : join(words)) };
}

const oneOf = (text: string): Vocabulary => phrase([list(text)]);
const handle = ([first, last]: readonly string[], suffix: string): string => `${first}.${last}${suffix}`.toLowerCase();
const PEOPLE = [FIRST_NAMES, LAST_NAMES];
const THINGS = [ADJECTIVES, NOUNS];

/** The first pattern that matches the name, written as words with `_` between them, decides. */
const BY_NAME: readonly (readonly [RegExp, Vocabulary])[] = [
  [/e_?mail/, { lists: PEOPLE, write: (words, suffix) => `${handle(words, suffix)}@example.com` }],
  [/(first|given)_?name|^first$/, phrase([FIRST_NAMES])],
  [/(last|sur|family)_?name|^last$/, phrase([LAST_NAMES])],
  [/user_?name|login|handle|nick|^user$/, { lists: PEOPLE, write: handle }],
  [/^(full_?)?name$|(author|customer|owner|artist|person|player|employee|sender|user)s?(_?name)?$/, phrase(PEOPLE)],
  [/(^|_)(city|town|location|place)/, phrase([CITIES])],
  [/country|nation(ality)?$/, phrase([COUNTRIES])],
  [/street|address/, phrase([list('4, 12, 27, 58, 103'), NOUNS.map(capitalized), list('Road, Street, Lane')])],
  [/url|link|website/, { lists: THINGS, write: (words, suffix) => `https://example.com/${words.join('-')}${suffix}` }],
  [/status|state$/, oneOf('new, active, pending, shipped, closed')],
  [/level|severity/, oneOf('INFO, WARN, ERROR, DEBUG')],
  [/currency/, oneOf('EUR, USD, JPY, GBP, INR')],
  [/colou?r/, oneOf('red, green, blue, black, white, yellow')],
  [/region|zone/, oneOf('north, south, east, west, central')],
  [
    /category|genre|kind|type$|topic|(^|_)tags?$|label/,
    oneOf('music, travel, science, food, sport, books, games, film'),
  ],
  [/title|subject|product|album|song|headline/, phrase(THINGS, (words) => words.map(capitalized).join(' '))],
  [
    /note|comment|desc|message|msg|body|text|content|summary|review|bio/,
    phrase([ADJECTIVES, NOUNS, VERBS, NOUNS.slice(1)], ([a, b, c, d]) => `The ${a} ${b} ${c} the ${d}`),
  ],
];

export const vocabularyFor = (name: string): Vocabulary | undefined =>
  /(^|_)id$/.test(name) ? undefined : BY_NAME.find(([pattern]) => pattern.test(name))?.[1];

export const combinationsOf = ({ lists }: Vocabulary): number => lists.reduce((size, { length }) => size * length, 1);

/** A prime above the length of every list, so stepping by it visits each combination once. */
const STRIDE = 7919;

/** Different for every `n`. */
export function textAt(vocabulary: Vocabulary, n: number): string {
  const size = combinationsOf(vocabulary);
  let rest = ((n % size) * STRIDE) % size;
  const words = vocabulary.lists.map((choices) => {
    const word = choices[rest % choices.length];
    rest = Math.floor(rest / choices.length);
    return word;
  });
  return vocabulary.write(words, n < size ? '' : String(Math.floor(n / size) + 1));
}
