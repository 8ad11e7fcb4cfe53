/** The expected answers are those of Cassandra 5.0.9, except where a warning says that it differs. */
import { describe, expect, it } from 'vitest';
import { ErrorCode } from '../../../src/cql/errors';
import { splitWords } from '../../../src/worker-engine/indexes/sasi/tokenizer';
import { openSession } from '../../support/session';
import { DELIMITER, FLUSH, NON_TOKENIZING, STANDARD, ids, insertMany, sasi } from './support';

const TABLE = 'CREATE TABLE t (id int PRIMARY KEY, v text, n int, l list<int>);';
const ENGLISH = `${STANDARD}, 'tokenization_normalize_lowercase': 'true', 'tokenization_locale': 'en'`;

async function withValues(options: string, values: string[], strict = false) {
  const s = await openSession({ strict });
  const { warnings } = await s.run(TABLE + sasi('v', options));
  await insertMany(s, values.length, 'id, v', (n) => `${n}, '${values[n]}'`);
  return { s, warnings };
}

describe('words', () => {
  it.each([
    ["it's 3.5 km, re-paved", ["it's", '3.5', 'km', 're', 'paved']],
    ['foo.bar a:b 1,000 x@y.com a.1 hill_top __', ['foo.bar', 'a:b', '1,000', 'x', 'y.com', 'a', '1', 'hill_top']],
    ['東京タワー ภาษาไทย 한국어 😀 cafe\u0301', ['東', '京', 'タワー', 'ภาษาไทย', '한국어', 'cafe\u0301']],
    [`x ${'b'.repeat(255)} ${'c'.repeat(600)} y`, ['x', 'b'.repeat(255), 'y']],
  ])('of %.30s', (text, words) => expect(splitWords(text)).toEqual(words));
});

describe('analyzers', () => {
  it('stem and skip stop words, in the stored text and the sought one', async () => {
    const options = `${ENGLISH}, 'tokenization_enable_stemming': 'true', 'tokenization_skip_stop_words': 'true'`;
    const { s, warnings } = await withValues(options, ['The riders were Climbing hills', 'She climbed']);
    expect(warnings).toEqual([]);
    expect(await ids(s, "v LIKE 'CLIMBS'")).toEqual([0, 1]);
    expect(await ids(s, "v LIKE 'the hill climb'")).toEqual([0]);
    expect(await ids(s, "v LIKE 'the'")).toEqual([]);
    expect((await s.execute("SELECT * FROM t WHERE v LIKE 'the'")).warnings).toEqual([
      expect.stringContaining('leaves no word'),
    ]);
  });

  it.each([STANDARD, NON_TOKENIZING])('take an accent as one character or two alike, with %s', async (options) => {
    const { s } = await withValues(options, ['cafe\u0301', 'café']);
    expect(await ids(s, "v LIKE 'café'")).toEqual([0, 1]);
  });

  it('stem Russian ё as е', async () => {
    const { s } = await withValues(`${STANDARD}, 'tokenization_enable_stemming': 'true', 'tokenization_locale': 'ru'`, [
      'твоё',
    ]);
    expect(await ids(s, "v LIKE 'твое'")).toEqual([0]);
  });

  it('do not stem without a locale, and say so', async () => {
    const { s, warnings } = await withValues(`${STANDARD}, 'tokenization_enable_stemming': 'true'`, ['hills']);
    expect(warnings).toEqual([expect.stringContaining("'tokenization_locale': 'en'")]);
    expect(await ids(s, "v LIKE 'hill'")).toEqual([]);
  });

  it.each([
    [false, []],
    [true, [0]],
  ])('honour a list of stop words unless strict (%s)', async (strict, found) => {
    const { s, warnings } = await withValues(
      `${ENGLISH}, 'tokenization_skip_stop_words': 'And, or'`,
      ['rain and wind'],
      strict,
    );
    expect(warnings).toHaveLength(1);
    expect(await ids(s, "v LIKE 'and'")).toEqual(found);
  });

  it('fold case, or split at a delimiter', async () => {
    const upper = await withValues(`'mode': 'CONTAINS', ${NON_TOKENIZING}, 'normalize_uppercase': 'true'`, [
      'Straße',
      'strasse',
    ]);
    expect(await ids(upper.s, "v LIKE '%ass%'")).toEqual([0, 1]);
    const split = await withValues(`${DELIMITER}, 'delimiter': '░'`, ['░error░a b░', 'errors']);
    expect(await ids(split.s, "v LIKE 'error'")).toEqual([0]);
    expect(await ids(split.s, "v LIKE 'error%'")).toEqual([0, 1]);
  });

  it.each([
    ["'case_sensitive': 'false'", 'belongs to the NonTokenizingAnalyzer'],
    ["'class': 'x'", "Did you mean 'analyzer_class'?"],
    ["'mdoe': 'CONTAINS'", "Did you mean 'mode'?"],
    ["'__proto__': 'x'", 'no such option'],
    [`${STANDARD}, 'analyzed': 'false'`, "since 'analyzed' is false"],
  ])('warn that %s does nothing', async (options, warning) => {
    expect((await withValues(options, [])).warnings).toEqual([expect.stringContaining(warning)]);
  });
});

