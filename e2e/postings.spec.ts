import { KEYSPACE, type Playground, expect, test } from './support';

const SASI = "USING 'org.apache.cassandra.index.sasi.SASIIndex'";
const FLUSH = '\nnodetool flush ks t\n';

/** The ints 1 to 10 by their Murmur3 tokens, as Cassandra returns them. */
const RING_ORDER = [5, 10, 1, 8, 2, 4, 7, 6, 9, 3];

const range = (count: number) => Array.from({ length: count }, (_, n) => n);
const inserts = (columns: string, rows: string[]) =>
  rows.map((row) => `INSERT INTO t (${columns}) VALUES (${row});`).join('\n');
const section = (app: Playground, name: string | RegExp) => app.panel.getByRole('group', { name, exact: true });
const termsIn = (app: Playground, name: string) => section(app, name).locator('.postings-term');
const attributes = (app: Playground, name: string | RegExp, selector: string, attribute: string) =>
  section(app, name)
    .locator(selector)
    .evaluateAll((all, key) => all.map((element) => element.getAttribute(key)), attribute);

test('the example intersects a stemmed word with a range, and drops a stale entry', async ({ app }) => {
  await app.open(`${KEYSPACE} CREATE TABLE t (id int PRIMARY KEY);`, 'postings');
  await expect(app.lead).toContainText('Table t has no index');
  await app.button('Run an example').click();
  await expect(app.lead).toContainText('3 rows, with no table scan. On a second look, 2 matched and 1 was dropped');

  // Rides 1, 3, 5 and 8 mention climbing. All but 3 and 6 were over 40 km at the flush.
  const climbing = RING_ORDER.filter((id) => [1, 3, 5, 8].includes(id));
  await expect(section(app, 'List A')).toContainText('→ lower case climbing → stem (en) climb');
  expect(await attributes(app, 'List A', '[data-key]', 'data-key')).toEqual(climbing.map(String));
  await expect(termsIn(app, 'List B')).toHaveText(['42', '45', '48', '54', '57', '65', '73', '88']);
  expect(await attributes(app, /^2\./, '[data-testid=kept] [data-key]', 'data-key')).toEqual(['5', '1']);
  await expect(app.panel).toContainText(
    'Key 8 was dropped. Its index entry is stale: km is now 17, which fails km > 40.',
  );

  await app.button('Step through').click();
  const status = app.panel.getByRole('status');
  await expect(status).toHaveText('List A moves to 5. The next list must catch up.');
  for (const _ of range(3)) await app.button('Next step').click();
  await expect(status).toHaveText('List B jumps over 1 key to 1. Every list has it, so it is a candidate.');

  await app.grid.getByRole('gridcell', { name: 'Climbed two steep hills' }).hover();
  await expect(section(app, 'List A').locator('[data-key]:has(.lit)')).toHaveAttribute('data-key', '1');

  await app.panel.getByLabel('Try a text').fill('The Ponies ran');
  const stems = app.panel.getByTestId('stage').last().locator('[data-word]');
  await expect(stems).toHaveText(['poni', 'ran']);
  await app.expectAccessible();
});

test('CONTAINS mode shows suffixes, in the memtable and in a file', async ({ app }) => {
  await app.open(
    `${KEYSPACE} CREATE TABLE t (id int PRIMARY KEY, word text);
    CREATE CUSTOM INDEX ON t (word) ${SASI} WITH OPTIONS = {'mode': 'CONTAINS'};
    ${inserts('id, word', ["1, 'hill'", "2, 'mile'", "3, '<b>'"])} ${FLUSH} ${inserts('id, word', ["4, 'silly'"])}
    DELETE FROM t WHERE id = 1; SELECT * FROM t WHERE word LIKE '%ill%';`,
    'postings',
  );
  await expect(app.lead).toContainText('2 rows, with no table scan. On a second look, 1 matched and 1 was dropped');
  await expect(section(app, 'List A').locator('.postings-suffix')).toHaveText(['illy', 'ill']);
  await expect(app.panel.getByTestId('contents')).toContainText('3 terms listing 3 partition keys, 11 suffixes');
  await expect(termsIn(app, 'Inside the index')).toHaveText(['<b>', 'hill', 'mile']);

  await app.button('Suffixes').click();
  await app.panel.getByLabel('Find').fill('l');
  await expect(section(app, 'Inside the index').locator('.postings-suffix')).toHaveText(['l', 'le', 'll', 'mile']);
  await app.panel.getByLabel('Kept with').selectOption({ label: 'memtable' });
  await expect(section(app, 'Inside the index').locator('.postings-suffix')).toHaveText(['lly', 'ly', 'silly', 'y']);
  await app.expectAccessible();
});

