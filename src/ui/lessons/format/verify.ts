/** Holds a lesson to its word. The tests, the teacher's Test button and the learner's Check all come through here. */
import { ErrorCode } from '../../../cql/errors';
import type { ProgramEnd } from '../../typescript/draft';
import { expectsError, objectionTo, objectionToHistory, type Observed, RAN } from './claims';
import type { Lesson, Script, Step, Task } from './lesson';

export interface Ran extends Observed {
  readonly text: string;
}

export const ranOfProgram = ({ printed, error }: ProgramEnd): Ran => ({
  text: '',
  result: { kind: 'text', language: 'plain', text: printed.join('\n') },
  error: error === undefined ? undefined : { code: ErrorCode.invalid, message: error },
  warnings: [],
});

/** Runs a script in the lesson's database, and gives an answer for each statement; for TypeScript, one in all. */
export type RunScript = (script: Script) => Promise<Ran[]>;

export interface Objection {
  readonly statement?: string;
  readonly message: string;
}

/** A statement may fail only where the lesson says that it will. `work` is what the learner ran before a check. */
function objectionsTo(
  script: Script,
  ran: readonly Ran[],
  work: readonly Ran[] = [],
  lastMayFail = false,
): Objection[] {
  const objections: Objection[] = [];
  const history = work.filter(({ error }) => !error).map(({ text }) => text);
  for (const { statement, claim, otherwise } of script.expectations) {
    const answer = statement < 0 ? work.at(-1) : ran[statement];
    if (claim.subject === RAN) {
      const message = objectionToHistory(claim, history);
      if (message) objections.push({ message: otherwise ?? message });
    } else {
      const message = answer ? objectionTo(claim, answer) : 'Run a statement first.';
      if (message) objections.push({ statement: answer?.text, message: otherwise ?? message });
    }
  }
  for (const [at, { text, error }] of ran.entries()) {
    const isForetold = script.expectations.some(({ statement }) => statement === at);
    if (error && !isForetold && !(lastMayFail && at === ran.length - 1))
      objections.push({ statement: text, message: `It failed: ${error.message}` });
  }
  return objections;
}

/** The right choice must hold, and no wrong one may. */
export function objectionsToStep({ script, choices }: Step, ran: readonly Ran[]): Objection[] {
  const last = ran.at(-1);
  if (!script || !last) return [];
  const lastMayFail = choices.some(({ isRight, claims }) => isRight && claims.some(expectsError));
  const objections = objectionsTo(script, ran, [], lastMayFail);
  for (const [at, { isRight, claims }] of choices.entries()) {
    const messages = claims.flatMap((claim) => objectionTo(claim, last) ?? []);
    if (isRight) objections.push(...messages.map((message) => ({ statement: last.text, message })));
    else if (claims.length > 0 && messages.length === 0)
      objections.push({ statement: last.text, message: `Choice ${at + 1} is marked as wrong, but it came true.` });
  }
  return objections;
}

/** None when the task is solved. */
export const checkTask = async ({ check }: Task, run: RunScript, work: readonly Ran[]): Promise<Objection[]> =>
  objectionsTo(check, await run(check), work);

async function verifyTask({ script }: Step, task: Task, run: RunScript, before: readonly Ran[]): Promise<Objection[]> {
  if ((await checkTask(task, run, before)).length === 0) return [{ message: 'The check passes with nothing done.' }];
  const started = script ? await run(script) : [];
  if ((await checkTask(task, run, [...before, ...started])).length === 0)
    return [{ message: 'The check passes when the starting script is run as it is.' }];
  const solved = await run(task.solution);
  return [...objectionsTo(task.solution, solved), ...(await checkTask(task, run, [...started, ...solved]))];
}

/** Takes an empty database through the whole lesson. Returns what was not as the lesson says, a line each. */
export async function verifyLesson({ setup, steps }: Lesson, run: RunScript): Promise<string[]> {
  const lines: string[] = [];
  const note = (place: string, objections: readonly Objection[]): void => {
    for (const { statement, message } of objections)
      lines.push(`${place}: ${message}${statement ? ` (${statement.split('\n')[0]})` : ''}`);
  };
  let ran = await run(setup);
  note('Setup', objectionsTo(setup, ran));
  for (const step of steps) {
    if (step.task) {
      note(step.title, await verifyTask(step, step.task, run, ran.slice(-1)));
    } else if (step.script) {
      ran = await run(step.script);
      note(step.title, objectionsToStep(step, ran));
    }
  }
  return lines;
}
