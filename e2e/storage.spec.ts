import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, KEYSPACE, test } from './support';

const TABLE = `${KEYSPACE}CREATE TABLE t (k text, c int, v int, PRIMARY KEY (k, c)) WITH compression = {'enabled': false};\n`;
const insert = (k, c) => `INSERT INTO t (k, c, v) VALUES ('${k}', ${c}, 258) USING TIMESTAMP 1000;\n`;

// Data.db, by the format: a partition is its key with a 2-byte length, a 12-byte deletion and an end byte. A row here is
// flags, a clustering header, an int, two sizes, a timestamp delta of one byte, cell flags and an int.
const partitionBytes = (key) => 2 + key.length + 12 + 1;
const ROW_BYTES = 1 + 1 + 4 + 2 + 1 + 1 + 4;

const mark = (app, name) => app.panel.getByRole('img', { name });
const file = (app, name) => app.panel.getByRole('button', { name: new RegExp(`^${name}:`) });

async function press(app, name) {
  await app.panel.getByRole('button', { name, exact: true }).click();
  await app.idle();
}

test('follows writes from the log and the memtable into a file, down to its bytes', async ({ app }) => {
  await app.open(TABLE + insert('ada', 1) + insert('ada', 2) + insert('ada', 2), 'storage');
  await expect(app.lead).toContainText('puts 3 writes into a new file');
  await expect(mark(app, /^Commit log: 3 writes/)).toBeVisible();
  await expect(mark(app, /^Memtable: 1 partition,/)).toBeVisible();

  await press(app, 'Flush');
  const bytes = partitionBytes('ada') + 2 * ROW_BYTES;
  await expect(app.lead).toHaveText(`The flush wrote 1 partition to nb-1 (${bytes} B).`);
  await expect(file(app, 'nb-1')).toContainText(`${bytes} B · 2 rows · ${bytes / 2} B a row`);
  await expect(mark(app, /^Commit log: 0 writes/)).toBeVisible();
  await expect(app.panel.getByRole('row', { name: "key 'ada'" })).toContainText('61 64 61');
  await expect(app.panel.getByRole('row', { name: 'v = 258' })).toContainText(['00 00 01 02', '00 00 01 02']);
  await app.expectAccessible();

  await press(app, 'sstabledump');
  const [dumped] = JSON.parse(await app.panel.locator('pre').innerText());
  expect(dumped.rows.map((row) => [row.clustering, row.cells[0].value])).toEqual([
    [[1], 258],
    [[2], 258],
  ]);
  await press(app, 'Components');
  await expect(app.panel.getByRole('listitem').filter({ hasText: /^Data\.db/ })).toContainText(`${bytes} B`);
  await app.expectAccessible();
});

test('counts a tombstone down, and compaction purges it only at the end', async ({ app }) => {
  const script = `${TABLE}${insert('ada', 1)}${insert('bob', 1)}nodetool flush\nDELETE FROM t WHERE k = 'bob';\nnodetool flush`;
  await app.open(`${script}\nCLOCK ADVANCE 90m;`, 'storage');
  await expect(mark(app, "partition 'bob' in nb-2: purgeable in 9 d 22 h")).toBeVisible();
  await press(app, 'Compact');
  await expect(app.lead).toContainText('merged 2 files');
  await expect(app.lead).toContainText('kept 1 tombstone whose grace period is not over');
  await app.expectAccessible();

  await app.panel.getByRole('checkbox', { name: 'Compact automatically' }).click();
  await expect(app.panel.getByRole('checkbox')).not.toBeChecked();
  await app.idle();
  await press(app, 'Advance the clock');
  await expect(mark(app, "partition 'bob' in nb-3: purgeable now")).toBeVisible();
  await press(app, 'Compact');
  await expect(app.lead).toContainText(`into nb-4 (${partitionBytes('ada') + ROW_BYTES} B). It purged 1 tombstone.`);
  await expect(mark(app, /purgeable/)).toHaveCount(0);
});

