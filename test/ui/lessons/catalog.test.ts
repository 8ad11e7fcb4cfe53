import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CATALOG } from '../../../src/ui/lessons/catalog';
import { scriptThrough } from '../../../src/ui/lessons/format/lesson';
import { parseLesson } from '../../../src/ui/lessons/format/parse';
import { checkTask, verifyLesson } from '../../../src/ui/lessons/format/verify';
import { openRunner } from './support';

const PANELS = readdirSync('src/ui/panels');
/** Three minutes of reading, which leaves two for the pictures and the task. */
const MOST_WORDS = 560;

describe.each([...CATALOG])('%s', (_id, markdown) => {
  const lesson = parseLesson(markdown);

  test('does what it says', async () => {
    expect(await verifyLesson(lesson, await openRunner())).toEqual([]);
  });

  test('is short, asks for predictions, backs each step with a claim and a panel, and ends in a task', () => {
    const steps = lesson.steps.slice(0, -1);
    for (const { title, script, choices } of steps) {
      expect(PANELS, title).toContain(script?.panel);
      const claims = choices.find((choice) => choice.isRight)?.claims ?? script?.expectations;
      expect(claims?.length, title).toBeGreaterThan(0);
    }
    expect(steps.filter((step) => step.choices.length > 0).length).toBeGreaterThanOrEqual(2);
    expect(lesson.steps.at(-1)?.task?.hint.length).toBeGreaterThan(0);
    expect(markdown.replace(/```.*?```|<!--.*?-->/gs, '').match(/\w\S*/g)?.length).toBeLessThan(MOST_WORDS);
  });
});

const SESSION = 'DELETE FROM sessions WHERE id = 1;';
const ADA = "DELETE FROM accounts WHERE name = 'ada';";

test.each<[string, string, (start: string) => string]>([
  ['ttl', 'it did not expire', () => SESSION],
  [
    'ttl',
    'A DELETE removed',
    () => `UPDATE sessions USING TTL 9 SET page = '' WHERE id = 1; ${SESSION} CLOCK ADVANCE 2m;`,
  ],
  ['resurrection', 'Ada is gone, but', () => ADA],
  ['resurrection', 'Ada is gone, but', (start) => `${start}\n${ADA}`],
  ['resurrection', 'Ada is gone, but', (start) => start.replace('RING START 3;', `RING START 3; ${ADA}`)],
])('%s is not passed by a DELETE (%#), and can still be solved after one', async (id, message, attempt) => {
  const { setup, steps } = parseLesson(CATALOG.get(id)!);
  const { script, task } = steps.at(-1)!;
  const run = await openRunner();
  for (const earlier of [setup, ...steps.slice(0, -1).map(scriptThrough)]) await run(earlier!);
  const work = await run({ ...script!, text: attempt(script!.text) });
  expect(await checkTask(task!, run, work)).toEqual([{ message: expect.stringContaining(message) }]);
  expect(await checkTask(task!, run, [...work, ...(await run(task!.solution))])).toEqual([]);
});
