import { CqlError, type Span } from '../cql/errors';
import { nextItem } from '../cql/script/split';

/** The same error, with its places counted from the start of the script. */
function withinScript(error: CqlError, statement: Span): CqlError {
  const moved = ({ start, end }: Span): Span => ({ start: start + statement.start, end: end + statement.start });
  const { span, fix } = error;
  return Object.assign(error, { span: span ? moved(span) : statement, fix: fix && { ...fix, span: moved(fix.span) } });
}

/** Runs the statements in order, and stops at the first error. */
export async function runEach<T>(script: string, run: (cql: string) => T | Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (let item = nextItem(script, 0); item; item = nextItem(script, item.span.end)) {
    try {
      const result = run(item.text);
      results.push(result instanceof Promise ? await result : result);
    } catch (error) {
      throw error instanceof CqlError ? withinScript(error, item.span) : error;
    }
  }
  return results;
}
