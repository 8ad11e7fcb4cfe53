import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromInt32, fromText } from '../../../src/cql/bytes';
import { packFields } from '../../../src/cql/types/composite';
import { openEngine } from '../../../src/worker-engine';
import { openWithFiles } from './transfers';

const PAIRS = 'CREATE TABLE t (k int PRIMARY KEY, v text);';
const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
const numbered = (count: number) => Array.from({ length: count }, (_, k) => `${k},"row\n${k}"\n`).join('');

describe('COPY TO', () => {
  const TYPES = `CREATE TYPE address (street text, zip int);
    CREATE TABLE t (k int, c text, s text STATIC, b blob, ok boolean, d date, f float, i inet, l list<text>,
      m map<text, timestamp>, tm time, ts timestamp, tu tuple<int, text, boolean>, u frozen<address>, PRIMARY KEY (k, c));`;
  const ROW = `INSERT INTO t JSON '{"k": 1, "c": "a,b", "s": "q\\"r", "b": "0x00ff", "ok": true, "d": "2024-01-02", "f": 100,
    "i": "::1", "l": ["it''s", "a\\"b"], "m": {"a": "2024-01-02 03:04:05.678Z"}, "tm": "01:02:03.4",
    "ts": "2024-01-02 03:04:05.678Z", "tu": [1, "t", false], "u": {"street": "x, y", "zip": 5}}';`;

  it('spells values as cqlsh does', async () => {
    const session = await openWithFiles(`${TYPES} ${ROW} COPY t TO 'a.csv' WITH HEADER = true;`);
    expect((await session.read('a.csv')).split('\r\n')).toEqual([
      'k,c,b,d,f,i,l,m,ok,s,tm,ts,tu,u',
      String.raw`1,"a,b",0x00ff,2024-01-02,100,::1,"['it''s', 'a\"b']",{'a': '2024-01-02 03:04:05.678+0000'},True,q\"r,01:02:03.400000000,2024-01-02 03:04:05.678+0000,"(1, 't', False)","{street: 'x, y', zip: 5}"`,
      '',
    ]);
  });

  it('takes the same options as COPY FROM', async () => {
    const options = `DELIMITER = '|' AND QUOTE = '\`' AND NULL = 'N/A' AND BOOLSTYLE = 'ja,nein' AND DECIMALSEP = ','
      AND THOUSANDSSEP = '.' AND DATETIMEFORMAT = '%d/%b/%y %I.%M%p%z' AND CHUNKSIZE = 5`;
    const session =
      await openWithFiles(`CREATE TABLE t (k text PRIMARY KEY, n decimal, ok boolean, ts timestamp, v text);
      INSERT INTO t (k, n, ok, ts) VALUES ('a|b', 654000.70, false, '2026-08-06 23:05Z');
      COPY t TO 'a.csv' WITH ${options};`);
    expect(await session.read('a.csv')).toBe('`a|b`|654.000,70|nein|06/Aug/26 11.05PM+0000|N/A\r\n');
    const before = await session.rows('SELECT * FROM t');
    await session.script(`TRUNCATE t; COPY t FROM 'a.csv' WITH ${options};`);
    expect(await session.rows('SELECT * FROM t')).toEqual(before);
  });

  it.each(['csv', 'json', 'jsonl'])('gives back every type from %s', async (suffix) => {
    // Only a script can hold a NUL or the empty value of a number, and CSV cannot tell empty text from null.
    const script = fixture('everything.cql')
      .replace('0x000d0a', '0x0d0a')
      .replace('blob_as_bigint(0x)', '0')
      .replace("(2, '',", "(2, 'b',");
    const session = await openWithFiles(script);
    for (const table of ['"Every".scalars', '"Every".hits', '"Every".people']) {
      const select = `SELECT ${table.endsWith('hits') ? 'page, day, n, other' : '*'} FROM ${table}`;
      const before = await session.rows(select);
      const outcomes = await session.script(
        `COPY ${table} TO 'a.${suffix}'; TRUNCATE ${table}; COPY ${table} FROM 'a.${suffix}';`,
      );
      expect(outcomes.flatMap(({ error, transfer }) => transfer?.badRows ?? error ?? [])).toEqual([]);
      expect(await session.rows(select)).toEqual(before);
    }
  });

  it.each([false, true])('gives back any text, with the guard against formulas %s', async (asPage) => {
    const session = await openWithFiles('CREATE TABLE t (k int PRIMARY KEY, v text, w list<text>);', { asPage });
    const text = fc.string({ unit: fc.constantFrom(...'a\\"\',; \t\r\n=-é'), minLength: 1, maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(fc.array(text, { minLength: 1, maxLength: 3 }), async (texts) => {
        await session.run('TRUNCATE t');
        for (const [k, v] of texts.entries()) {
          const cql = `INSERT INTO t (k, v, w) VALUES (${k}, ?, ?)`;
          await session.engine.execute({
            cql,
            keyspace: 'ks',
            values: [fromText(v), fromInt32(1) + packFields([fromText(v)])],
          });
        }
        const before = await session.rows('SELECT * FROM t');
        await session.script(`COPY t TO 'a.csv'; TRUNCATE t; COPY t FROM 'a.csv';`);
        expect(await session.rows('SELECT * FROM t')).toEqual(before);
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  it('lets no cell of a file from the page begin a formula', async () => {
    const session = await openWithFiles(
      `CREATE TABLE t (k int PRIMARY KEY, "=h" text, v text); INSERT INTO t (k, "=h", v) VALUES (-1, '=1+1', 'a",@b');`,
      { asPage: true },
    );
    await session.last(`COPY t TO 'a.csv' WITH HEADER = true;`);
    expect(await session.read('a.csv')).toBe(`k,'=h,v\r\n-1,'=1+1,"a"",@b"\r\n`);
    for (const option of ['SPREADSHEET = false', "DELIMITER = '='", "FORMAT = 'json'"])
      expect((await session.last(`COPY t TO 'b.csv' WITH ${option};`)).error?.code).toBe(0x2200);
  });

  it('splits a table by token', async () => {
    const session = await openWithFiles(`${PAIRS} COPY t FROM STDIN;\n1,a\n2,b\n3,c\n\\.\n`);
    const printed = async (option: string) => (await session.last(`COPY t TO STDOUT WITH ${option};`)).response?.result;
    expect(await printed('ENDTOKEN = 0')).toMatchObject({ text: '1,a\n2,b\n' });
    expect(await printed('BEGINTOKEN = 0')).toMatchObject({ text: '3,c\n' });
  });
});

describe('COPY FROM', () => {
  it('reports bad rows by line and cause, keeps the rest, and saves them to be mended', async () => {
    const session = await openWithFiles(PAIRS);
    session.give('a.csv', 'k,v\n1,"two\nlines"\nx,b\n3\n,d\n5,"open\n6,f\n7,g,h\n');
    const { error, transfer } = await session.last(`COPY t FROM 'a.csv';`);
    expect(error?.message).toMatch(/^5 rows could not be imported. 2 rows imported/);
    expect(transfer?.badRows?.map(({ line, cause }) => `${line} ${cause.slice(0, 24)}`)).toEqual([
      "4 'x' does not fit k (int)",
      '5 It has 1 field, not 2.',
      '6 It has no value for k, w',
      '7 A value in quotes must e',
      '9 It has 3 fields, not 2. ',
    ]);
    expect(await session.rows('SELECT k FROM t')).toEqual([['1'], ['6']]);
    expect(await session.read('import_ks_t.err')).toBe('k,v\nx,b\n3\n,d\n5,"open\n7,g,h\n');
  });

  it('counts lines through a long file', async () => {
    const session = await openWithFiles(PAIRS);
    session.give('a.csv', `${numbered(6000)}oops,x`);
    expect((await session.last(`COPY t FROM 'a.csv';`)).transfer?.badRows).toMatchObject([{ line: 12_001 }]);
    expect(await session.rows('SELECT count(*) FROM t')).toEqual([['6000']]);
  });

  it.each([
    ['SKIPROWS = 1 AND MAXROWS = 3', ['2', '3']],
    ['MAXPARSEERRORS = 0', ['1', '2', '3']],
  ])('%s', async (options, keys) => {
    const session = await openWithFiles(PAIRS);
    await session.last(`COPY t FROM STDIN WITH ${options};\n1,a\n2,b\n3,c\nx,d\n5,e\n\\.`);
    expect((await session.rows('SELECT k FROM t')).flat().sort()).toEqual(keys);
  });

  it('skips columns, sets a TTL, and goes by a list rather than the header', async () => {
    const session = await openWithFiles(PAIRS);
    session.give('a.csv', 'k,junk,v\nx,y,1\n');
    await session.last(`COPY t (v, junk, k) FROM 'a.csv' WITH HEADER = true AND SKIPCOLS = 'junk' AND TTL = 60;`);
    expect(await session.rows('SELECT k, v, ttl(v) FROM t')).toEqual([['1', "'x'", '60']]);
  });

  it('writes null for an empty field, and nothing for a name that a JSON object lacks', async () => {
    const session = await openWithFiles(`${PAIRS} COPY t FROM STDIN;\n1,a\n2,b\n.\nCOPY t FROM STDIN;\n1,\n.`);
    session.give('a.jsonl', '{"k": 2}\n{"K": 3, "v": ""}\n{broken\n');
    expect((await session.last(`COPY t FROM 'a.jsonl';`)).transfer?.badRows).toMatchObject([{ line: 3 }]);
    expect(await session.rows('SELECT v FROM t')).toEqual([['null'], ["'b'"], ["''"]]);
  });

  it('can be cancelled, and then says how far it came', async () => {
    const session = await openWithFiles(PAIRS);
    session.give('a.csv', numbered(1000));
    const outcomes = await session.script(`COPY t FROM 'a.csv'; TRUNCATE t;`, {
      isCancelled: () => session.engine.journalLength > 100,
    });
    expect(outcomes).toMatchObject([
      { error: { message: expect.stringContaining('cancelled'), hint: '128 rows imported from 1 file (0 skipped).' } },
    ]);
    expect(await session.rows('SELECT count(*) FROM t')).toEqual([['128']]);
  });

  it('leaves its rows in the journal, so that a link needs no file', async () => {
    const session = await openWithFiles(PAIRS);
    session.give('a.csv', '1,a\nx,b\n');
    await session.last(`COPY t FROM 'a.csv';`);
    const copy = await openEngine({});
    await copy.replay(session.engine.journal());
    const request = { cql: 'SELECT k, v, writetime(v) FROM ks.t' };
    expect((await copy.execute(request)).result).toEqual((await session.engine.execute(request)).result);
    expect(await session.rows('SELECT v FROM t')).toEqual([["'a'"]]);
  });

  it('refuses a file past the limit without reading it', async () => {
    const session = await openWithFiles(PAIRS);
    session.files.open = async (name) => [{ name, size: 101 * 2 ** 20, bytes: () => expect.fail('It was read') }];
    expect((await session.last(`COPY t FROM 'a.csv';`)).error?.message).toContain('limit of 100 MB');
  });

  it.each([
    [`COPY t TO 'b.csv' WITH NULLVAL = 'x';`, 'COPY TO has no option NULLVAL.'],
    [`COPY t FROM 'a.csv' WITH DELIMITER = 'ab';`, "DELIMITER takes one character, not 'ab'."],
    [`COPY t (k, vv) FROM 'a.csv';`, 'The table t has no column vv.'],
    [`COPY t (v) FROM 'a.csv';`, 'Nothing in the file goes to k, and every row needs its whole primary key.'],
    [`COPY t FROM 'b.csv';`, 'The page has not been given a file named b.csv.'],
  ])('refuses %s', async (command, message) => {
    const session = await openWithFiles(PAIRS);
    session.give('a.csv', '1,a\n');
    expect((await session.last(command)).error?.message).toBe(message);
  });
});
