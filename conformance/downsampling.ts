/** Compares our downsampling with values recorded from Cassandra's: `npx tsx conformance/downsampling.ts FILE`. */
import { readFileSync } from 'node:fs';
import {
  originalIndexes,
  Sampling,
  samplingPattern,
  startPoints,
} from '../src/worker-engine/storage/sstable/downsampling';

const RECORDED_MIN_INTERVAL = 128;

/** For each section of the file, our answer to one of its entries. */
const ANSWERS: Record<string, (key: string, length: number) => number[]> = {
  samplingPattern: (length) => samplingPattern(Number(length)),
  originalIndexes: (level) => originalIndexes(Number(level)),
  effectiveIntervalAfterIndex: (level, length) => {
    const sampling = new Sampling(Number(level), RECORDED_MIN_INTERVAL);
    return Array.from({ length }, (_, entry) => sampling.intervalAfter(entry));
  },
  startPoints: (levels) => {
    const [from, to] = levels.split(/\D+/).map(Number);
    return startPoints(from, to);
  },
};

const [path] = process.argv.slice(2);
if (!path) {
  console.error('usage: tsx conformance/downsampling.ts FILE.json');
  process.exit(2);
}
const recorded: Record<string, Record<string, number[]>> = JSON.parse(readFileSync(path, 'utf8'));
for (const [section, answer] of Object.entries(ANSWERS)) {
  const entries = Object.entries(recorded[section] ?? {});
  const wrong = entries.filter(([key, values]) => String(answer(key, values.length)) !== String(values));
  console.log(`${section}: ${entries.length - wrong.length} passed, ${wrong.length} failed`);
  for (const [key, values] of wrong.slice(0, 3)) console.log(`  ${key}: ${answer(key, values.length)} for ${values}`);
  if (wrong.length > 0 || entries.length === 0) process.exitCode = 1;
}
