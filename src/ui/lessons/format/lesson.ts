/** A lesson, as read from its Markdown. docs/teaching.md describes the format for those who write it. */
import type { Token } from 'marked';
import type { Claim } from './claims';

export interface Expectation {
  /** The index of the statement that it is about. In a check, -1 is whatever the learner ran last. */
  readonly statement: number;
  readonly claim: Claim;
  /** Said in place of the claim when it is false, since a claim can give the answer away. */
  readonly otherwise?: string;
}

export interface Script {
  readonly language: 'cql' | 'ts';
  readonly role?: 'setup' | 'check' | 'solution';
  /** Without its `expect` lines. */
  readonly text: string;
  readonly expectations: readonly Expectation[];
  /** The panel that explains its result. */
  readonly panel?: string;
  /** How many pages of its last statement to fetch. Claims are about the last of them. */
  readonly pages: number;
}

export interface Choice {
  readonly label: readonly Token[];
  readonly isRight: boolean;
  /** What would be true of the step's last statement if this were the answer. */
  readonly claims: readonly Claim[];
}

export interface Task {
  readonly check: Script;
  readonly solution: Script;
  readonly hint: readonly Token[];
}

export interface Step {
  readonly title: string;
  readonly introduction: readonly Token[];
  readonly choices: readonly Choice[];
  /** In a task, what the editor starts with. */
  readonly script?: Script;
  /** Shown once the script has run, or the task is solved. */
  readonly explanation: readonly Token[];
  readonly task?: Task;
}

export interface Lesson {
  readonly title: string;
  readonly topic?: string;
  readonly summary: readonly Token[];
  readonly setup: Script;
  /** Never empty. */
  readonly steps: readonly Step[];
}

/** What takes a database past a step. */
export const scriptThrough = (step: Step): Script | undefined => step.task?.solution ?? step.script;