describe('refusals', () => {
  it.each([
    ['l', ''],
    ['v', "'mode': 'SPARSE'"],
    ['v', "'mode': 'FUZZY'"],
    ['v', "'analyzer_class': 'StandardAnalyzer'"],
    ['n', STANDARD],
    ['v', `${DELIMITER}, 'delimiter': 'ab'`],
    ['v', `${NON_TOKENIZING}, 'case_sensitive': 'false', 'normalize_uppercase': 'true'`],
    ['v', "'max_compaction_flush_memory_in_mb': 'x'"],
  ])('of an index on %s with {%s} change nothing', async (column, options) => {
    const s = await openSession();
    await expect(s.run(TABLE + sasi(column, options))).rejects.toMatchObject({
      code: ErrorCode.configuration,
      span: expect.anything(),
    });
    expect(s.engine.database.storage.schema.keyspaces[0].tables[0].indexes).toEqual([]);
  });

  it.each([
    ['', "v LIKE '%a'"],
    ['', "v > 'a'"],
    [STANDARD, "v = 'a'"],
    [`${STANDARD}, 'mode': 'CONTAINS'`, "v LIKE 'a%'"],
    ['', "expr(t_v_idx, 'a')"],
  ])('with {%s} cover %s', async (options, where) => {
    await expect(ids((await withValues(options, [])).s, where)).rejects.toMatchObject({ code: ErrorCode.invalid });
  });
});

describe('where Cassandra loses rows, they are found, with a warning', () => {
  it('rows in the memtable when the index is made', async () => {
    const s = await openSession();
    const { warnings } = await s.run(`${TABLE} INSERT INTO t (id, n) VALUES (1, 1); ${sasi('n')}`);
    expect(warnings).toEqual([expect.stringContaining('memtable')]);
    expect(await ids(s, 'n = 1')).toEqual([1]);
  });

  it.each([
    [5, 0],
    [6, 1],
  ])('SPARSE with %i keys to a term', async (keys, warningCount) => {
    const s = await openSession();
    await s.run(TABLE + sasi('n', "'mode': 'SPARSE'"));
    await insertMany(s, keys, 'id, n', (n) => `${n}, 7`);
    expect((await s.run(`${FLUSH} SELECT * FROM t WHERE n = 7`)).warnings).toHaveLength(warningCount);
    expect(await ids(s, 'n = 7')).toHaveLength(keys);
  });

  it('a term of 1,024 bytes', async () => {
    const { s } = await withValues('', []);
    const { warnings } = await s.execute(`INSERT INTO t (id, v) VALUES (1, '${'a'.repeat(1024)}')`);
    expect(warnings).toEqual([expect.stringContaining('1023 bytes')]);
    expect(await ids(s, "v LIKE 'a%'")).toEqual([1]);
  });
});

it('includes the partition at an exclusive token bound, as Cassandra does, and says so', async () => {
  const { s } = await withValues('', ['a']);
  const query = "SELECT id FROM t WHERE v = 'a' AND token(id) > token(0)";
  expect(await s.rows(query)).toEqual([['0']]);
  expect((await s.execute(query)).warnings).toEqual([expect.stringContaining('>=')]);
});

it('answers from the index whose name Cassandra meets first, when several could', async () => {
  const s = await openSession();
  const anyCase = sasi('v', `${NON_TOKENIZING}, 'case_sensitive': 'false'`, 'zz');
  await s.run(`${TABLE} ${sasi('v', '', 'fn_prefix')} ${anyCase} ${sasi('v', "'mode': 'CONTAINS'", 'aa')}`);
  await s.run("INSERT INTO t (id, v) VALUES (1, 'Mara')");
  expect(await ids(s, "v LIKE 'mar%'")).toEqual([1]);
});

it('does not take a descending column for text, and says so', async () => {
  const s = await openSession();
  await s.run('CREATE TABLE t (id int, c text, PRIMARY KEY (id, c)) WITH CLUSTERING ORDER BY (c DESC)');
  expect((await s.run(sasi('c'))).warnings).toEqual([expect.stringContaining('descending')]);
  await s.run("INSERT INTO t (id, c) VALUES (1, 'x')");
  expect(await ids(s, "c > 'b'")).toEqual([1]);
  await expect(ids(s, "c LIKE 'x'")).rejects.toMatchObject({ code: ErrorCode.invalid });
});
