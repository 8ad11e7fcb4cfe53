/** Prints what came of each item of a script, as `cqlsh -f` does. */
import { toErrorData } from '../cql/errors';
import { type Executor, isFailure, type Response, type RowsResult } from '../cql/requests';
import { describeText } from '../cql/results/describe';
import { formatError, type IndexedFile, indexLines, printable } from '../cql/results/error-text';
import { formatExpanded, formatTable } from '../cql/results/table';
import type { Outcome, ScriptFile, TransferReport } from '../worker-engine/shell/outcome';
import { formatTrace } from '../worker-engine/shell/trace-text';

export interface Output {
  /** `capture` is the file that CAPTURE named, if any. */
  result(text: string, capture: string | undefined): void | Promise<void>;
  error(text: string): void;
}

export class Printer {
  private readonly output: Output;
  private readonly indexed = new WeakMap<ScriptFile, IndexedFile>();
  failed = false;

  constructor(output: Output) {
    this.output = output;
  }

  /** Fetches and prints the later pages of a result too. */
  print(outcome: Outcome, file: ScriptFile, executor: Executor): void | Promise<void> {
    const { response, error } = outcome;
    if (outcome.transfer) this.printTransfer(outcome.transfer);
    if (error) return this.printError(outcome, file);
    if (!response || (response.result.kind === 'void' && response.warnings.length === 0 && !response.trace)) return;
    return this.printResponse(outcome, response, executor).catch((thrown: unknown) =>
      this.printError({ ...outcome, error: toErrorData(thrown) }, file),
    );
  }

  /** On standard error, so that the output of COPY TO STDOUT stays a clean file. */
  private printTransfer({ notes = [], badRows = [], failed = 0 }: TransferReport): void {
    const lines = [
      ...notes.map((note) => `Note: ${note}`),
      ...badRows.map(({ file, line, cause }) => `${file}:${line}: ${cause}`),
    ];
    if (failed > badRows.length) lines.push(`And ${failed - badRows.length} more.`);
    for (const line of lines) this.output.error(`${printable(line)}\n`);
  }

  private printError({ error, item, source }: Outcome, script: ScriptFile): void {
    const file = source?.file ?? script;
    const indexed = this.indexed.get(file) ?? indexLines(file.name, file.text);
    this.indexed.set(file, indexed);
    this.failed = true;
    if (error) this.output.error(`${formatError(error, indexed, item.span)}\n`);
  }

  private async printResponse(outcome: Outcome, first: Response, executor: Executor): Promise<void> {
    const write = (text: string): void | Promise<void> =>
      this.output.result(text, outcome.request ? outcome.state.capture : undefined);
    const { result } = first;
    const warnings = new Set(first.warnings);
    const traces = [first.trace];
    if (isFailure(result)) this.failed = true;
    if (result.kind === 'text' && result.text !== '') await write(`${result.text.trimEnd()}\n`);
    else if (result.kind === 'rows' && outcome.item.kind === 'cqlsh') await write(`\n${describeText(result)}\n`);
    else if (result.kind === 'rows') {
      await printRows(outcome, result, write, async (pagingState) => {
        const next = await executor.execute({ cql: outcome.item.text, ...outcome.request, pagingState });
        for (const warning of next.warnings) warnings.add(warning);
        if (next.trace) traces.push(next.trace);
        return next.result as RowsResult;
      });
    }
    if (warnings.size > 0) await write(`\nWarnings :\n${[...warnings].map((warning) => `${warning}\n\n`).join('')}`);
    for (const trace of traces) if (trace?.events.length) await write(`\n${formatTrace(trace)}\n\n`);
  }
}

async function printRows(
  { state }: Outcome,
  first: RowsResult,
  write: (text: string) => void | Promise<void>,
  fetchPage: (pagingState: string) => Promise<RowsResult>,
): Promise<void> {
  let count = 0;
  await write('\n');
  for (let page = first; ; page = await fetchPage(page.pagingState)) {
    if (page.rows.length > 0)
      await write(`${state.expand ? formatExpanded(page, count) : formatTable(page, count === 0)}\n`);
    count += page.rows.length;
    if (page.pagingState === null) break;
  }
  if (count === 0) await write(`${formatTable(first)}\n\n`);
  // The answer to a conditional write is not counted.
  if (first.columns[0]?.name !== '[applied]') await write(`\n(${count} rows)\n`);
}
