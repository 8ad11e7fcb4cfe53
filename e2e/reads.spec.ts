import { expect, KEYSPACE, test } from './support';

const insert = (rows: string[]) => rows.map((row) => `INSERT INTO t (k, c1, c2, v) VALUES ${row};`).join('\n');
const file = (...rows: string[]) => `${insert(rows)}\nnodetool flush\n`;

// Keys in token order: 5, 1, 2, 3. So nb-2 cannot hold key 1, nb-3 could but does not, and nb-4 holds only c1 = 0.
const FIVE_FILES = `${KEYSPACE}
CREATE TABLE t (k int, c1 int, c2 int, v text, PRIMARY KEY (k, c1, c2))
  WITH CLUSTERING ORDER BY (c1 ASC, c2 DESC) AND compaction = {'class': 'SizeTieredCompactionStrategy', 'enabled': 'false'};
${file("(1, 1, 3, 'a')", "(1, 1, 5, 'b')", "(1, 1, 7, 'old')", "(1, 2, 1, 'd')", "(1, 2, 2, 'e')", "(1, 3, 2, 'f')", "(2, 3, 2, 'h')")}
${file("(3, 1, 1, 'i')")}
${file("(5, 2, 1, 'j')", "(3, 2, 1, 'k')")}
${file("(1, 0, 1, 'early')")}
${file("(1, 1, 7, 'new')", "(1, 3, 1, 'brief') USING TTL 10", "(1, 4, 1, 'g')")}
DELETE FROM t WHERE k = 1 AND c1 = 2;
CLOCK ADVANCE 1m;
`;
const TUPLE_SLICE = 'SELECT * FROM t WHERE k = 1 AND (c1, c2) > (1, 5);';
const TEN_THOUSAND = `${KEYSPACE}
CREATE TABLE u (k int, c int, v int, note text, PRIMARY KEY (k, c));
GENERATE 10000 ROWS INTO u PARTITIONS 2 SEED 1;
UPDATE u SET v = -7 WHERE k = 1 AND c IN (40, 900, 1700);
nodetool flush
`;

const labels = (marks) => marks.evaluateAll((all) => all.map((mark) => mark.getAttribute('aria-label')));

test('Read path gives the reason for each of three skipped files, and follows a write', async ({ app }) => {
  await app.open(FIVE_FILES + TUPLE_SLICE, 'read-path');
  await expect(app.lead).toHaveText('3 of 5 SSTables were skipped without reading any data. 3 rows came back.');
  await expect(app.panel.locator('[data-track=nb-2]')).toContainText('the key is outside its range');
  await expect(app.panel.locator('[data-track=nb-3]')).toContainText('the key is surely absent');
  await expect(app.panel.locator('[data-track=nb-4]')).toContainText('its rows lie outside the slice');
  await expect(app.panel).toContainText('3 live rows · 3 deleted or expired');
  await app.expectAccessible();
  await app.panel.getByRole('button', { name: /^Merge:/ }).click();
  await expect(app.page.getByRole('tab', { name: 'Slices' })).toHaveAttribute('aria-selected', 'true');

  await app.run(insert(["(9, 1, 1, 'z')"]));
  await app.pickPanel('Read path');
  await expect(app.panel.getByRole('listitem')).toHaveText([
    /node 1/,
    /Commit log/,
    /Partition 9 .* holds 2 partitions/,
  ]);
});

