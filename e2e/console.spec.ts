import { expect, KEYSPACE, test } from './support';

const TABLE = `${KEYSPACE}CREATE TABLE t (k int, c int, colour text, PRIMARY KEY (k, c));\n`;
const ONE_ROW = `${TABLE}INSERT INTO t (k, c, colour) VALUES (1, 2, 'red');\n`;

test.describe('with Monaco', () => {
  test.use({ monaco: true });

  test('an error is underlined at its place, changes nothing, and has a quick fix', async ({ app, page }) => {
    await app.open(ONE_ROW);
    await page.locator('.monaco-editor').waitFor();
    await app.attempt(`UPDATE t SET color = 'blue' WHERE k = 1 AND c = 2;\nSELECT colour FROM t;`);
    expect(await app.rows()).toEqual([['red']]);

    const underline = await page.locator('.squiggly-error').boundingBox();
    const line = await page.locator('.view-line > span', { hasText: 'UPDATE' }).boundingBox();
    const character = line!.width / `UPDATE t SET color = 'blue' WHERE k = 1 AND c = 2;`.length;
    expect(Math.round((underline!.x - line!.x) / character)).toBe('UPDATE t SET '.length);
    expect(Math.round(underline!.width / character)).toBe('color'.length);

    await app.button('1 failed').click();
    await app.button('Go to line 1').click();
    await page.keyboard.press('F8');
    await expect(page.locator('.marker-widget')).toContainText('no column color');
    await page.keyboard.press('ControlOrMeta+.');
    await expect(page.locator('.action-widget').first()).toContainText('colour');
    const title = page.locator('.action-widget .action .title');
    expect(await title.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);
    await page.keyboard.press('Enter');
    await expect(page.locator('.squiggly-error, .marker-widget')).toHaveCount(0);
    await page.keyboard.press('ControlOrMeta+Shift+Enter');
    await expect.poll(() => app.rows()).toEqual([['blue']]);
  });

  test('completion and hover know the schema, and a relation lights up', async ({ app, page }) => {
    await app.open(ONE_ROW);
    await page.locator('.monaco-editor').waitFor();
    await app.type('SELECT c FROM t WHERE ');
    await page.keyboard.type('col');
    await expect(page.locator('.suggest-widget .focused')).toContainText('colour');
    await page.keyboard.press('Tab');
    await page.keyboard.type(` = 'red' ALLOW FILTERING;`);
    await page.keyboard.press('ControlOrMeta+Enter');
    await expect.poll(() => app.rows()).toEqual([['2']]);

    const relation = await page.locator('.monaco-editor .relation').boundingBox();
    await page.mouse.move(relation!.x + 12, relation!.y + 10, { steps: 3 });
    await expect(app.result.locator('.relation.lit')).toHaveText(`colour = 'red'`);
    await expect(page.locator('.monaco-hover:visible')).toContainText('text');
    await page.mouse.move(0, 0);
    await app.expectAccessible('.console');
  });
});

test('in the text area, Run takes the statement under the cursor, and an error offers its fix', async ({
  app,
  page,
}) => {
  await app.open(ONE_ROW);
  await app.type('SELECT k FROM t;\nSELECT color FROM t;');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(app.result.getByRole('alert')).toContainText('color');
  await expect(app.result.locator('mark')).toHaveText('color');
  await app.expectAccessible('.results');
  await app.result.getByRole('button', { name: /colour/ }).click();
  await expect(app.editor).toHaveValue('SELECT k FROM t;\nSELECT colour FROM t;');

  await page.keyboard.press('ControlOrMeta+Home');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect.poll(() => app.rows()).toEqual([['1']]);

  await app.button('History').click();
  await app.button('Run again').last().click();
  await expect(app.result.getByRole('alert')).toContainText('color');
});

