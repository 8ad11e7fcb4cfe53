import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { openSession } from '../../support/session';

it('the examples in docs/indexes.md return what their comments say', async () => {
  const manual = readFileSync('docs/indexes.md', 'utf8');
  const script = [...manual.matchAll(/```cql\n(.*?)```/gs)].map(([, block]) => block).join('');
  const s = await openSession();
  expect.assertions(script.split('SELECT').length - 1);
  for (const [, statement, ids] of script.matchAll(/([^;]+);(?: -- (.+))?/g)) {
    if (ids === undefined) await s.execute(statement);
    else expect((await s.rows(statement)).join(', '), statement).toBe(ids);
  }
});