test('Slices shows bounds on a descending column, and why each version lost', async ({ app }) => {
  await app.open(FIVE_FILES + TUPLE_SLICE, 'slices');
  await expect(app.panel.getByTestId('filter')).toContainText('(c1 = 1 AND c2 > 5) OR c1 > 1');
  const rows = app.panel.locator('[aria-label^="Row ("]');
  await expect
    .poll(() => labels(rows))
    .toEqual([
      'Row (0, 1): not read',
      'Row (1, 7): returned',
      'Row (1, 5): not read',
      'Row (1, 3): not read',
      'Row (2, 2): deleted',
      'Row (2, 1): deleted',
      'Row (3, 2): returned',
      'Row (3, 1): expired',
      'Row (4, 1): returned',
    ]);
  await rows.nth(1).click();
  await expect(app.panel.getByRole('row')).toHaveText([
    /Outcome/,
    /'new'nb-5\d+wins/,
    /'old'nb-1\d+loses to a later write/,
  ]);
  await expect(app.grid.locator('.lit')).toContainText('new');
  await app.panel.getByTestId('filter').locator('code').first().hover();
  expect(await labels(app.panel.locator('[data-lit]'))).toContain('Slice end: (c1, c2) = (1, 5), not included');
  await app.expectAccessible();

  await app.run('SELECT * FROM t WHERE k = 1 AND c1 IN (1, 3) AND c2 >= 2 ORDER BY c1 DESC;');
  await expect(app.lead).toHaveText(
    'The query asked for 2 slices of one partition, backwards. It read 4 rows and returned 4.',
  );
  await expect(app.panel.getByTestId('filter')).toContainText('(c1 = 1 AND c2 >= 2) OR (c1 = 3 AND c2 >= 2)');
});

test('Slices and Paging add up ten thousand rows', async ({ app }) => {
  await app.open(`${TEN_THOUSAND}SELECT * FROM u WHERE v = -7 ALLOW FILTERING;`, 'slices');
  await expect(app.lead).toContainText('It read 10,000 rows (9,997 filtered out) and returned 3.');
  await expect(app.panel).toContainText('Rows 38 to 49 of 5,000');
  await app.button('Later rows').click();
  await expect(app.panel).toContainText('Rows 50 to 61 of 5,000');

  await app.run('SELECT * FROM u WHERE k = 1 AND c = 2500;');
  await expect(app.panel.getByRole('group', { name: 'Row index' })).toContainText(/1 of \d+ blocks read/);

  await app.run('PAGING 2000\nSELECT k, count(*) FROM u GROUP BY k;');
  await app.pickPanel('Paging');
  await expect(app.lead).toContainText('2 groups, made from 10,000 rows read in 6 sub-pages');
  await expect(
    app.panel.getByRole('img', { name: 'Sub-page 2: 2,000 rows, going on with an open group' }),
  ).toBeVisible();
});

test('Paging decodes a cursor in the middle of a partition, resumes from it, and sees a write between pages', async ({
  app,
}) => {
  await app.open(`${FIVE_FILES}PAGING 3\nSELECT * FROM t LIMIT 20;`, 'paging');
  await expect(app.lead).toHaveText(
    'Page 1 holds 3 rows. It stopped in partition 1; the cursor says to go on after (c1, c2) = (1, 7).',
  );
  const bytes = ['04 00 00 00 01', '0b 00 04 00 00 00 01 04 00 00 00 07', '11', 'f0 7f ff ff fd'];
  await expect(app.panel.locator('.bytes')).toHaveText(bytes);
  await expect(app.panel.getByRole('row')).toHaveText([
    /next page/,
    /token\(k\) >= token\(1\)/,
    /c1 > 1 OR c1 = 1 AND c2 < 7/,
    /all rowsall rows/,
  ]);
  await app.expectAccessible();

  await app.panel
    .getByLabel('Between pages')
    .fill(insert(["(1, 1, 6, 'ahead')", "(1, 1, 8, 'behind')"]).replace('\n', ' '));
  await app.button('Write').click();
  await expect(app.panel.getByRole('status')).toContainText('Written');
  await app.panel.getByRole('button', { name: 'Next page' }).click();
  await expect(app.lead).toContainText(
    'Page 2 holds 3 rows. It stopped in partition 1; the cursor says to go on after (c1, c2) = (1, 3).',
  );

  await app.panel.getByLabel('Resume from').fill(bytes.join(' '));
  await app.button('Resume').click();
  await expect(app.lead).toContainText('This page holds 3 rows');
  expect((await app.rows()).map((row) => row[3])).toEqual(['ahead', 'b', 'a']);
});

