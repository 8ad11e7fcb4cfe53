import { transformWithOxc } from 'vite';
import { Session } from '../../../src/driver/session';
import type { Script } from '../../../src/ui/lessons/format/lesson';
import { ranOfProgram } from '../../../src/ui/lessons/format/verify';
import { quietRunner } from '../../../src/ui/lessons/quiet-run';
import { runProgram } from '../../../src/ui/typescript/sandbox/program';
import { Workbench } from '../../../src/worker-engine/workbench/workbench';

async function runTypeScript(workbench: Workbench, source: string) {
  // The page's own compiler takes many seconds to load; the browser tests go through that.
  const compiled = await transformWithOxc(source, 'lesson.ts');
  const session = new Session(workbench['engine']);
  await session.execute('USE lesson');
  const printed: string[] = [];
  const error = await runProgram(compiled.code.replace('export {};', ''), session, ({ text }) =>
    printed.push(text),
  ).catch(String);
  return [ranOfProgram({ printed, error: error ?? undefined })];
}

/** An empty database, reached as the page reaches it. */
export async function openRunner() {
  const workbench = new Workbench();
  await workbench.open({ kind: 'scratch' });
  const runCql = quietRunner({
    runScript: (text, state, onUpdate) => workbench.runScript(text, state, async (update) => onUpdate(update)),
    execute: (request) => workbench.execute(request),
  });
  return (script: Script) => (script.language === 'ts' ? runTypeScript(workbench, script.text) : runCql(script));
}
