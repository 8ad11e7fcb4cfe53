/**
 * Fails when more than the budget must be fetched before a link's first result. It weighs the page, the worker, what
 * they import outright, and the chunks that a plain link asks for. e2e/budget.spec.ts weighs what a browser really
 * fetches, and fails if this strays far from it.
 */
import { BUDGET_BYTES, firstLoad, gzippedSize } from './first-load';

const sizes = firstLoad().map((file) => ({ file, size: gzippedSize(file) }));
const total = sizes.reduce((sum, { size }) => sum + size, 0);
const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(1)} KB`;

console.log(`Before a first result: ${kilobytes(total)} gzipped, of a budget of ${kilobytes(BUDGET_BYTES)}.`);
if (total > BUDGET_BYTES) {
  for (const { file, size } of sizes.sort((a, b) => b.size - a.size)) console.error(kilobytes(size).padStart(10), file);
  console.error('That is over the budget. Load what a first SELECT does not need with import().');
  process.exitCode = 1;
}