test('Paging puts the cursor of a GROUP BY in the last group’s partition, not the one looked at after it', async ({
  app,
}) => {
  await app.open(`${FIVE_FILES}PAGING 2\nSELECT k, count(*) FROM t GROUP BY k;`, 'paging');
  await expect(app.lead).toContainText('It stopped in partition 1; the cursor says to go on after (c1, c2) = (4, 1).');
  expect(await labels(app.panel.getByRole('button', { name: /^Page 1 took/ }))).toEqual([
    'Page 1 took 1 row of 5',
    'Page 1 took 6 rows of 1',
  ]);
});

test('Slices does not claim the rows after a LIMIT, in a partition too late to be traced in full', async ({ app }) => {
  const last = 'SELECT * FROM u WHERE token(k) > 9000000000000000000';
  const rows =
    'CREATE TABLE u (k int, c int, v int, PRIMARY KEY (k, c));\nGENERATE 1500 ROWS INTO u PARTITIONS 500 SEED 1;';
  await app.open(`${KEYSPACE}${rows}\n${last} LIMIT 1;`, 'slices');
  const [[key]] = await app.rows();
  await app.run(
    `UPDATE u SET v = -7 WHERE k = ${key} AND c = 2;\nSELECT * FROM u WHERE v = -7 LIMIT 1 ALLOW FILTERING;`,
  );
  await expect
    .poll(() => labels(app.panel.locator('[aria-label^="Row "]')))
    .toEqual(['Row 1: no detail recorded', 'Row 2: returned', 'Row 3: not read']);
});

test('the panels count the rows that came back, when LIMIT follows a sort', async ({ app }) => {
  await app.open(`${FIVE_FILES}PAGING OFF\nSELECT * FROM t WHERE k IN (2, 3, 5) ORDER BY c1 ASC LIMIT 2;`, 'read-path');
  expect(await app.rows()).toHaveLength(2);
  await expect(app.lead).toContainText('4 rows were read to return 2 rows');
  await expect(app.panel).toContainText('all 4 were sorted');
  await app.pickPanel('Slices');
  await expect(app.lead).toContainText('It read 4 rows and returned 2.');
  await app.pickPanel('Paging');
  await expect(app.lead).toContainText('One page holds 2 rows');
});

test('the panels tell the truth of reads that are out of the ordinary', async ({ app }) => {
  await app.open(
    `${KEYSPACE}CREATE TABLE s (k int, c int, v int STATIC, PRIMARY KEY (k, c));\nINSERT INTO s (k, v) VALUES (1, 2);`,
  );
  for (const [statement, panel, words] of [
    ['UPDATE s SET v = 3 WHERE k = 1 IF v = 9;', 'Read path', 'failed, so nothing was written'],
    ['SELECT * FROM s;', 'Storage', 'has 1 write in memory, and no file'],
    ['SELECT * FROM s;', 'Slices', 'no rows, only static cells'],
    ['SELECT DISTINCT k FROM s;', 'Slices', 'asked for the key of the one partition that it met'],
    ['SELECT * FROM system.local;', 'Slices', 'local is made up on request'],
    ['SELECT * FROM system.local;', 'Index summary', 'local is made up on request'],
  ]) {
    await app.run(statement);
    await app.pickPanel(panel);
    await expect(app.panel).toContainText(words);
  }
});

test('a SELECT early in a long script is not said to have read nothing, and can be traced', async ({ app }) => {
  await app.open(`${KEYSPACE}CREATE TABLE t (k int PRIMARY KEY);`, 'read-path');
  await app.run(`SELECT * FROM t WHERE k = 1;\n${'INSERT INTO t (k) VALUES (1);\n'.repeat(100)}`);
  await app.results.getByRole('option', { name: /SELECT/ }).click();
  await expect(app.panel).toContainText('it was not traced');
  await expect(app.lead).toHaveText('This panel follows a read or a write through storage.');
  await app.button('Run it again').click();
  await expect(app.lead).toContainText('1 row came back');
  await expect(app.panel).not.toContainText('it was not traced');
});