test('SPARSE mode reads merged blocks, and its terms can be paged through', async ({ app }) => {
  await app.open(
    `${KEYSPACE} CREATE TABLE t (id int PRIMARY KEY, n int); CREATE CUSTOM INDEX ON t (n) ${SASI} WITH OPTIONS = {'mode': 'SPARSE'};
    ${inserts(
      'id, n',
      range(200).map((n) => `${n}, ${n}`),
    )} ${FLUSH} SELECT count(*) FROM t WHERE n >= 60 AND n < 195;`,
    'postings',
  );
  // 64 to 127 and 128 to 191 are whole blocks.
  await expect(app.panel.getByTestId('matched')).toContainText('found 135, listing 135 keys. 2 merged blocks');
  await app.button('Later terms').click();
  await expect(termsIn(app, 'Inside the index')).toHaveText(range(8).map((n) => String(8 + n)));
  await app.button('Merged blocks').click();
  await expect(termsIn(app, 'Inside the index')).toHaveText(['0 to 63', '64 to 127', '128 to 191']);
  await app.panel.getByLabel('Find').fill('many');
  await expect(section(app, 'Inside the index').locator('.note')).toContainText('whole numbers');
  await app.expectAccessible();
});

test('SAI intersects rows, and a legacy index reads one list', async ({ app }) => {
  await app.open(
    `${KEYSPACE} CREATE TABLE t (id int, c int, a int, b int, old int, PRIMARY KEY (id, c));
    CREATE INDEX ON t (a) USING 'sai'; CREATE INDEX ON t (b) USING 'sai'; CREATE INDEX ON t (old);
    ${inserts(
      'id, c, a, b, old',
      range(30).map((c) => `1, ${c}, ${c % 10}, ${c % 2}, ${c % 15}`),
    )} ${FLUSH}
    SELECT * FROM t WHERE a = 9 AND b = 1;`,
    'postings',
  );
  await expect(app.lead).toContainText('3 rows, with no table scan. On a second look, all 3 matched');
  expect(await attributes(app, /^2\./, '[data-testid=kept] [data-key]', 'data-key')).toEqual([
    '1 · 9',
    '1 · 19',
    '1 · 29',
  ]);
  // Four odd rows lie before each of those.
  await expect(app.panel.getByTestId('jump')).toHaveText(['skips 4', 'skips 4', 'skips 4']);
  await app.expectAccessible();

  await app.run('SELECT * FROM t WHERE old = 4 AND b = 0 ALLOW FILTERING;');
  await expect(app.panel).toContainText(
    'Key 1 · 19 was dropped. b is 1, which fails b = 0. No index in use covers that condition.',
  );
  await expect(app.panel.getByTestId('contents')).toContainText('15 terms listing 30 row keys');

  await app.run('UPDATE t SET a = 77 WHERE id = 1 AND c = 0;');
  await expect(app.lead).toContainText('This write added 77 to the memtable’s index');
});

test('a term that is in two segments is counted once', async ({ app }) => {
  const rows = (from: number, count: number) =>
    inserts(
      'id, n',
      range(count).map((id) => `${from + id}, ${id % 3}`),
    );
  const search = 'SELECT count(*) FROM t WHERE n = 1;';
  await app.open(
    `${KEYSPACE} CREATE TABLE t (id int PRIMARY KEY, n int); CREATE CUSTOM INDEX ON t (n) ${SASI};
    ${rows(0, 300)} ${search} ${rows(300, 3)} ${search}`,
    'postings',
  );
  await expect(app.panel.getByTestId('contents')).toContainText(
    / 3 terms listing 303 partition keys\. It is in 2 segments/,
  );
  await expect(app.panel.getByTestId('matched')).toContainText('found 1, listing 101 keys');
});

test('on a phone, merged blocks of times that begin alike have labels that differ', async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await app.open(
    `${KEYSPACE} CREATE TABLE t (id int PRIMARY KEY, at timestamp); CREATE CUSTOM INDEX ON t (at) ${SASI} WITH OPTIONS = {'mode': 'SPARSE'};
    ${inserts(
      'id, at',
      range(200).map((n) => `${n}, ${1_700_000_000_000 + n}`),
    )} ${FLUSH}`,
    'postings',
  );
  await app.button('Merged blocks').click();
  await expect(termsIn(app, 'Inside the index')).toHaveText([/20\.000.* to …$/, /20\.064.* to …$/, /20\.128.* to …$/]);
});

test('a term that is in two files is found once, and a count that may repeat terms says so', async ({ app }) => {
  const rows = (from: number) =>
    inserts(
      'id, n',
      range(20).map((n) => `${from + n}, ${n}`),
    );
  await app.open(
    `${KEYSPACE} CREATE TABLE t (id int PRIMARY KEY, n int); CREATE CUSTOM INDEX ON t (n) ${SASI};
    ${rows(0)} ${FLUSH} ${rows(20)} ${FLUSH} SELECT * FROM t WHERE n = 1;`,
    'postings',
  );
  await expect(app.panel.getByTestId('matched')).toContainText('found 1, listing 2 keys');
  await app.run('SELECT * FROM t WHERE n >= 0;');
  await expect(app.panel.getByTestId('matched')).toContainText('found at most 40, listing 40 keys');
});
