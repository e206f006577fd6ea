// `npm run bench [NAME...]`. Each benchmark has a process of its own, so that none inherits another's heap or JIT state.

import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Benchmark, Comparison } from './benchmark.js';

const NAMES: readonly string[] = [
  'start',
  'lockstep',
  'length',
  'emulator',
  'explore',
  'designs',
  'races',
  'workers',
  'cold',
  'memory',
];

function meetsGoal({ ours, baseline, goal }: Comparison): boolean {
  return 'atLeast' in goal ? ours / baseline >= goal.atLeast : ours / baseline <= goal.atMost;
}

function describe(comparison: Comparison): string {
  const { name, unit, ours, baseline, against, goal } = comparison;
  const figure = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
  const bound = 'atLeast' in goal ? `at least ${goal.atLeast}` : `at most ${goal.atMost}`;
  const verdict = `${meetsGoal(comparison) ? 'met   ' : 'MISSED'} ${name}: ${figure(ours / baseline)} times (${bound})`;
  return `${verdict}\n         ${figure(ours)} ${unit} against ${figure(baseline)} for ${against}`;
}

async function runHere(name: string): Promise<boolean> {
  const { measure }: { measure: Benchmark } = await import(`./${name}.js`);
  const comparisons = await measure();
  for (const comparison of comparisons) console.log(describe(comparison));
  return comparisons.every(meetsGoal);
}

function runApart(name: string): boolean {
  const args = [...process.execArgv, fileURLToPath(import.meta.url), name];
  return spawnSync(process.execPath, args, { stdio: 'inherit' }).status === 0;
}

const asked = process.argv.length > 2 ? process.argv.slice(2) : NAMES;
const unknown = asked.find((name: string) => !NAMES.includes(name));
if (unknown === undefined) {
  const met = asked.length === 1 ? [await runHere(asked[0])] : asked.map(runApart);
  process.exitCode = met.every(Boolean) ? 0 : 1;
} else {
  console.error(`There is no benchmark '${unknown}'. Choose from ${NAMES.join(', ')}.`);
  process.exitCode = 2;
}
