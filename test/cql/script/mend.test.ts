import { expect, test } from 'vitest';
import { mendPasted } from '../../../src/cql/script/mend';

test('mends every statement, and leaves strings and comments as they are', () => {
  const pasted = [
    "-- it's “quoted”",
    'INSERT\u00a0INTO “T” (k, v) VALUES (−1, ‘it’s’); – a remark',
    "SELECT\u200b * FROM t WHERE v = ‘’ AND w = 'a\u00a0“b”';",
  ];
  expect(mendPasted(pasted.join('\n'))).toEqual({
    text: [
      pasted[0],
      `INSERT INTO "T" (k, v) VALUES (-1, 'it’s'); -- a remark`,
      "SELECT * FROM t WHERE v = '' AND w = 'a\u00a0“b”';",
    ].join('\n'),
    faults: ['invisible characters', 'curly quotes', 'dashes for hyphens'],
  });
});

test('turns a transcript into a script, with what cqlsh printed as comments', () => {
  const pasted =
    'cqlsh> USE ks;\nme@cqlsh:ks> SELECT *\n   ... FROM t;\n\n k | v\n---+---\n 1 | a\n\n(1 rows)\ncqlsh:ks> TRUNCATE t;\nDROP TABLE t;';
  expect(mendPasted(pasted).text).toBe(
    'USE ks;\nSELECT *\nFROM t;\n\n--  k | v\n-- ---+---\n--  1 | a\n\n-- (1 rows)\nTRUNCATE t;\nDROP TABLE t;',
  );
});

test.each([
  '-- run this in cqlsh\nSELECT $$“a”$$ FROM t;',
  'COPY t FROM STDIN;\n1,“a”\n\\.\n',
  'PUT /i/d/1 {"a": "\\"“b”"}',
])('finds nothing wrong in %j', (text) => expect(mendPasted(text)).toEqual({ text, faults: [] }));
