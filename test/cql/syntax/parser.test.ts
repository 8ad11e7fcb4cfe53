import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ErrorCode } from '../../../src/cql/errors';
import { splitScript } from '../../../src/cql/script/split';
import { Lexer } from '../../../src/cql/syntax/lexer';
import { parseExpression, parseRelations, parseStatement, parseType } from '../../../src/cql/syntax/parser';
import { printExpression, printRelation, printType } from '../../../src/cql/syntax/print';
import { quoteName, quoteString } from '../../../src/cql/syntax/quoting';
import { errorOf, STATEMENTS } from './support';

function tokensOf(text) {
  const tokens = [];
  for (const token = new Lexer(text); token.kind !== 'end'; token.scan()) tokens.push([token.kind, token.source]);
  return tokens;
}

describe('the lexer', () => {
  test.each([
    ['a-1', 'word integer'],
    ['1..2', 'integer symbol integer'],
    ['1. 1e3 -Infinity nan', 'float float float float'],
    ['1h30m -2mo 3µs P1DT2H P', 'duration duration duration duration word'],
    ['0x 0XfF', 'hex hex'],
    ['abcdef01-1234-1234-1234-123456789abc 12345678-1234-1234-1234-123456789abc', 'uuid uuid'],
    ["'a''b' $$'$$ \"a\"\"b\"", 'string string quoted'],
    ['a /* b */ -- c\n // d\n TRUE', 'word boolean'],
    ["# 'open", 'stray unclosed'],
  ])('reads %s', (text, kinds) => {
    expect(
      tokensOf(text)
        .map(([kind]) => kind)
        .join(' '),
    ).toBe(kinds);
  });
});

describe('the grammar', () => {
  test.each(STATEMENTS)('accepts %s', (text) => {
    expect(parseStatement(`${text};`).statement.span).toEqual({ start: 0, end: text.length });
  });

  // Cassandra 5.0.9 was asked about each of these.
  test.each([
    'SELECT json FROM t',
    'SELECT json as a FROM t',
    'SELECT distinct json FROM t',
    'SELECT * FROM t WHERE ((a = 1))',
    'SELECT * FROM t WHERE "" = 1',
    'UPDATE t SET a = a -1 WHERE k = 1',
    'UPDATE t SET a = 1 WHERE k = 1 IF exists = 1',
    'CREATE TABLE t (a int primary key,,,)',
    'CREATE TYPE key (a int)',
    'DESCRIBE type',
  ])('accepts the oddity %s', (text) => {
    expect(errorOf(text)).toBeUndefined();
  });

  test.each([
    'SELECT * FROM t -- no line break',
    'SELECT * FROM t WHERE a = .5',
    'SELECT * FROM t WHERE a = 1 -1',
    'SELECT * FROM t WHERE a = 1and b = 2',
    'SELECT * FROM t WHERE (a = 1 AND b = 2)',
    'SELECT * FROM t WHERE (a,b) IN (?, (1,2))',
    'SELECT "" FROM t',
    'UPDATE t SET a = b + 1 WHERE k = 1',
    'UPDATE t SET a = 1, a = 2 WHERE k = 1',
    'UPDATE t SET a = 1 WHERE k = 1 IF m[1] CONTAINS 1',
    'DELETE FROM t USING TTL 1 WHERE k = 1',
    'CREATE TABLE t (a frozen<text> primary key)',
    'CREATE TABLE t (a int primary key) WITH comment = abc',
    "CREATE KEYSPACE k WITH replication = {'a': 1, 'a': 2}",
    'CREATE TYPE date (a int)',
  ])('refuses %s', (text) => {
    expect(errorOf(text)?.code).toBe(ErrorCode.syntax);
  });

  test('multiplies before it adds, from the left', () => {
    expect(parseExpression('1 - 2 - 3 * 4')).toMatchObject({
      left: { operator: '-', left: { text: '1' }, right: { text: '2' } },
      right: { operator: '*' },
    });
  });

  test('tells the four assignments apart', () => {
    const { statement } = parseStatement('UPDATE t SET a = 1, b = b + 1, c -= 1, d = [1] + d, e = e -1 WHERE k = 1');
    expect(statement.assignments.map(({ operation }) => operation)).toEqual([
      'set',
      'add',
      'subtract',
      'prepend',
      'add',
    ]);
  });

  test('numbers markers in the order written, and folds only unquoted names', () => {
    const { markers } = parseStatement('UPDATE t USING TTL :Ttl SET a = ? WHERE k = :"Key"');
    expect(markers.map(({ index, name }) => [index, name?.name])).toEqual([
      [0, 'ttl'],
      [1, undefined],
      [2, 'Key'],
    ]);
  });
});

