// A campaign's peak memory, in a fresh process so that no other benchmark's counts.

import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Benchmark, Comparison } from './benchmark.js';
import type { PeakMemory } from './campaign/peak-memory.js';

const MEGABYTES_PER_WORKER: number = 300;

export const measure: Benchmark = async (): Promise<Comparison[]> => {
  const script = fileURLToPath(new URL('./campaign/peak-memory.js', import.meta.url));
  const { stdout } = await promisify(execFile)(process.execPath, [...process.execArgv, script]);
  const { workers, shortMegabytes, longMegabytes }: PeakMemory = JSON.parse(stdout);
  const unit = 'MB';
  return [
    {
      name: 'memory, ten times longer',
      unit,
      ours: longMegabytes,
      baseline: shortMegabytes,
      against: 'the first tenth',
      goal: { atMost: 1.2 },
    },
    {
      name: 'memory a worker',
      unit,
      ours: longMegabytes / workers,
      baseline: MEGABYTES_PER_WORKER,
      against: 'the limit',
      goal: { atMost: 1 },
    },
  ];
};
