/**
 * A script test is a script that `cassette run` can run, with a statement on each line and the real Cassandra's
 * answer below it:
 *
 *     PAGING 2
 *     SELECT v FROM t;
 *     --> v
 *     --> 1
 */
import { type Answer, answerLines, ask, isQuery, isTool, type Side, type Step } from './steps';

const ANSWER_MARK = '--> ';
const PAGING = /^PAGING (\d+|OFF)$/;

export const answerComments = (answer: Answer): string[] => answerLines(answer).map((line) => ANSWER_MARK + line);

export function writeScript(steps: readonly Step[]): string {
  let pageSize = 0;
  const lines = steps.flatMap((step) => {
    if (isTool(step)) return [step.cql];
    if (!isQuery(step) || step.pageSize === pageSize) return [`${step.cql};`];
    pageSize = step.pageSize;
    return [`PAGING ${pageSize || 'OFF'}`, `${step.cql};`];
  });
  return lines.join('\n');
}

/** The script again, with this side's answers in place of those it had. Paging is off at the start. */
export async function answerScript(script: string, side: Side): Promise<string> {
  const lines: string[] = [];
  let pageSize = 0;
  for (const line of script.split('\n')) {
    if (line.startsWith(ANSWER_MARK)) continue;
    lines.push(line);
    const paging = PAGING.exec(line);
    if (paging) pageSize = Number(paging[1]) || 0;
    else if (line !== '' && !line.startsWith('--')) {
      lines.push(...answerComments(await ask(side, { cql: line.replace(/;$/, ''), pageSize })));
    }
  }
  return lines.join('\n');
}
