import { expect, it } from 'vitest';
import { statementAt } from '../../src/ui/console/commands';

// The bar is the cursor.
it.each([
  ['SELECT |1; SELECT 2;', 'SELECT 1;'],
  ['SELECT 1;| SELECT 2;', 'SELECT 1;'],
  ['SELECT 1; |SELECT 2;', 'SELECT 2;'],
  ['SELECT 1; -- one|\nSELECT 2;', 'SELECT 1;'],
  ['SELECT 1;\n-- tw|o\nSELECT 2;', 'SELECT 2;'],
  [`SELECT 'a;\n|b';\nSELECT 2;`, `SELECT 'a;\nb';`],
  ['nodetool flush\n\n|', 'nodetool flush'],
  ['-- nothing|', undefined],
])('in %j, Run takes %j', (marked, expected) => {
  const script = marked.replace('|', '');
  const span = statementAt(script, marked.indexOf('|'));
  expect(span && script.slice(span.start, span.end)).toBe(expected);
});
