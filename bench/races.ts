// The whole default search for races on two threads against one, each from a cold start. It needs two idle cores.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { RacesResult } from '../properties/checks/races/result.js';
import type { Benchmark, Comparison } from './benchmark.js';

export const measure: Benchmark = async (): Promise<Comparison[]> => {
  const [one, two] = [races(1), races(2)];
  if (one.injections !== two.injections) throw new Error('The result of races depends on the number of threads.');
  const [baseline, ours] = [one, two].map(({ injections, seconds }: RacesResult): number => injections / seconds);
  return [
    {
      name: 'races on two threads',
      unit: 'injections/s',
      ours,
      baseline,
      against: 'one thread',
      goal: { atLeast: 1.4 },
    },
  ];
};

function races(workers: number): RacesResult {
  const out = mkdtempSync(join(tmpdir(), 'termes-bench-'));
  const main = fileURLToPath(new URL('../cli/main.ts', import.meta.url));
  const args = [...process.execArgv, main, 'races', '--seed', '1', '--workers', `${workers}`, '--json', '--out', out];
  try {
    return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] }));
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}
