// Keeps of an environment only what a failure needs. The rest of the shrinker knows systems and steps alone, so it is
// given a test that adds the environment to each candidate.

import type { Environment, Scenario } from '../../../model/vocabulary/index.js';
import type { Failure } from '../lockstep/result.js';
import type { RunOptions, ScenarioTest } from '../lockstep/scenario-test.js';
import type { Failing } from './candidates.js';

/** The one kernel that is told of an environment. */
const NUCLEUS: string = 'nucleus';

export async function shrinkInEnvironment(
  test: ScenarioTest,
  found: Failing,
  shrinkSteps: (test: ScenarioTest, found: Failing) => Promise<Failing>,
): Promise<Failing> {
  const { environment, ...bare } = found.scenario;
  if (environment === undefined || !found.failure.blamed.includes(NUCLEUS)) return shrinkSteps(test, found);
  const usual = await test.run(bare);
  if (usual?.blamed.includes(NUCLEUS)) return shrinkSteps(test, { scenario: bare, failure: usual });
  const run = (scenario: Scenario, options?: RunOptions): Promise<Failure | undefined> =>
    test.run({ ...scenario, environment }, options);
  const { scenario, failure } = await shrinkSteps({ ...test, run }, found);
  return withLeastEnvironment(test, { scenario: { ...scenario, environment }, failure });
}

/** Takes each key away that the failure does without. */
async function withLeastEnvironment(test: Pick<ScenarioTest, 'run'>, start: Failing): Promise<Failing> {
  const { environment, ...bare } = start.scenario;
  for (const simpler of environment ? simplerThan(environment) : []) {
    const scenario = Object.keys(simpler).length === 0 ? bare : { ...bare, environment: simpler };
    const failure = await test.run(scenario);
    if (!failure?.blamed.includes(NUCLEUS)) continue;
    const steps = scenario.steps.slice(0, failure.step);
    return withLeastEnvironment(test, { scenario: { ...scenario, steps }, failure });
  }
  return start;
}

function* simplerThan(environment: Environment): Generator<Environment> {
  const { registers = {}, togglesMask, codeOffset = 0 } = environment;
  yield {};
  for (const key of Object.keys(environment)) if (key !== 'vector' || !togglesMask) yield without(environment, key);
  for (const pair of Object.keys(registers)) yield { ...environment, registers: without(registers, pair) };
  if (codeOffset > 0xff) yield { ...environment, codeOffset: codeOffset & 0xff };
}

function without<Value extends object>(value: Value, key: string): Value {
  return Object.fromEntries(Object.entries(value).filter(([other]: [string, unknown]) => other !== key)) as Value;
}
