import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { INITIAL_STATE, runScript } from '../../src/worker-engine/shell/script';
import { openSession } from '../support/session';

test('the example in the manual of scripts runs', async () => {
  const [, script] = /```cql\n([^`]+)```/.exec(readFileSync('docs/scripts.md', 'utf8'));
  const errors = [];
  await runScript((await openSession()).engine, script, INITIAL_STATE, {
    onOutcome: ({ error }) => void errors.push(error),
  });
  expect(errors).toEqual(Array(9).fill(undefined));
});
