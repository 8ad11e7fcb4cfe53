import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test(
  'all released types are there, and exactly the lines marked as refused fail to type-check',
  { timeout: 120_000 },
  () => {
    const lines = readFileSync('test/driver/typing/uses.ts', 'utf8').split('\n');
    const command = ['node_modules/typescript/bin/tsc', '-p', 'test/driver/typing', '--pretty', 'false'];
    const { stdout } = spawnSync(process.execPath, command, { encoding: 'utf8' });
    expect(stdout.match(/released\.ts\(.*/g)).toBeNull();
    const failing = new Set([...stdout.matchAll(/uses\.ts\((\d+),/g)].map(([, line]) => lines[line - 1]));
    expect([...failing]).toEqual(lines.filter((line) => line.endsWith('// refused')));
  },
);
