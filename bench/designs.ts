// `termes explore` on dining philosophers, as the built package and from a cold start: against SPIN's verifier where
// `spin` is installed, and on two threads against one. The second needs two idle cores.

import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFolder } from '../cli/version.js';
import { philosophers } from '../properties/checks/explore/design/test-support.js';
import type { ExploreResult } from '../properties/checks/explore/result.js';
import type { Benchmark, Comparison } from './benchmark.js';
import { runCheck } from './termes.js';

const ROOT: string = packageFolder();
const SAMPLES: number = 3;

export const measure: Benchmark = async (): Promise<Comparison[]> => {
  const folder = mkdtempSync(join(tmpdir(), 'termes-bench-'));
  try {
    return [...againstSpin(folder), onTwoThreads(folder)];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
};

/** SPIN checks safety alone, and the time to generate and compile its verifier is not counted. */
function againstSpin(folder: string): Comparison[] {
  if (spawnSync('spin', ['-V']).status !== 0) {
    console.error('spin is not installed, so the comparison with it is left out.');
    return [];
  }
  const run = (command: string, ...args: string[]): string =>
    execFileSync(command, args, { cwd: folder, encoding: 'utf8' });
  run('spin', '-DN=6', '-a', join(ROOT, 'bench/designs/philosophers.pml'));
  run('cc', '-O2', '-w', '-DSAFETY', '-o', 'pan', 'pan.c');
  let [ours, baseline] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const spin = timed(() => run(join(folder, 'pan'), '-m1000000'));
    if (!spin.value.includes('errors: 0') || spin.value.includes('too small')) throw new Error('SPIN did not pass.');
    baseline = Math.min(baseline, spin.seconds);
    ours = Math.min(ours, explore(folder, 6, '--model-only').seconds);
  }
  return [{ name: 'six philosophers', unit: 's', ours, baseline, against: "SPIN's verifier", goal: { atMost: 3 } }];
}

function onTwoThreads(folder: string): Comparison {
  const [one, two] = ['1', '2'].map((workers: string) => explore(folder, 6, '--no-reduce', '--workers', workers));
  if (one.value.transitions !== two.value.transitions) throw new Error('The result depends on the number of threads.');
  const [baseline, ours] = [one, two].map(({ value, seconds }) => value.transitions / seconds);
  return {
    name: 'exploration on two threads',
    unit: 'transitions/s',
    ours,
    baseline,
    against: 'one thread',
    goal: { atLeast: 1.4 },
  };
}

function explore(folder: string, count: number, ...options: string[]): { value: ExploreResult; seconds: number } {
  const file = join(folder, 'philosophers.json');
  writeFileSync(file, JSON.stringify(philosophers(count, true)));
  return timed(() =>
    JSON.parse(runCheck(['explore', file, '--time', '900', '--require-complete', '--json', ...options])),
  );
}

function timed<Value>(compute: () => Value): { value: Value; seconds: number } {
  const began = performance.now();
  const value = compute();
  return { value, seconds: (performance.now() - began) / 1000 };
}
