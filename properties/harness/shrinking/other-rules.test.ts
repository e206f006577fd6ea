import { expect, test } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import { firstBarred, PRESETS, type Scenario, withRules } from '../../../model/vocabulary/index.js';
import { parseScenario } from '../formats/index.js';
import { departures } from '../generation/domain.js';
import { scenarioOfRun, scenarios } from '../generation/scenarios.js';
import { contraryChooser } from '../generation/test-support.js';
import { kernelTest } from '../lockstep/scenario-test.js';
import { withoutState } from '../lockstep/trace.js';
import { shrink } from './shrink.js';

const model = createModelKernel();

/** A kernel that breaks ties as the generator does not expect, and keeps one other rule than it claims. */
function testOf(actual, seen: Scenario[] = []) {
  const boot = (system) =>
    createReferenceKernel(contraryChooser).boot(withRules(system, { ...system.rules, ...actual }));
  const plain = kernelTest([model, withoutState({ name: 'yours', boot })]);
  const run = (scenario, options?) => {
    seen.push(scenario);
    return plain.run(scenario, options);
  };
  return { ...plain, comparesStates: false, run };
}

test.each([
  ['freertos', 'a woken waiter is promised its unit', { semaphoreGrant: 'handOff' }],
  ['ucos', 'a waiter stays put when its priority changes', { waiterOrder: 'priorityAtEntry' }],
  ['chibios', 'a reserved segment can be stolen', { mailboxGrant: 'retry' }],
  ['threadx', 'a mailbox takes one segment too many', { mailboxCapacity: 5 }],
])('under the rules of %s it is found and shrunk that %s', async (preset, _, actual) => {
  const { rules, calls } = PRESETS[preset];
  const seen: Scenario[] = [];
  const judge = testOf(actual, seen);
  const arbitrary = scenarios({ rules, calls }, true);
  let found: Parameters<typeof shrink>[1] | undefined;
  for (let run = 0; run < 300 && !found; run++) {
    const scenario = scenarioOfRun(arbitrary, 1, run);
    const failure = await judge.run(scenario);
    found = failure && { scenario, failure };
  }
  const { scenario } = await shrink(judge, found, { calls, effort: 0.1 });
  expect(scenario.steps.length).toBeLessThanOrEqual(8);
  // No candidate on the way may ask the kernel for what it lacks.
  expect(seen.flatMap(departures)).toEqual([]);
  expect(seen.filter(({ system, steps }) => firstBarred(steps, calls) || !system.rules)).toEqual([]);
  expect(scenario.system.rules).toEqual(rules);
});

test('a scenario from a file is shrunk although it breaks a restriction', async () => {
  const judge = testOf({ secondSuspend: 'ok' });
  const [suspend, resume] = ['TS$SUSP', 'TS$RESM'].map((op) => ({ op, task: 'b' }));
  const scenario = parseScenario({
    system: { rules: PRESETS.ucos.rules, tasks: [{ name: 'a' }, { name: 'b', priority: 1 }], priorities: 9 },
    steps: [{ op: 'tick', times: 9 }, suspend, suspend, { op: 'TS$TOKEN' }, resume, resume],
  });
  const shrunk = await shrink(judge, { scenario, failure: await judge.run(scenario) }, { effort: 0 });
  expect(shrunk.scenario.steps).toHaveLength(4);
});
