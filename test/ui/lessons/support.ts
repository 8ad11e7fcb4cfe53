import { quietRunner } from '../../../src/ui/lessons/quiet-run';
import { Workbench } from '../../../src/worker-engine/workbench/workbench';

/** An empty database, reached as the page reaches it. */
export async function openRunner() {
  const workbench = new Workbench();
  await workbench.open({ kind: 'scratch' });
  return quietRunner({
    runScript: (text, state, onUpdate) => workbench.runScript(text, state, async (update) => onUpdate(update)),
    execute: (request) => workbench.execute(request),
  });
}
