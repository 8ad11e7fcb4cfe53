/** `#lesson=ID` names a lesson that comes with Cassette. `#lesson1=DATA` holds a teacher's Markdown, deflated. */
import type { Visit } from '../app/workspace';
import { pack, unpack, unknownFormat } from '../sharing/link';
import { CATALOG } from './catalog';
import { parseLesson } from './format/parse';
import { progressIn } from './progress';
import { type Edition, progressKey, Walk } from './walk';

export const fragmentOfOwn = async (markdown: string): Promise<string> => `#lesson1=${await pack(markdown)}`;

async function editionIn(fragment: string): Promise<Edition> {
  const [, format, payload] = /^#(\w+)=(.*)$/s.exec(fragment) ?? [];
  if (format !== 'lesson' && format !== 'lesson1') throw unknownFormat(format);
  const id = format === 'lesson' ? payload : undefined;
  const markdown = id === undefined ? await unpack(payload) : CATALOG.get(id);
  if (markdown === undefined) throw new Error(`There is no lesson "${id}". Lessons, above, lists those there are.`);
  return { id, markdown, lesson: parseLesson(markdown) };
}

/** Builds the lesson's database in memory, up to `step`, or else to where the learner left it. */
export async function openLesson(fragment: string, step: number | undefined, visit: Visit): Promise<void> {
  const edition = await editionIn(fragment);
  await visit.connection.call((workbench) => workbench.open({ kind: 'scratch' }));
  const walk = new Walk(edition, visit.desk);
  await walk.begin(Math.min(step ?? progressIn(progressKey(edition)).step, edition.lesson.steps.length - 1));
  visit.walk.set(walk);
}
