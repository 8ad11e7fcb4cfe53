import { expect, test } from 'vitest';
import { aliasedColumns } from '../../src/ui/results/aliases';

test.each([
  ['SELECT v AS k, K as "V", c FROM t', ['v', 'k', undefined]],
  ['select distinct "My ""k""" /* , */ AS k from t', ['My "k"']],
  ['SELECT distinct AS k FROM t', ['distinct']],
  ["SELECT max(k) AS k, k + 1 AS k, -k AS k, u.k AS k, (text)'k' AS k FROM t", [null, null, null, null, null]],
  ['SELECT token(a, b), [a, b], CAST(k AS int), v AS k FROM t', [undefined, undefined, undefined, 'v']],
  ['UPDATE t SET a = 1, b = 2 WHERE k = 1 IF a = 0', []],
])('%s', (statement, columns) => {
  expect(aliasedColumns(statement)).toEqual(columns);
});
