/** `nodetool COMMAND ARGUMENTS`. All but the commands of upkeep are loaded when first used. */
import { invalid } from '../../../cql/errors';
import { closestName } from '../../../cql/suggest';
import { done, type Task, wait } from '../../host/task';
import { bareStatement, type PreparedStatement } from '../../query/statement';
import { printed } from '../printed';
import type { Tool } from './tool';
import { UPKEEP_TOOLS } from './upkeep';

function* allTools(): Task<Readonly<Record<string, Tool>>> {
  const modules = Promise.all([import('./reports'), import('./tuning'), import('./files'), import('./ring-tools')]);
  const [{ REPORT_TOOLS }, { TUNING_TOOLS }, { FILE_TOOLS }, { RING_TOOLS }] = yield* wait(modules);
  return { ...UPKEEP_TOOLS, ...REPORT_TOOLS, ...TUNING_TOOLS, ...FILE_TOOLS, ...RING_TOOLS };
}

function helpFor(tools: Readonly<Record<string, Tool>>, names: readonly string[]): string {
  const lines = names.map((name) => `nodetool ${`${name} ${tools[name].usage}`.trim()}\n    ${tools[name].summary}`);
  return lines.join('\n');
}

function findTool(tools: Readonly<Record<string, Tool>>, name: string): Tool {
  if (Object.hasOwn(tools, name)) return tools[name];
  const closest = closestName(name, Object.keys(tools));
  throw invalid(`Cassette's nodetool has no command ${name}.`, {
    hint: `${closest ? `Did you mean ${closest}? ` : ''}nodetool help lists the commands.`,
  });
}

/** `args` are the words after `nodetool`. */
export function* prepareNodetool(args: readonly string[]): Task<PreparedStatement> {
  const [name = 'help', ...words] = args;
  const tools = Object.hasOwn(UPKEEP_TOOLS, name) ? UPKEEP_TOOLS : yield* allTools();
  if (name === 'help') {
    for (const word of words) findTool(tools, word);
    const text = helpFor(tools, words.length > 0 ? words : Object.keys(tools).sort());
    return bareStatement(false, () => done(printed(text)));
  }
  const tool = findTool(tools, name);
  const usage = { hint: `Usage: nodetool ${name} ${tool.usage}`.trim() };
  const rest = words.filter((word) => word !== '--' && !tool.ignores?.includes(word));
  const option = rest.find((word) => /^--?[a-z]/i.test(word));
  if (option && !tool.takesOptions && !words.includes('--')) {
    throw invalid(`nodetool ${name} has no option ${option} in Cassette.`, usage);
  }
  const [least, most] = tool.arity;
  if (rest.length < least || rest.length > most) {
    throw invalid(`nodetool ${name} was given too ${rest.length < least ? 'few' : 'many'} arguments.`, usage);
  }
  return yield* tool.prepare(rest);
}
