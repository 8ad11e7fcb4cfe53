import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DIST } from './fresh-build';

export const BUDGET_BYTES = 300_000;

/** By the start of their names: the worker, and what a link that creates, writes, flushes and reads loads on demand. */
const ASKED_FOR = ['worker-', 'nodetool-', 'maintenance-', 'panel-read-path-'];

const read = (file: string): Buffer => readFileSync(join(DIST, file));

/** `file` is a path inside the build. */
export const gzippedSize = (file: string): number => gzipSync(read(file)).length;

/** The files that are fetched before a link's first result. */
export function firstLoad(): string[] {
  const assets = readdirSync(join(DIST, 'assets'));
  const linked = [
    ...read('index.html')
      .toString()
      .matchAll(/(?:src|href)="\.\/([^"]+)"/g),
  ].map((match) => match[1]);
  const asked = assets.filter((name) => ASKED_FOR.some((start) => name.startsWith(start)));
  const files = new Set(['index.html', ...linked, ...asked.map((name) => `assets/${name}`)]);
  // A Set's iterator also visits what is added on the way.
  for (const file of files) {
    const imports = read(file)
      .toString()
      .matchAll(/\b(?:from|import)\s*["']\.\/([\w.-]+\.js)["']/g);
    for (const [, name] of imports) files.add(`assets/${name}`);
  }
  return [...files];
}