test('Cancel stops a long statement, and leaves the data whole', async ({ app, page }) => {
  await app.open(ONE_ROW);
  await app.start(`CREATE TABLE big (k int PRIMARY KEY, v text);\nGENERATE 1000000 ROWS INTO big;\nTRUNCATE t;`);
  await expect(page.getByRole('progressbar')).toHaveAttribute('value', /\d/);
  await app.button('Cancel').click();
  await app.idle();
  await expect(page.getByTestId('summary')).toContainText('Cancelled');
  await app.run('SELECT colour FROM t;');
  expect(await app.rows()).toEqual([['red']]);
});

test('of a script of 10,000 statements the page lists the last ones, and the failure', async ({ app, page }) => {
  await app.open(TABLE);
  const inserts = Array.from({ length: 10_000 }, (_, c) => `INSERT INTO t (k, c) VALUES (1, ${c === 77 ? "'x'" : c});`);
  await app.attempt(`${inserts.join(' ')}\nSELECT count(*) FROM t WHERE k = 1;`);
  expect(await app.rows()).toEqual([['9999']]);
  await expect(page.getByTestId('summary')).toContainText('10,001 statements');
  await expect(app.results.getByRole('option')).toHaveCount(3 + 1 + 100);
  await app.button('1 failed').click();
  await expect(app.result.locator('mark')).toHaveText(`'x'`);
});

test('when the worker dies the page says so, restarts it, and keeps the text and the data', async ({ app, page }) => {
  await app.visit();
  await app.run(ONE_ROW);
  await app.type('SELECT colour FROM ks.t;');
  await page.workers()[0].evaluate(() => void setTimeout(close));
  await expect(page.getByRole('alert')).toContainText('The engine stopped unexpectedly');
  await app.idle();
  await app.button('Run').click();
  await expect.poll(() => app.rows()).toEqual([['red']]);
});

test('a worker that does not answer Cancel can be restarted', async ({ app, page }) => {
  await app.open(`${ONE_ROW}SELECT colour FROM t;`);
  await page.workers()[0].evaluate(
    () =>
      void addEventListener('message', () => {
        for (;;);
      }),
  );
  await app.start('SELECT k FROM t;');
  await app.button('Cancel').click();
  await app.button('Restart the engine').click();
  await expect(page.getByRole('alert')).toContainText('back where it began');
  await app.idle();
  expect(await app.rows()).toEqual([['red']]);
  await expect(app.editor).toHaveValue('SELECT k FROM t;');
});

test('a dropped script lands in the editor unrun, and SOURCE finds it', async ({ app, page }) => {
  await app.open(TABLE);
  const script = 'INSERT INTO t (k, c) VALUES (7, 8);';
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([`\ufeff${text}\r\n`], 'rows.cql'));
    return transfer;
  }, script);
  await app.results.dispatchEvent('drop', { dataTransfer });
  await expect(app.editor).toHaveValue(`${TABLE}\n${script}\n`);
  await app.run('SELECT k FROM t;');
  expect(await app.rows()).toEqual([]);
  await app.run(`SOURCE 'rows.cql'\nSELECT k FROM t;`);
  expect(await app.rows()).toEqual([['7']]);
});

test('Run says so when there is no statement, and HELP fits its pane', async ({ app, page }) => {
  await app.open(TABLE);
  for (const [text, button] of [
    ['', 'Run'],
    ['-- only a comment', 'Run all'],
  ]) {
    await app.type(text);
    await expect(page.getByRole('alert')).toHaveCount(0);
    await app.button(button).click();
    await expect(page.getByRole('alert')).toContainText('no statement to run');
  }
  const overflow = () => page.getByRole('group', { name: 'Output' }).evaluate((it) => it.scrollWidth - it.clientWidth);
  for (const command of ['HELP', 'HELP create', 'nodetool help']) {
    await app.run(command);
    expect(await overflow()).toBe(0);
  }
  await page.setViewportSize({ width: 390, height: 844 });
  await app.run('nodetool status');
  expect(await overflow()).toBeGreaterThan(0);
});
