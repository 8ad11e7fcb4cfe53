import { expect, KEYSPACE, type Playground, test } from './support';
import { tokenOf } from './support/tokens';

// The order of the keys comes from the DataStax driver's hash, and all else from arithmetic here.
const inTokenOrder = (count: number) =>
  Array.from({ length: count }, (_, key) => ({ key, token: tokenOf(key) }))
    .sort((a, b) => (a.token < b.token ? -1 : 1))
    .map(({ key }) => key);

const load = (table: string, count: number, options: string) => `
  CREATE TABLE ${table} (k int PRIMARY KEY) WITH ${options};
  ${Array.from({ length: count }, (_, key) => `INSERT INTO ${table} (k) VALUES (${key});`).join('')}
  nodetool flush ks ${table}
`;

const KEYS = inTokenOrder(1024);
const PLACE = 700 + 43;
const KEY = KEYS[PLACE];
/** A pointer, a key and an offset. */
const ENTRY_BYTES = 4 + 4 + 8;
const OPTIONS = `min_index_interval = 4 AND max_index_interval = 64 AND caching = {'keys': 'NONE'}`;
const SCRIPT = `${KEYSPACE}${load('t', KEYS.length, OPTIONS)}SELECT * FROM t WHERE k = ${KEY};`;

const mark = (app: Playground, name: string | RegExp) => app.panel.getByRole('img', { name });

test('follows a look-up at levels 128, 32 and 8, and applies a level', async ({ app }) => {
  await app.open(SCRIPT, 'summary');
  await expect(app.lead).toHaveText(
    `The summary narrowed the 1,024 keys of file nb-1 to 4, and a scan of ${(PLACE % 4) + 1} index entries found ${KEY}.`,
  );
  await expect(mark(app, /^Step 1: summary entry 127;.* sorts after it/)).toBeVisible();
  await app.expectAccessible();

  for (const level of [32, 8]) {
    const gap = (4 * 128) / level;
    const entry = Math.floor(PLACE / gap);
    const samples = KEYS.length / gap;
    await app.panel.getByRole('slider', { name: 'Sampling level' }).fill(String(level));
    await expect(app.lead).toContainText(`At sampling level ${level}, the summary narrows`);
    await expect(app.lead).toContainText(`to ${gap}, and a scan of ${(PLACE % gap) + 1} index entries`);
    await expect(mark(app, `Summary entry ${entry}: ${KEYS[entry * gap]}`)).toBeVisible();
    await expect(mark(app, `${level} of 128 samples kept`)).toBeVisible();
    await expect(mark(app, `for ${samples} samples`)).toContainText(
      samples === 64 ? '1 KiB' : `${samples * ENTRY_BYTES} B`,
    );
    await expect(mark(app, `Scan: ${Math.round((gap + 1) / 2)} entries on average, ${gap} at most`)).toBeVisible();
  }
  await app.expectAccessible();

  await app.button('Apply to nb-1').click();
  await app.idle();
  await app.run(`SELECT * FROM ks.t WHERE k = ${KEY};`);
  await expect(app.lead).toContainText(
    `narrowed the 1,024 keys of file nb-1 to 64, and a scan of ${(PLACE % 64) + 1} index`,
  );
});

test('looks up any key, an absent one, and something that is no key', async ({ app }) => {
  await app.open(SCRIPT, 'summary');
  const field = app.panel.getByRole('textbox', { name: 'Key' });
  await field.fill(String(KEYS[9]));
  await field.press('Enter');
  await expect(app.lead).toContainText(`a scan of 2 index entries finds ${KEYS[9]}.`);
  await mark(app, `Partition ${KEYS[9]},`).focus();
  await expect(app.page.getByRole('tooltip')).toContainText(String(tokenOf(KEYS[9])));

  await app.button('An absent key').click();
  await expect(app.lead).toContainText('rules out');
  expect(KEYS).not.toContain(Number(await field.inputValue()));
  await expect(mark(app, /^Partition /)).toHaveCount(0);
  await app.expectAccessible();

  await field.fill('<b>');
  await field.press('Enter');
  await expect(app.panel.getByRole('alert')).toContainText('That is not a key of t.');
});

test('a smaller budget thins the cold file and spares the hot one', async ({ app }) => {
  await app.open(`${KEYSPACE}${load('cold', KEYS.length, OPTIONS)}${SCRIPT.replace(KEYSPACE, '')}`, 'summary');
  const full = (KEYS.length / 4) * ENTRY_BYTES;
  await app.panel.getByRole('slider', { name: 'Budget' }).fill(String(full + full / 16));
  await expect(mark(app, 'ks.cold nb-1: cold, 0 reads, level 128 → 8')).toBeVisible();
  await expect(mark(app, /ks.t nb-1: hot, 1 read, level 128$/)).toBeVisible();
  await app.button('Apply budget').click();
  await expect(mark(app, /ks.cold nb-1: cold, 0 reads, level 8$/)).toBeVisible();
  await expect(app.panel.getByTestId('budget')).toContainText(
    'Summaries take 4.25 KiB of the 4.25 KiB that they share',
  );
});

test('explains ten rows, and the key cache', async ({ app }) => {
  const key = inTokenOrder(10)[6];
  await app.open(`${KEYSPACE}${load('t', 10, `comment = ''`)}SELECT * FROM t WHERE k = ${key};`, 'summary');
  await expect(app.lead).toContainText(
    'one entry for the 10 keys of file nb-1, and a scan of 7 index entries from there found',
  );
  await app.expectAccessible();
  await app.run(`SELECT * FROM ks.t WHERE k = ${key};`);
  await expect(app.lead).toContainText(`This read found ${key} in the key cache`);
});

test('with no file, offers an example that works', async ({ app }) => {
  await app.open(`${KEYSPACE}CREATE TABLE t (k int PRIMARY KEY);`, 'summary');
  await expect(app.lead).toContainText('t has no files yet');
  await app.button('Run an example').click();
  await expect(app.lead).toContainText('narrowed the 20,001 keys', { timeout: 30_000 });
});
