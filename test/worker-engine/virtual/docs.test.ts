import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { splitScript } from '../../../src/cql/script/split';
import { open } from '../../../src/driver';
import { openSession } from '../../support/session';

const page = readFileSync(new URL('../../../docs/virtual-tables.md', import.meta.url), 'utf8');
const examples = (language: string) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => code);

test.each([0, 1])('example %i prints what its comment says', async (n) => {
  const code = examples('js')[n];
  const printed: string[] = [];
  const run = new Function('open', 'console', `return (async () => { ${code.replace(/^import .*/, '')} })()`);
  await run(open, { log: (text: string) => printed.push(text) });
  expect(printed).toEqual([/\/\/ (.*)/.exec(code)![1]]);
});

test('the queries of system_views find rows', async () => {
  const session = await openSession();
  const counts = [];
  for (const { text } of splitScript(examples('sql')[0])) {
    const { result } = await session.execute(text);
    if (result.kind === 'rows') counts.push(result.rows.length);
  }
  expect(counts).toHaveLength(3);
  expect(counts).not.toContain(0);
});
