import { INITIAL_STATE, type Outcome, runScript } from '../../../src/worker-engine/shell/script';
import { DroppedFiles } from '../../../src/worker-engine/workbench/dropped-files';
import { openSession } from '../../support/session';

/** A session whose scripts reach files in memory: as the page has them, or else with no guard against formulas. */
export async function openWithFiles(setUp = '', { asPage = false, ...options } = {}) {
  const session = await openSession(options);
  const files = Object.assign(new DroppedFiles(), { guardsFormulas: asPage });
  async function script(text: string, more = {}) {
    const outcomes: Outcome[] = [];
    const state = { ...INITIAL_STATE, keyspace: 'ks' };
    await session.engine.script((executor) =>
      runScript(executor, text, state, { files, onOutcome: (outcome) => void outcomes.push(outcome), ...more }),
    );
    return outcomes;
  }
  const last = async (text: string, more = {}) => (await script(text, more)).at(-1)!;
  const failure = (await script(setUp)).find(({ error }) => error);
  if (failure) throw new Error(failure.error!.message);
  return {
    ...session,
    files,
    script,
    last,
    give: (name: string, content: BlobPart) => void files.add([new File([content], name)]),
    read: async (name: string) => new TextDecoder().decode(await files.read(name)),
  };
}
