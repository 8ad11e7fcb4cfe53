import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { toInt32 } from '../../../src/cql/bytes';
import { INITIAL_STATE, runScript } from '../../../src/worker-engine/shell/script';
import { openSession } from '../../support/session';

test('the example in the manual reads what its comments say', async () => {
  const [, script] = /```cql\n([^`]+)```/.exec(readFileSync('docs/ring.md', 'utf8'))!;
  const seen: unknown[] = [];
  await runScript((await openSession()).engine, script, INITIAL_STATE, {
    onOutcome({ error, response }) {
      if (error) seen.push(error);
      else if (response?.result.kind === 'rows') seen.push(toInt32(response.result.rows[0][0]!));
    },
  });
  expect(seen).toEqual([...script.matchAll(/; -- (\d)/g)].map(([, count]) => Number(count)));
});
