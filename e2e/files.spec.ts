import { readFileSync } from 'node:fs';
import { expect, KEYSPACE, type Playground, test } from './support';

const TABLE = `${KEYSPACE}CREATE TABLE t (k int PRIMARY KEY, v text);`;
const ORDERS =
  'Orders\r\nCustomer;Placed;Total\r\nZoë;01/02/2024;1.234,50\r\nZoë;03/02/2024;2,5\r\nBo;03/02/2024;7\r\n';

async function drop(app: Playground, name: string, content: string, target = app.results) {
  const dataTransfer = await app.page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.content], file.name));
      return transfer;
    },
    { name, content },
  );
  await target.dispatchEvent('drop', { dataTransfer });
}

async function downloaded(app: Playground, button: string | RegExp) {
  const [download] = await Promise.all([app.page.waitForEvent('download'), app.button(button).click()]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') };
}

async function importRows(app: Playground) {
  await app.button('Import rows').click();
  await expect(app.page.locator('dialog')).toHaveCount(0);
  await app.idle();
}

test('a spreadsheet’s CSV becomes a table, after its questions are answered, and a link carries the rows', async ({
  app,
  page,
}) => {
  await app.open(KEYSPACE);
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), app.button('Import').click()]);
  await chooser.setFiles({ name: 'My orders.csv', mimeType: 'text/csv', buffer: Buffer.from(ORDERS, 'latin1') });
  const dialog = page.getByRole('dialog', { name: 'Import My orders.csv' });
  await expect(app.button('Import rows')).toBeDisabled();
  await app.button('Zoë windows-1252').click();
  await expect(dialog.getByRole('alert')).toContainText("'01/02/2024' in line 3, column placed");
  await app.expectAccessible('dialog');
  await app.button('1 February 2024').click();

  await expect(dialog).toContainText('Choose a partition key');
  await expect(dialog.getByLabel('Type of total')).toHaveValue('decimal');
  await dialog.getByLabel('Role of customer').selectOption('Partition key');
  await expect(dialog).toContainText('1 would overwrite an earlier one');
  await app.expectAccessible('dialog');
  await dialog.getByLabel('Role of placed').selectOption('Clustering');
  await expect(dialog).not.toContainText('overwrite');
  await importRows(app);

  await expect(app.editor).toHaveValue(/PRIMARY KEY \(customer, placed\)/);
  await expect(app.grid).toBeVisible();
  const rows = await app.rows();
  expect(rows.toSorted()).toEqual([
    ['Bo', '2024-02-03', '7'],
    ['Zoë', '2024-02-01', '1234.50'],
    ['Zoë', '2024-02-03', '2.5'],
  ]);
  await app.button('Share').click();
  await app.visit(await page.getByRole('textbox', { name: 'Link' }).inputValue());
  expect(await app.rows()).toEqual(rows);
});

test('JSON Lines dropped on the Storage panel go into the table of their name, and bad rows are reported', async ({
  app,
}) => {
  await app.open(`${TABLE}\nINSERT INTO t (k) VALUES (9);`, 'storage');
  await drop(app, 't.jsonl', '{"k": 1, "v": "a"}\n{"k": "<b>x</b>"}\n', app.panel.getByTestId('storage'));
  await expect(app.page.locator('dialog')).toContainText('Of the 2 rows, 1 would be left out.');
  await importRows(app);
  await expect(app.result.getByRole('alert')).toContainText('1 row could not be imported. 1 row imported');
  await expect(app.result.getByRole('row').last()).toContainText("2'<b>x</b>' does not fit k (int)");
  await app.expectAccessible('[data-testid=result]');
  expect((await downloaded(app, /^Download the bad rows/)).text).toBe('{"k": "<b>x</b>"}\n');
});

test('a typed COPY asks with buttons that edit it', async ({ app }) => {
  await app.open(`${KEYSPACE}CREATE TABLE d (day date PRIMARY KEY);`);
  await app.attempt('COPY d FROM STDIN;\n01/02/2024\n\\.');
  await app.button('2 January 2024').click();
  await expect(app.editor).toHaveValue(/^COPY d FROM STDIN WITH DATEORDER = 'MDY';/);
});

test('a long import shows progress, can be cancelled, and leaves Share offering a file', async ({ app, page }) => {
  await app.open(TABLE);
  await drop(app, 't.csv', Array.from({ length: 600_000 }, (_, k) => `${k},row ${k}\n`).join(''));
  await app.button('Import rows').click();
  await expect(page.getByText(/^Importing lines: [\d,]{6,} of 600,001$/)).toBeVisible();
  await app.button('Cancel').click();
  await app.idle();
  const [, count] = /(\d+) rows imported/.exec(await app.result.getByText('rows imported').innerText())!;
  await app.run('SELECT count(*) FROM t;');
  expect(await app.rows()).toEqual([[count]]);
  expect(Number(count)).toBeLessThan(600_000);
  await app.button('Share').click();
  await expect(app.button('Download a file')).toBeVisible();
});

test('Export saves a CSV with no formula in it, and a script that builds the database again', async ({ app }) => {
  await app.open(`${TABLE}\nINSERT INTO t (k, v) VALUES (-1, '=1+1') USING TIMESTAMP 5;`);
  await app.button('Export').click();
  await expect(app.button('CSV')).toBeVisible();
  await app.expectAccessible('.popover:popover-open');
  expect(await downloaded(app, 'CSV')).toEqual({ name: 't.csv', text: "k,v\r\n-1,'=1+1\r\n" });
  await app.button('Export').click();
  const { name, text } = await downloaded(app, 'Download a .cql script');

  await app.open('PAGING 10');
  await drop(app, name, text);
  await expect(app.editor).toHaveValue(/INSERT INTO ks.t/);
  await app.run(`${await app.editor.inputValue()}\nSELECT k, v, writetime(v) FROM ks.t;`);
  expect(await app.rows()).toEqual([['-1', '=1+1', '5']]);
});

test('one click mends a script pasted from the web', async ({ app }) => {
  await app.open(TABLE);
  await app.type(
    'cqlsh:ks> INSERT INTO t (k, v)\n   ... VALUES (1,\u00a0‘a’);\ncqlsh:ks> SELECT * FROM t WHERE k = 1;',
  );
  await expect(
    app.page.getByText('This script has cqlsh prompts, invisible characters, and curly quotes.'),
  ).toBeVisible();
  await app.expectAccessible('.console');
  await app.button('Mend the script').click();
  await expect(app.button('Mend the script')).toHaveCount(0);
  await app.run(await app.editor.inputValue());
  expect(await app.rows()).toEqual([['1', 'a']]);
});
