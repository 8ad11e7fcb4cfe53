import { isFailure, type Request } from '../../cql/requests';
import type { Answer, Report } from '../../worker-engine/workbench/messages';
import type { ResultPage, StatementResult } from '../panels/kit/contract';
import { Store } from './store';

export interface ListedResult
  extends
    StatementResult,
    Pick<Report, 'request' | 'state' | 'table' | 'relations' | 'occasion' | 'isShown' | 'transfer'> {
  readonly kind: Report['item']['kind'];
  /** The results of one script share this. */
  readonly run: number;
  /** Where the statement stood in the editor, if that is where it came from. */
  readonly origin: number | undefined;
}

export interface Selection {
  readonly id: number;
  readonly page: number;
}

const MOST_RESULTS = 400;

export const pageOf = ({ response, error, millis }: Answer, request: Request | undefined): ResultPage => ({
  result: response?.result,
  error,
  warnings: response?.warnings ?? [],
  trace: response?.trace,
  pageSize: request?.pageSize ?? 0,
  resumedFrom: request?.pagingState ?? null,
  millis,
});

export const hasFailed = ({ pages: [first] }: StatementResult): boolean =>
  first.error !== undefined || isFailure(first.result);

export const isSelect = ({ text }: StatementResult): boolean => /^select\b/i.test(text);

/** Whether running its text again changes nothing, and can be expected to work. */
export const isRepeatableRead = (result: StatementResult): boolean =>
  isSelect(result) && !result.isBound && !hasFailed(result);

export function hasOutput(result: StatementResult): boolean {
  const kind = result.pages[0].result?.kind;
  return kind === 'rows' || kind === 'text';
}

/** The latest results, oldest first, and which of them is shown. */
export class ResultLog {
  readonly results = new Store<readonly ListedResult[]>([]);
  readonly selection = new Store<Selection | undefined>(undefined);
  private count = 0;

  get selected(): ListedResult | undefined {
    return this.results.get().find((result) => result.id === this.selection.get()?.id);
  }

  /** `offset` is where the script began in the editor. */
  add(reports: readonly Report[], run: number, offset: number | undefined): void {
    if (reports.length === 0) return;
    let results = [...this.results.get()];
    for (const report of reports) {
      const { item, source, request, state, table, relations, occasion, isShown, effect, transfer, isBound } = report;
      const origin = offset === undefined || source ? undefined : offset + item.span.start;
      const pages = [report, ...(report.laterPages ?? [])].map((answer) => pageOf(answer, answer.request));
      const known = { kind: item.kind, text: item.text, keyspace: state.keyspace, request, state, table, relations };
      if (effect === 'clear') results = [];
      else results.push({ ...known, id: ++this.count, run, origin, occasion, isShown, isBound, transfer, pages });
    }
    const selected = this.selection.get()?.id;
    this.results.set(results.filter((result, at) => at >= results.length - MOST_RESULTS || result.id === selected));
  }

  addPage(id: number, page: ResultPage): void {
    const extend = (result: ListedResult): ListedResult => ({ ...result, pages: [...result.pages, page] });
    this.results.set(this.results.get().map((result) => (result.id === id ? extend(result) : result)));
    if (this.selection.get()?.id === id) this.select(id);
  }

  /** The result's last page, unless another is given. */
  select(id: number, page?: number): void {
    const result = this.results.get().find((it) => it.id === id);
    if (result) this.selection.set({ id, page: page ?? result.pages.length - 1 });
  }

  /** A script's last result, unless that has nothing to show and an earlier one failed. */
  selectOutcomeOf(run: number): void {
    const results = this.results.get().filter((result) => result.run === run);
    const last = results.at(-1);
    const chosen = results.find((result) => result.isShown) ?? (last && !hasOutput(last) && results.find(hasFailed));
    if (last) this.select((chosen || last).id);
  }
}
