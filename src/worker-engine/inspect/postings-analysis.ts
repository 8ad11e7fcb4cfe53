/** What an index's analyzer makes of a text, stage by stage. */
import type { Task } from '../host/task';
import type { Database } from '../query/statement';
import type { AnalysisStep } from '../trace/index-events';
import { type IndexAddress, indexAt } from './support/index-at';

const LONGEST_TEXT = 2000;

export default function* inspectAnalysis(
  database: Database,
  question: IndexAddress & { readonly text: string },
): Task<AnalysisStep[]> {
  return indexAt(database, question).index.analyze?.(question.text.slice(0, LONGEST_TEXT)) ?? [];
}

declare module './inspectors' {
  interface Inspectors {
    'postings-analysis': typeof inspectAnalysis;
  }
}
