import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { listen } from '../src/cli/listen';
import { expect, KEYSPACE, type Playground, scriptLink, test } from './support';

const TEMPLATE = readFileSync(new URL('../src/ui/lessons/template.md', import.meta.url), 'utf8');
const SCRIPT = `${KEYSPACE}CREATE TABLE t (k int PRIMARY KEY, v text);
INSERT INTO t (k, v) VALUES (1, 'a|b');
-- Read it back.
-- panel: slices
SELECT * FROM t WHERE k = 1;`;

const lessonOf = (app: Playground) => app.page.getByRole('region', { name: 'Lesson', exact: true });

async function press(app: Playground, name: string) {
  await app.button(name).click();
  await app.idle();
}

test('a learner predicts, runs, comes back later, and solves the task', async ({ app, page }) => {
  const lesson = lessonOf(app);
  await app.visit();
  await app.button('Lessons').click();
  await expect(page.getByRole('link', { name: /Keys and token order/ })).toBeVisible();
  await app.expectAccessible('.lesson-menu');
  await page.getByRole('link', { name: /Keys and token order/ }).click();
  await lesson.getByRole('radio', { name: /as they were written/ }).check();
  await press(app, 'Run and see');
  await expect(lesson).toContainText('Not quite.');
  await expect(page.getByRole('tab', { name: 'Slices' })).toHaveAttribute('aria-selected', 'true');
  expect(await app.rows()).toEqual([['1'], ['2'], ['3']]);
  await app.expectAccessible('.lesson');

  await press(app, 'Next step');
  await app.run("DELETE FROM plays WHERE listener = 'bob';");
  await press(app, 'Run and see');
  await expect(lesson).toContainText('did not answer as the lesson expects');
  await page.reload();
  await expect(lesson).toContainText('Step 2 of 5');
  await press(app, 'Run all');
  await expect(lesson).toContainText('It looks shuffled');
  for (let step = 2; step < 5; step++) await press(app, 'Next step');
  await press(app, 'Check');
  await expect(lesson).toContainText('Not yet.');
  await lesson.getByText('A solution').click();
  await app.button('Put it in the editor').click();
  await press(app, 'Run all');
  await press(app, 'Check');
  await expect(lesson).toContainText('Solved.');
  await press(app, 'Leave the lesson');
  await expect(app.grid).toContainText('headphones');
  await app.button('Lessons').click();
  await expect(page.getByText('You have finished 1 of')).toBeVisible();
});

test("a lesson's TypeScript waits for the reader's press", async ({ app }) => {
  await app.visit('./#lesson=statements');
  await press(app, 'Next step');
  await press(app, 'Back');
  await expect(app.page.getByRole('textbox', { name: 'TypeScript editor' })).toHaveValue(/session\.prepare/);
  await expect(app.result).toContainText('nodetool flush');
  await lessonOf(app)
    .getByRole('radio', { name: /The whole text/ })
    .check();
  await app.button('Run and see').click();
  await expect(lessonOf(app)).toContainText('Right.');
  await expect(lessonOf(app)).not.toContainText('did not answer');
  await expect(app.grid).toContainText('DROP TABLE');
});

test('a teacher opens a file, tests it, and has a link to it', async ({ app, page }) => {
  const choose = async (markdown: string) => {
    const chooser = page.waitForEvent('filechooser');
    await app.button('Open a lesson file').click();
    await (await chooser).setFiles({ name: 'a.md', mimeType: 'text/markdown', buffer: Buffer.from(markdown) });
  };
  await app.open(KEYSPACE);
  await app.button('Lessons').click();
  await choose(TEMPLATE.replace('[x]', '[ ]'));
  await expect(page.getByRole('alert')).toContainText('Line 18');
  await choose(TEMPLATE);
  await app.button('Share this lesson').click();
  await app.button('Test the lesson').click();
  await expect(lessonOf(app)).toContainText('all that the lesson expects came true');
  await app.visit(page.url().slice(0, -9));
  await expect(page.getByRole('alert')).toContainText('cut off');
});

