/** Turns a program's requests into the results that the console lists, and that the panels follow. */
import {
  type BatchRequest,
  type BoundStatement,
  type ColumnSpec,
  DEFAULT_PAGE_SIZE,
  type Request,
} from '../../cql/requests';
import { splitScript } from '../../cql/script/split';
import { formatLiteral } from '../../cql/types/format';
import type { Answer, Report, ScriptUpdate } from '../../worker-engine/workbench/messages';
import type { Subject } from '../../worker-engine/workbench/subject';
import { clip } from '../design/numbers';
import { pageOf } from '../state/result-log';
import type { Session } from '../state/session';

const FLUSH_MILLIS = 100;
const MOST_PAGES = 100;
const MOST_OPEN_RESULTS = 20;

/** A result that has more pages, and the cursor with which the next would be asked for. */
interface Unfinished {
  readonly id: number;
  readonly cql: string;
  cursor: string | null;
  pages: number;
}

const cursorOf = ({ response }: Answer): string | null =>
  response?.result.kind === 'rows' ? response.result.pagingState : null;

export class Listing {
  finished = 0;
  failed = 0;
  /** By the text of each statement that the program has prepared. */
  readonly variables = new Map<string, readonly ColumnSpec[]>();
  private readonly session: Session;
  private readonly onUpdate: (update: ScriptUpdate) => void;
  private readonly unfinished: Unfinished[] = [];
  private reports: Report[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(session: Session, onUpdate: (update: ScriptUpdate) => void) {
    this.session = session;
    this.onUpdate = onUpdate;
  }

  add(request: Request | BatchRequest, answer: Answer, subject: Subject = { relations: [] }): void {
    if (answer.error) this.failed++;
    const single = 'cql' in request ? request : undefined;
    if (single?.pagingState && this.extend(single, answer)) return;
    this.finished++;
    const text = 'cql' in request ? this.withValues(request) : this.batchText(request);
    const { keyspace, pageSize = DEFAULT_PAGE_SIZE, consistency = 'ONE', serialConsistency = 'SERIAL' } = request;
    this.reports.push({
      ...answer,
      ...subject,
      item: { kind: splitScript(text)[0]?.kind ?? 'cql', text, span: { start: 0, end: text.length } },
      request: single,
      isBound: ('cql' in request ? [request] : request.statements).some(({ values }) => values?.length),
      state: { keyspace, pageSize, consistency, serialConsistency, tracing: false, expand: false },
    });
    this.timer ??= setTimeout(() => this.flush(), FLUSH_MILLIS);
    const cursor = cursorOf(answer);
    if (!single || cursor === null) return;
    this.flush();
    const id = this.session.log.results.get().at(-1)?.id ?? 0;
    this.unfinished.unshift({ id, cql: single.cql, cursor, pages: 1 });
    this.unfinished.splice(MOST_OPEN_RESULTS);
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { reports, finished, failed } = this;
    this.reports = [];
    this.onUpdate({ reports, finished, failed, progress: { label: 'Requests', done: finished } });
  }

  /** A later page joins the result that it goes on from. */
  private extend(request: Request, answer: Answer): boolean {
    const result = this.unfinished.find(({ cql, cursor }) => cql === request.cql && cursor === request.pagingState);
    if (!result) return false;
    result.cursor = cursorOf(answer);
    if (++result.pages <= MOST_PAGES || answer.error) this.session.log.addPage(result.id, pageOf(answer, request));
    return true;
  }

  /** They follow in a comment, so that the spans of errors and traces still hold. */
  private withValues({ cql, values = [] }: BoundStatement): string {
    const shown = (this.variables.get(cql) ?? []).map(({ name, type }, n) => {
      const value = values[n];
      return `${name}: ${value === undefined ? 'unset' : clip(formatLiteral(type, value), 40)}`;
    });
    return values.length > 0 ? `${cql} /* ${shown.join(', ').replaceAll('*/', '* /')} */` : cql;
  }

  private batchText({ type, statements }: BatchRequest): string {
    const lines = statements.map((statement) => `  ${this.withValues(statement)};\n`);
    return `BEGIN ${type === 'logged' ? '' : `${type.toUpperCase()} `}BATCH\n${lines.join('')}APPLY BATCH`;
  }
}
