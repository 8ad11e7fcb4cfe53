import { expect, test } from 'vitest';
import { decodeScript } from '../../../src/cql/script/decode';
import { splitScript } from '../../../src/cql/script/split';

const ITEMS = [
  ['cql', "INSERT INTO t (a, \"b;\") -- c;\n VALUES ('d;''', $$e;$$) /* f; */;"],
  ['cql', 'BEGIN BATCH\n  DELETE FROM t WHERE a = 1;\n  DELETE FROM t WHERE a = 2;\nAPPLY /* now */ BATCH;'],
  ['cql', 'DELETE /* a row */ FROM t WHERE a = 1;'],
  ['cql', 'BEGIN TRANSACTION;'],
  ['cqlsh', 'PAGING 5'],
  ['cqlsh', "SOURCE 'a;b.cql';"],
  ['cqlsh', 'DESC t'],
  ['cqlsh', "COPY t (a)\n  FROM 'a.csv';"],
  ['tool', 'nodetool compact --split-output ks t'],
  ['tool', 'sstabledump ks.t;'],
  ['playground', 'CLOCK ADVANCE 11d'],
  ['playground', 'GENERATE 10 ROWS\n  INTO t\n  SEED 1;'],
  ['search', 'PUT /logs/line/1 {\n  "msg": "a } \\" ; b"\n}'],
  ['search', 'POST _bulk\n{"index": {}}\n{"a": 1}'],
  ['search', 'DELETE /logs'],
  ['search', 'curl -XPUT \'localhost:9200/a/b/1\' \\\n -d \'{\n"a": ";"}\''],
  ['cql', 'SELECT * FROM t'],
];

test.each(['\n', '\r\n\r\n', '\n-- a comment; with a semicolon\n', '\n/* one\nmore */\n'])(
  'splits every kind of item, with %j between',
  (gap) => {
    const script = gap + ITEMS.map(([, text]) => text).join(gap) + gap;
    expect(splitScript(script).map(({ kind, text }) => [kind, text])).toEqual(ITEMS);
  },
);

test.each([
  ['nodetool flush -- so that there is a file\nUSE k;', ['nodetool flush', 'USE k;']],
  ['TRACING ON // from here\nUSE k;', ['TRACING ON', 'USE k;']],
  ['nodetool flush; PAGING 2; USE k;;', ['nodetool flush;', 'PAGING 2;', 'USE k;']],
  ["SOURCE 'open\nUSE k;", ["SOURCE 'open", 'USE k;']],
  ['GET /_search?q=a:[1 TO 2] -b -- why\nGET /a', ['GET /_search?q=a:[1 TO 2] -b', 'GET /a']],
  ['PUT /a/b/1 {"a": 1\nGET /a', ['PUT /a/b/1 {"a": 1', 'GET /a']],
  ["USE k; SELECT 'open; USE j;", ['USE k;', "SELECT 'open; USE j;"]],
  ['USE k; /* open', ['USE k;', '/* open']],
  [' ; -- nothing', []],
])('splits %j', (script, texts) => {
  expect(splitScript(script).map(({ text }) => text)).toEqual(texts);
});

test('a long run of spaces in a tool line is read once', () => {
  expect(splitScript(`nodetool${' '.repeat(4_000_000)}flush`)).toHaveLength(1);
});

const SCRIPT = "SELECT 'é\n😀';\n";

test.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${SCRIPT}`)],
  ['CRLF', Buffer.from(SCRIPT.replaceAll('\n', '\r\n'))],
  ['UTF-16 with a mark', Buffer.from(`\ufeff${SCRIPT}`, 'utf16le')],
  ['UTF-16 without one', Buffer.from(SCRIPT, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${SCRIPT}`, 'utf16le').swap16()],
])('decodes %s', (_, bytes) => {
  expect(decodeScript(bytes, 'a.cql')).toBe(SCRIPT);
});

test('a code page is used when it is named, and never guessed', () => {
  const bytes = Buffer.from("USE k;\nSELECT '\x80\xe9';", 'latin1');
  expect(() => decodeScript(bytes, 'a.cql')).toThrow('Line 2 of a.cql is not UTF-8 text.');
  expect(decodeScript(bytes, 'a.cql', 'windows-1252')).toBe("USE k;\nSELECT '€é';");
});
