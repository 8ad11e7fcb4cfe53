/** Reads a lesson: `#` is its title, each `##` a step, a list of boxes a prediction, and a fenced block a script. */
import { Lexer, type Token, type Tokens } from 'marked';
import { splitScript } from '../../../cql/script/split';
import { type Claim, parseClaim, RAN } from './claims';
import type { Choice, Expectation, Lesson, Script, Step } from './lesson';

export const MOST_CHARACTERS = 100_000;

const FRONT_MATTER = /^\s*---[ \t]*\n(.*?)\n---[ \t]*\n/s;
const EXPECT_LINE = /^\s*(?:--|\/\/)\s*expect\s+(.*)$/i;
const OTHERWISE_LINE = /^\s*(?:--|\/\/)\s*otherwise:\s*(.*)$/i;
const ROLES = ['setup', 'check', 'solution'] as const;
const LANGUAGES = new Map<string, Script['language']>([
  ['cql', 'cql'],
  ['ts', 'ts'],
  ['typescript', 'ts'],
]);
const KEYSPACE = `CREATE KEYSPACE lesson WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};\nUSE lesson;\n`;

interface Block {
  readonly token: Token;
  readonly line: number;
}

/** A heading, and what stands under it. */
interface Part {
  readonly title: string;
  readonly line: number;
  readonly blocks: Block[];
}

const fault = (line: number, message: string): Error => new Error(`Line ${line} of the lesson: ${message}`);

function atLine<T>(line: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw fault(line, (error as Error).message);
  }
}

function readClaim(line: number, text: string, role?: Script['role']): Claim {
  const claim = atLine(line, () => parseClaim(text));
  if (claim.subject === RAN && role !== 'check') throw fault(line, `"${RAN}" belongs in a check.`);
  return claim;
}

/** Undefined for a block that is only shown, such as one marked `text`. */
function readFence({ token, line }: Block): Script | undefined {
  if (token.type !== 'code') return undefined;
  const { lang = '', text } = token as Tokens.Code;
  const [name, ...words] = lang
    .toLowerCase()
    .replace(/\s*=\s*/g, '=')
    .split(/\s+/);
  const language = LANGUAGES.get(name);
  if (!language) return undefined;
  const role = ROLES.find((it) => words.includes(it));
  const stray = words.find((word) => word !== role && !/^(panel=[\w-]+|pages=[1-9]\d?)$/.test(word));
  if (stray) throw fault(line, `"${stray}" is none of ${ROLES.join(', ')}, panel=ID and pages=N (up to 99).`);
  if (language === 'ts' && (role === 'setup' || role === 'check'))
    throw fault(line, `A ${role} is written in CQL, since TypeScript runs only when the reader presses Run.`);
  const option = (key: string): string | undefined => words.find((it) => it.startsWith(key))?.slice(key.length);

  const kept: string[] = [];
  const expectations: Expectation[] = [];
  const lines = text.split('\n');
  for (const [at, source] of lines.entries()) {
    const expected = EXPECT_LINE.exec(source)?.[1];
    if (expected === undefined) {
      if (!OTHERWISE_LINE.test(source) || !EXPECT_LINE.test(lines[at - 1] ?? '')) kept.push(source);
      continue;
    }
    const claim = readClaim(line + at + 1, expected, role);
    const above = language === 'ts' ? 0 : splitScript(kept.join('\n')).length - 1;
    const statement = claim.subject === RAN ? -1 : above;
    if (statement < 0 && role !== 'check') throw fault(line + at + 1, 'Put "expect" after the statement it is about.');
    expectations.push({ statement, claim, otherwise: OTHERWISE_LINE.exec(lines[at + 1] ?? '')?.[1] });
  }
  const pages = Number(option('pages=') ?? 1);
  return { language, role, text: kept.join('\n').trim(), expectations, panel: option('panel='), pages };
}

function readChoices({ token, line }: Block): Choice[] | undefined {
  const items = token.type === 'list' ? (token as Tokens.List).items : [];
  if (!items.some((item) => item.task)) return undefined;
  if (!items.every((item) => item.task) || items.filter((item) => item.checked).length !== 1)
    throw fault(line, 'Begin each choice with "[ ]", and exactly one, the right one, with "[x]".');
  return items.map(({ text, checked }, at) => {
    const [label, ...comments] = text.split('<!--');
    return {
      label: Lexer.lexInline(label.trim()),
      isRight: checked === true,
      claims: comments.map((comment) => readClaim(line + at, comment.split('-->')[0])),
    };
  });
}

