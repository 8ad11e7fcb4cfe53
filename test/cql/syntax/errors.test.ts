import { expect, test } from 'vitest';
import { closestName } from '../../../src/cql/suggest';
import { errorOf } from './support';

test.each([
  ['SELECT a b FROM t', 'Expected AS, "," or FROM, but found b.', 'b'],
  ['SELECT * FROM', 'The statement ends too soon: expected a table name.', 'FROM'],
  ['SELECT * FROM t LIMIT 1.5', 'Expected a whole number, but found 1.5.', '1.5'],
  ["SELECT * FROM t WHERE a = 'x", "This string is never closed: ' is missing.", "'x"],
  ['SELECT * \x1b[0m', 'Expected FROM, but found the control character U+001B.', '\x1b'],
  ['SELECT * FROM a x LEFT JOIN b ON 1', 'CQL has no JOIN.', 'x LEFT JOIN'],
  ['SELECT * FROM t WHERE a = 1 OR a = 2', 'CQL has no OR.', 'OR'],
  ['SELECT * FROM t WHERE a NOT IN (1)', 'Cassandra 5.0 has no NOT in a condition.', 'NOT'],
  ['SELECT * FROM t WHERE a IS NULL', 'CQL has no IS NULL.', 'NULL'],
  ['SELECT * FROM t WHERE a IN (SELECT a FROM u)', 'CQL has no subqueries.', 'SELECT'],
  ['SELECT * FROM (SELECT a FROM u)', 'CQL has no subqueries.', '(SELECT'],
  ['INSERT INTO t (a) SELECT a FROM u', 'CQL has no subqueries.', 'SELECT'],
  ['SELECT a FROM t GROUP BY a HAVING count(*) > 1', 'CQL has no HAVING.', 'HAVING'],
  ['SELECT count(DISTINCT a) FROM t', 'An aggregate cannot take DISTINCT.', 'a'],
  ['INSERT INTO t VALUES (1)', 'An INSERT must list its columns.', 'VALUES'],
  ['DELETE FROM t;', 'UPDATE and DELETE need a WHERE clause that names the partition.', ';'],
  ['UPDATE t SET a = 1', 'UPDATE and DELETE need a WHERE clause that names the partition.', '1'],
  ['CREATE TABLE t (a int UNIQUE)', 'CQL has no constraints or default values.', 'UNIQUE'],
])('explains %s', (text, message, marked) => {
  const error = errorOf(text);
  expect([error.message, text.slice(error.span.start, error.span.end)]).toEqual([message, marked]);
});

test.each([
  ['SELCT * FROM t', 'SELECT * FROM t'],
  ['SELECT * FROM t WHER a = 1', 'SELECT * FROM t WHERE a = 1'],
  ['SELECT a, FROM t', 'SELECT a FROM t'],
  ['SELECT * FROM t LIMIT 1 OFFSET 5', 'SELECT * FROM t LIMIT 1 '],
  ["SELECT * FROM t WHERE c BETWEEN '$1' AND 'z'", "SELECT * FROM t WHERE c >= '$1' AND c <= 'z'"],
  ['SELECT * FROM t WHERE a = "it\'s"', "SELECT * FROM t WHERE a = 'it''s'"],
  ['SELECT * FROM t WHERE a = ada', "SELECT * FROM t WHERE a = 'ada'"],
  ['SELECT * FROM t WHERE a == 1', 'SELECT * FROM t WHERE a = 1'],
  ['SELECT `a` FROM t', 'SELECT "a" FROM t'],
  ['SELECT * FROM t\nSELECT * FROM u', 'SELECT * FROM t;\nSELECT * FROM u'],
  ['INSERT INTO t (a) VALUES (1)\nSELECT * FROM u', 'INSERT INTO t (a) VALUES (1);\nSELECT * FROM u'],
  ['DELETE * FROM t WHERE a = 1', 'DELETE FROM t WHERE a = 1'],
  ['CREATE TABLE t (a varchar(20))', 'CREATE TABLE t (a varchar)'],
  ['CREATE TABLE t (a int NOT NULL)', 'CREATE TABLE t (a int )'],
  ['CREATE TABLE t (a int AUTO_INCREMENT)', 'CREATE TABLE t (a int )'],
  ['CREATE TABLE t (Order int)', 'CREATE TABLE t ("order" int)'],
  ['CREATE DATABASE d', 'CREATE KEYSPACE d'],
  ['ALTER TABLE t ADD COLUMN a int', 'ALTER TABLE t ADD a int'],
  [
    "INSERT INTO t (a) VALUES (1), (f(')')), (3);",
    "INSERT INTO t (a) VALUES (1);\nINSERT INTO t (a) VALUES (f(')'));\nINSERT INTO t (a) VALUES (3);",
  ],
  ["SELECT\u00a0“A” FROM t WHERE a = ‘x’ AND b = 'it’s'", "SELECT \"A\" FROM t WHERE a = 'x' AND b = 'it’s'"],
  ['SELECT stdin FROM t WHERE a = ‘it’s’ AND b = – 1', "SELECT stdin FROM t WHERE a = 'it’s' AND b = - 1"],
  ['SELECT * FROM it\u200bems', 'SELECT * FROM items'],
  ['cqlsh:shop> SELECT *\n   ... FROM t;', 'SELECT *\nFROM t;'],
])('mends %s', (text, mended) => {
  const { span, text: replacement } = errorOf(text).fix;
  expect(text.slice(0, span.start) + replacement + text.slice(span.end)).toBe(mended);
});

test('a name is suggested only when it is near', () => {
  const names = ['userId', 'email', 'id'];
  expect(['userid', 'emial', 'ix', 'address'].map((name) => closestName(name, names))).toEqual([
    'userId',
    'email',
    undefined,
    undefined,
  ]);
});