test('groups files by time window', async ({ app }) => {
  const on = (day) =>
    `INSERT INTO w (k) VALUES (${day}) USING TIMESTAMP ${Date.UTC(2024, 4, day, 12)}000;\nnodetool flush\n`;
  const table = `CREATE TABLE w (k int PRIMARY KEY) WITH compaction = {'class': 'TimeWindowCompactionStrategy'};\n`;
  await app.open(KEYSPACE + table + on(1) + on(1) + on(2), 'storage');
  await expect(app.lead).toContainText('The reason: 2 files in a past window.');
  await expect(app.panel.getByRole('group', { name: 'SSTables' })).toContainText(
    /from 2024-05-02 00:00 UTC1 file.*nb-3.*from 2024-05-01 00:00 UTC1 file.*nb-4.*Replaced by compaction2 files/,
  );
  await file(app, 'nb-3').press('Enter');
  await expect(app.panel.getByRole('group', { name: 'Inside nb-3' })).toContainText('key 2');
});

test('downloads a table’s files, and takes them back zipped, loose or as a folder', async ({ app }, info) => {
  const { page } = app;
  await app.open(`${TABLE}${insert('ada', 1)}nodetool flush`, 'storage');
  const [download] = await Promise.all([page.waitForEvent('download'), press(app, 'Download files')]);
  const buffer = readFileSync(await download.path());
  const files = Object.entries(unzipSync(buffer)).map(([path, bytes]) => ({
    name: path.split('/')[2],
    bytes: [...bytes],
  }));
  expect(files.find(({ name }) => name === 'nb-1-big-Data.db')?.bytes).toHaveLength(partitionBytes('ada') + ROW_BYTES);

  await app.run('TRUNCATE ks.t;');
  await expect(app.lead).toContainText('ks.t is empty');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(app, 'Add SSTables…')]);
  await chooser.setFiles({ name: 'my files.zip', mimeType: 'application/zip', buffer });
  await expect(file(app, 'nb-2')).toContainText("'ada'");
  await app.idle();

  const dataTransfer = await page.evaluateHandle((dropped) => {
    const transfer = new DataTransfer();
    for (const { name, bytes } of dropped) transfer.items.add(new File([Uint8Array.from(bytes)], name));
    return transfer;
  }, files);
  await app.panel.getByTestId('storage').dispatchEvent('drop', { dataTransfer });
  await expect(file(app, 'nb-3')).toBeVisible();
  await app.idle();

  // Only the browser itself can make the entry of a dropped folder.
  const folder = info.outputPath('table');
  mkdirSync(folder, { recursive: true });
  for (const { name, bytes } of files) writeFileSync(`${folder}/${name}`, Uint8Array.from(bytes));
  const { x, y } = (await app.lead.boundingBox())!;
  const browser = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    const data = { items: [], files: [folder], dragOperationsMask: 1 };
    await browser.send('Input.dispatchDragEvent', { type, x: x + 5, y: y + 5, data });
  }
  await expect(file(app, 'nb-4')).toBeVisible();
  await app.idle();
  await app.run('SELECT v FROM ks.t;');
  await expect.poll(() => app.rows()).toEqual([['258']]);

  await app.run('CREATE TABLE ks.other (id uuid PRIMARY KEY);\nnodetool flush');
  await expect(app.result.getByRole('status')).toContainText('Done.');
  await expect(app.lead).toContainText('ks.other is empty');
  await app.panel.getByTestId('storage').dispatchEvent('drop', { dataTransfer });
  await expect(app.result.getByRole('alert')).toContainText('does not fit ks.other');
  await press(app, 'Open them as a new table');
  await expect(app.lead).toHaveText('imported.table1 is stored in 1 SSTable, a sorted file that never changes.');

  await app.run('DROP KEYSPACE ks; DROP KEYSPACE imported;');
  await expect(app.lead).toContainText('There is no table yet');
  await app.panel.getByTestId('storage').dispatchEvent('drop', { dataTransfer });
  await expect(app.lead).toContainText('imported.table1 is stored in 1 SSTable');
});

test('offers an example when there is no table', async ({ app }) => {
  await app.open(KEYSPACE, 'storage');
  await press(app, 'Run an example');
  await expect(file(app, 'nb-2')).toBeVisible();
  await expect(mark(app, /^row 'grace', 1 in nb-2: expires in (1 h|59 min)/)).toBeVisible();
});