test('a script is copied as Markdown, its panel is saved, and it is presented', async ({ app, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.open(SCRIPT);
  await expect(app.lead).toBeVisible();
  const saved = async (format: string) => {
    const download = page.waitForEvent('download');
    await app.button('Save the picture').click();
    await app.button(`Save as ${format}`).click();
    return readFileSync(await (await download).path());
  };
  const svg = (await saved('SVG')).toString();
  expect(svg).toContain('>memtable<');
  expect(svg).not.toMatch(/var\(|foreignObject|class=/);
  expect((await saved('PNG')).readUInt32BE(16)).toBe(2 * Number(/width="(\d+)"/.exec(svg)![1]));

  await app.button('Share').click();
  await app.button('Copy as Markdown').click();
  const markdown = await page.evaluate(() => navigator.clipboard.readText());
  expect(markdown).toContain(
    `\`\`\`cql\n${SCRIPT}\n\`\`\`\n\n| k | v |\n| ---: | --- |\n| 1 | a\\|b |\n\n(1 row)\n\n[Run`,
  );

  await app.button('Present').click();
  await expect(page.getByText('1 of 5')).toBeVisible();
  for (let beat = 0; beat < 9; beat++) {
    await app.idle();
    await page.keyboard.press('ArrowRight');
  }
  await expect(app.grid).toContainText('a|b');
  await expect(page.getByRole('tab', { name: 'Slices' })).toHaveAttribute('aria-selected', 'true');
  await app.expectAccessible('.page');
  await page.keyboard.press('ArrowLeft');
  await expect(app.result).toContainText('INSERT');
  await page.keyboard.press('Escape');
  await expect(app.editor).toHaveValue(SCRIPT);
});

test('a task judges what the learner ran, not only the rows that are left', async ({ app }) => {
  await app.visit('./#lesson=ttl');
  for (let step = 1; step < 4; step++) await press(app, 'Next step');
  await app.run('DELETE FROM sessions WHERE id = 1;');
  await press(app, 'Check');
  await expect(lessonOf(app)).toContainText('it did not expire');
  await app.run("update sessions using ttl 60 set page = '/' where id = 1;");
  await app.run('clock advance 2m;');
  await press(app, 'Check');
  await expect(lessonOf(app)).toContainText('Solved.');
});

test('a presented slide is shown whole, and its error offers no edits that cannot be made', async ({ app, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  const columns = [...'abcdefg'].map((name) => `  ${name},\n`).join('');
  await app.visit(`./?present${scriptLink(`${KEYSPACE}SELECT\n${columns}  h FROM system.locl;`).slice(2)}`);
  await expect(app.lead).toHaveText('This panel follows a read or a write through storage.');
  for (const name of ['Run', 'Next', 'Run', 'Next', 'Run']) await press(app, name);
  await expect(app.result.getByRole('alert')).toContainText('locl');
  await expect(page.locator('.slide pre')).toBeInViewport({ ratio: 1 });
  await expect(app.result.getByRole('button')).toHaveCount(0);
  await page.keyboard.press('Escape');
  await expect(app.button(/^Go to line/)).toBeVisible();
});

for (const sandbox of ['', 'sandbox="allow-scripts allow-popups allow-popups-to-escape-sandbox"']) {
  test(`an embed runs in another site's frame ${sandbox}`, async ({ app, page, baseURL }) => {
    const source = new URL(`?embed${scriptLink(SCRIPT).slice(2)}`, baseURL);
    const host = createServer((_request, response) =>
      response.setHeader('Content-Type', 'text/html').end(`<iframe ${sandbox} src="${source}" width=900 height=520>`),
    );
    try {
      await page.goto(`http://127.0.0.1:${await listen(host, 0)}/`);
      const frame = page.frameLocator('iframe');
      await expect(frame.getByRole('grid')).toContainText('a|b');
      const link = frame.getByRole('link', { name: 'Open in full' });
      await expect(link).toHaveAttribute('href', /\/#v1=/);
      await app.visit((await link.getAttribute('href'))!);
      expect(await app.rows()).toEqual([['1', 'a|b']]);
    } finally {
      host.close();
    }
  });
}