describe('printing', () => {
  test.each(["{'it''s': [1, NULL]}", '{a: (1, 0xff), "B": {}}', '(list<int>)[]', 'k.f(1) + -now()', '- -1'])(
    'keeps %s',
    (text) => {
      expect(printExpression(parseExpression(text))).toBe(text);
    },
  );

  test('keeps relations and types', () => {
    const where = '"A" IS NOT NULL AND (b, c) IN ((1, 2)) AND token(a, b) > 1 AND m[1] = 2';
    expect(
      parseRelations(where)
        .map((relation) => printRelation(relation))
        .join(' AND '),
    ).toBe(where);
    expect(printType(parseType('MAP<varchar,frozen<K.u>>'))).toBe('map<varchar, frozen<k.u>>');
  });

  test('any name and any string reads back as itself', () => {
    const names = fc.oneof(
      fc.string({ unit: 'binary', minLength: 1 }),
      fc.constantFrom('select', 'true', 'nan', 'a"b', 'P1D'),
    );
    fc.assert(
      fc.property(names, (name) => {
        const [{ column, value }] = parseRelations(`${quoteName(name)} = ${quoteString(name)}`);
        expect([column.name, value.text]).toEqual([name, name]);
      }),
      { seed: 1 },
    );
  });
});

describe('limits', () => {
  test.each([
    ['brackets', (n) => `SELECT * FROM t WHERE a = ${'['.repeat(n)}${']'.repeat(n)}`],
    ['relations', (n) => `SELECT * FROM t WHERE ${'('.repeat(n)}a = 1${')'.repeat(n)}`],
    ['types', (n) => `CREATE TYPE u (a ${'list<'.repeat(n)}int${'>'.repeat(n)})`],
    ['operators', (n) => `SELECT ${'a + '.repeat(n)}a FROM t`],
    ['signs', (n) => `SELECT ${'- '.repeat(n)}a FROM t`],
    ['hints', (n) => `SELECT ${'(int)'.repeat(n)}a FROM t`],
    ['fields', (n) => `SELECT a${'.a'.repeat(n)} FROM t`],
  ])('on the nesting of %s', (_, nested) => {
    expect(errorOf(nested(195))).toBeUndefined();
    expect(errorOf(nested(50_000))?.message).toMatch(/200 levels/);
  });

  test('on markers', () => {
    const withMarkers = (n) => `SELECT * FROM t WHERE a IN (${'?,'.repeat(n - 1)}?)`;
    expect(parseStatement(withMarkers(65_535)).markers).toHaveLength(65_535);
    expect(errorOf(withMarkers(65_536))?.message).toMatch(/at most 65535/);
  });

  test('on size, counted in bytes', () => {
    const withText = (char) => `SELECT '${char.repeat(9 * 2 ** 20)}' FROM t`;
    expect(errorOf(withText('e'))).toBeUndefined();
    expect(errorOf(withText('é'))?.message).toMatch(/16 MB/);
  });
});

test('a damaged statement parses or gets a CQL error with a place inside it', () => {
  const words = [...new Set(STATEMENTS.flatMap((text) => tokensOf(text).map(([, source]) => source)))];
  const scraps = fc.oneof(
    fc.constantFrom(...words, "'", '"', '$$', '/*', '--', '\n', 'OR', '‘'),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), scraps), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.constantFrom(...STATEMENTS), edits, (statement, changes) => {
      const tokens = tokensOf(statement).map(([, source]) => source);
      for (const [at, removed, scrap] of changes) tokens.splice(at % tokens.length, removed, scrap);
      const text = tokens.join(' ');
      const error = errorOf(text);
      const { start, end } = error?.span ?? { start: 0, end: 0 };
      expect(start <= end && end <= text.length).toBe(true);
      expect(error?.message ?? '').not.toContain('undefined');
      for (const item of splitScript(text)) expect(item.text).toBe(text.slice(item.span.start, item.span.end));
    }),
    { seed: 2, numRuns: 1500 },
  );
});
