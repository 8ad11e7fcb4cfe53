/** Where a file can be read in more than one way, nothing is imported until an option says which. */
import { CqlError, ErrorCode } from '../../../cql/errors';
import { quoteString } from '../../../cql/syntax/quoting';
import type { Question } from '../outcome';

export const optionText = (name: string, value: string): string => `${name.toUpperCase()} = ${quoteString(value)}`;

export class Ambiguity extends CqlError {
  readonly question: Question;

  constructor(question: Question) {
    const ways = question.answers.map(({ value, meaning }) => `${optionText(question.option, value)} (${meaning})`);
    super(ErrorCode.invalid, question.text, { hint: `Nothing was imported. Add ${ways.join(' or ')}.` });
    this.question = question;
  }
}

const LONGEST_EXCERPT = 60;

/** A value from the file, short enough for a message. */
export const excerpt = (text: string): string =>
  `'${text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}…` : text}'`;
