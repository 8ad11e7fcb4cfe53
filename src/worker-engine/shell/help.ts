import { invalid } from '../../cql/errors';
import { TOPICS } from '../../cql/script/topics';
import { closestName } from '../../cql/suggest';

/** With no topic, it lists them all. */
export function helpOn(word: string): string {
  if (word === '') {
    const width = Math.max(...[...TOPICS.keys()].map((name) => name.length));
    const lines = [...TOPICS].map(([name, { summary }]) => `${name.padEnd(width)}  ${summary}`);
    return `${lines.join('\n')}\n\nHELP and one of these words shows how it is written.`;
  }
  const topic = TOPICS.get(word);
  if (topic) return `${topic.summary}\n\n${topic.usage}`;
  const closest = closestName(word, TOPICS.keys());
  throw invalid(`There is no help on ${word}.`, {
    hint: closest ? `Did you mean ${closest}?` : 'HELP lists the topics.',
  });
}
