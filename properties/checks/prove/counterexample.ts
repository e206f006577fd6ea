// Turns a failed path into a scenario that fails on the plain kernels, with no symbolic number in sight.

import {
  CALL_NAMES,
  CALLS,
  describeWait,
  formatStep,
  type KernelState,
  MAX_EXCHANGE_SIZE,
  MAX_PRIORITIES,
  type Scenario,
  type Step,
  TIME_CHAIN_COUNTS,
} from '../../../model/vocabulary/index.js';
import { type Random, seededRandom } from '../../harness/generation/random.js';
import type { ScenarioTest } from '../../harness/lockstep/scenario-test.js';
import type { FailedEdge, Induction } from './induction.js';
import { Reach } from './reach.js';
import type { Unreached } from './result.js';
import { Term } from './symbolic/numbers.js';
import { concreteOf, mapLeaves, symbolicSteps } from './variables.js';

const RANDOM_ATTEMPTS = 2;
const SEQUELS = 60;
const RUNS_IN_A_SEQUEL = 24;

export async function failingScenario(
  induction: Induction,
  failed: FailedEdge,
  test: ScenarioTest,
  mayVary: boolean,
): Promise<Scenario | undefined> {
  const random = seededRandom(1);
  const hasRings = induction.structures.system.exchanges.length > 0;
  let first: Scenario | undefined;
  for (let attempt = 0; attempt <= RANDOM_ATTEMPTS; attempt++) {
    const wish = attempt === 0 ? undefined : (): boolean => random.chance(0.5);
    const reached = new Reach(induction, failed, wish).scenario(attempt < RANDOM_ATTEMPTS);
    // Without a ring nothing was narrowed, and another search would end as this one did.
    if (reached === undefined && !hasRings) break;
    if (reached === undefined) continue;
    if (await test.run(reached)) return reached;
    first ??= reached;
  }
  for (const scenario of first && mayVary ? variants(induction, first, random) : []) {
    if (await test.run(scenario)) return scenario;
  }
  return undefined;
}

/** A scenario that takes the failed path nearly always fails. These are for the two kinds of fault for which it need not. */
function* variants({ structures }: Induction, { system, steps }: Scenario, random: Random): Generator<Scenario> {
  // One depends on the garbage in a register. No scenario names that, but a boot that takes longer changes it.
  for (let priorities = system.priorities; priorities <= MAX_PRIORITIES; priorities++) {
    for (const timeChains of TIME_CHAIN_COUNTS) yield { system: { ...system, priorities, timeChains }, steps };
  }
  // The other has spoilt a field that the state does not show, such as a margin, and only later steps bring it out.
  const calls = CALL_NAMES.filter((op) => op !== 'TS$SUSP' && (CALLS[op].waitForm ?? 'none') === 'none');
  const choices = symbolicSteps(structures.numbers, system, calls);
  const run = (): Step[] => {
    const step = random.pick(choices);
    const length = step.op === 'tick' ? 1 : MAX_EXCHANGE_SIZE + 1;
    return Array.from({ length }, (_, at) => mapLeaves(step, (leaf) => (leaf instanceof Term ? at : leaf)));
  };
  for (let sequel = 0; sequel < SEQUELS; sequel++) {
    yield { system, steps: [...steps, ...Array.from({ length: RUNS_IN_A_SEQUEL }, run).flat()] };
  }
}

export function describeUnreached(system: string, induction: Induction, failed: FailedEdge): Unreached {
  const { structures } = induction;
  const { from, step } = failed.start;
  const example = structures.numbers.solve(induction.rerun(failed).condition);
  const { message } = failed;
  if (from === undefined || step === undefined) return { system, step: 'boot', message };
  const state = describeState(concreteOf(structures.stateOf(from), example));
  return { system, state, step: formatStep(concreteOf(step, example)), message };
}

function describeState({ clock, running, tasks, semaphores, exchanges }: KernelState): string {
  const doings = tasks.map(({ name, wait, suspended }): string => {
    if (wait === null) return `${name} ${name === running ? 'runs' : suspended ? 'is suspended' : 'is ready'}`;
    const units = wait.units === null ? '' : ` for ${wait.units}`;
    return `${name} ${describeWait(wait)}${units}${wait.deadline === null ? '' : ` until ${wait.deadline}`}`;
  });
  return [
    `the clock is ${clock}`,
    ...doings,
    ...semaphores.map(({ name, count }) => `${name} counts ${count}`),
    ...exchanges.map(({ name, filled, held }) => `${name} has ${filled} filled and ${held} held`),
  ].join(', ');
}