function readStep({ title, line, blocks }: Part): Step {
  const [introduction, explanation, hint]: Token[][] = [[], [], []];
  const fences = new Map<Script['role'], Script>();
  const isTask = blocks.some((block) => readFence(block)?.role === 'check');
  let choices: Choice[] | undefined;
  for (const block of blocks) {
    const fence = readFence(block);
    const listed = readChoices(block);
    if (fence?.role === 'setup') throw fault(block.line, 'The setup goes before the first step.');
    if ((fence && fences.has(fence.role)) || (listed && choices))
      throw fault(block.line, 'A step has one of these. Begin another step with "## ".');
    if (fence) fences.set(fence.role, fence);
    else if (listed) choices = listed;
    else if (isTask && block.token.type === 'blockquote') hint.push(...(block.token as Tokens.Blockquote).tokens);
    else (fences.size > 0 || choices ? explanation : introduction).push(block.token);
  }
  const [script, check, solution] = [fences.get(undefined), fences.get('check'), fences.get('solution')];
  if (!check !== !solution) throw fault(line, 'A task needs both a "cql check" block and a "solution" block.');
  if (check?.expectations.length === 0) throw fault(line, 'The check has no "-- expect" line, so it could not fail.');
  if (choices && (!script || check)) throw fault(line, 'A prediction needs a script that settles it, and no check.');
  const task = check && solution && { check, solution, hint };
  return { title, introduction, choices: choices ?? [], script, explanation, task };
}

/** The first part is the title's. */
function splitParts(markdown: string, firstLine: number): Part[] {
  const parts: Part[] = [];
  let line = firstLine;
  for (const token of Lexer.lex(markdown)) {
    const heading = token.type === 'heading' ? (token as Tokens.Heading) : undefined;
    if (heading?.depth === (parts.length === 0 ? 1 : 2))
      parts.push({ title: heading.text.replaceAll('`', ''), line, blocks: [] });
    else if (parts.length > 0) parts[parts.length - 1].blocks.push({ token, line });
    else if (token.type !== 'space' && token.type !== 'html') throw fault(line, 'Begin with a title, as in "# Keys".');
    line += token.raw.split('\n').length - 1;
  }
  return parts;
}

function readSetup({ blocks }: Part, steps: readonly Step[]): Script {
  const fences = blocks.flatMap((block) => readFence(block) ?? []);
  const misplaced = blocks.findLast((block) => readFence(block));
  if (misplaced && (fences.length > 1 || fences[0].role !== 'setup'))
    throw fault(misplaced.line, 'Before the first step there is room for one script, marked "cql setup".');
  const setup = fences[0] ?? { language: 'cql', text: '', expectations: [], pages: 1 };
  if ([setup, ...steps.map((step) => step.script)].some((it) => /\bcreate\s+keyspace\b/i.test(it?.text ?? '')))
    return setup;
  const added = splitScript(KEYSPACE).length;
  const expectations = setup.expectations.map((it) => ({ ...it, statement: it.statement + added }));
  return { ...setup, text: KEYSPACE + setup.text, expectations };
}

/** Throws an error that names the line, for the teacher to read. */
export function parseLesson(source: string): Lesson {
  if (source.length > MOST_CHARACTERS) throw new Error('A lesson may have up to 100,000 characters. This has more.');
  const markdown = source.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const [front = '', fields = ''] = FRONT_MATTER.exec(markdown) ?? [];
  const field = (name: string): string | undefined =>
    new RegExp(`^${name} *: *['"]?(.*?)['"]?[ \t]*$`, 'im').exec(fields)?.[1];
  const format = field('format') ?? '1';
  if (format !== '1') throw new Error(`This lesson has the format ${format}, and this Cassette reads format 1.`);

  const [head, ...rest] = splitParts(markdown.slice(front.length), front.split('\n').length);
  if (rest.length === 0) throw new Error('A lesson needs a title ("# Keys") and at least one step ("## First step").');
  const steps = rest.map(readStep);
  const summary = head.blocks.filter((block) => !readFence(block)).map(({ token }) => token);
  return { title: head.title, topic: field('topic'), summary, setup: readSetup(head, steps), steps };
}
