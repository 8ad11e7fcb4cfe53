import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { splitScript } from '../../../src/cql/script/split';
import { openSession } from '../../support/session';

const examples = [...readFileSync('docs/search.md', 'utf8').matchAll(/```cql\n([^`]+)```/g)].map(
  ([, script]) => script,
);

test('each example in the manual runs with no warning, and each of its searches finds something', async () => {
  expect(examples).toHaveLength(3);
  const session = await openSession();
  for (const { text } of examples.flatMap(splitScript)) {
    const { result, warnings } = await session.execute(text);
    expect(warnings, text).toEqual([]);
    if (result.kind === 'rows') expect(result.rows, text).not.toEqual([]);
    if (result.kind !== 'text' || result.status === undefined) continue;
    expect(result.status, result.text).toBeLessThan(300);
    const { errors, hits } = JSON.parse(result.text);
    expect([errors === true, hits?.total === 0], text).toEqual([false, false]);
  }
});
