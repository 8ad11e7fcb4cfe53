/** The lessons that come with Cassette. A file is named `NN-ID.md`: the number orders it, and links use the id. */
const FILES = import.meta.glob<string>('../../../lessons/*.md', { eager: true, query: '?raw', import: 'default' });

/** Each lesson's Markdown, by its id. */
export const CATALOG: ReadonlyMap<string, string> = new Map(
  Object.keys(FILES)
    .sort()
    .map((path) => [path.replace(/^.*\/\d+-|\.md$/g, ''), FILES[path]]),
);
