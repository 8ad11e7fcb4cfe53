import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CATALOG } from '../../../src/ui/lessons/catalog';
import { parseLesson } from '../../../src/ui/lessons/format/parse';
import { verifyLesson } from '../../../src/ui/lessons/format/verify';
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
