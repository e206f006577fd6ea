import { expect, it } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import { type Kernel, labelledStep, type Step, TERMES_RULES, withRules } from '../../../model/vocabulary/index.js';
import { parseScenario } from '../formats/index.js';
import type { Failure } from '../lockstep/result.js';
import { kernelTest } from '../lockstep/scenario-test.js';
import { withoutState } from '../lockstep/trace.js';
import { shrink } from '../shrinking/shrink.js';
import { diagnose } from './diagnose.js';
import { explainAlone, explained } from './explain.js';
import { shrinkOneFault } from './shrink-one-fault.js';
import { withTicksApart } from './ticks.js';

const system = { tasks: [{ name: 'a' }, { name: 'b' }], semaphores: [{ name: 's' }] };

/** The reference kernel, seen from outside, which is given other steps and other rules than it should be. */
function misled(wrong: (step: Step) => Step, rules = {}): Kernel {
  const boot: Kernel['boot'] = (given) => {
    const instance = createReferenceKernel().boot(withRules(given, { ...TERMES_RULES, ...given.rules, ...rules }));
    return { step: (step) => instance.step(wrong(step)) };
  };
  return { name: 'mine', boot };
}

async function failing(kernel: Kernel, fields: object) {
  const test = { ...kernelTest([withoutState(createModelKernel()), kernel]), comparesStates: false };
  const scenario = parseScenario({ system, ...fields });
  return { test, found: { scenario, failure: (await test.run(scenario)) as Failure } };
}

const late = (step: Step): Step =>
  step.op === 'TS$DLAY' && step.ticks > 1 && step.ticks < 65535 ? { ...step, ticks: step.ticks + 1 } : step;

it('sets the tick that matters apart, and says what should have happened at it', async () => {
  const steps = [
    { op: 'TS$DLAY', ticks: 4 },
    { op: 'SF$RCIW', semaphore: 's', units: 1 },
    { op: 'tick', times: 4 },
  ];
  const { test, found } = await failing(misled(late), { steps });
  const apart = await withTicksApart(test, found);
  expect(apart.scenario.steps.map(labelledStep)).toEqual([
    'TS$DLAY(ticks 4)',
    'SF$RCIW(s, units 1)',
    'tick x3',
    'tick',
  ]);
  const { rules, explanation } = explainAlone(apart.scenario, apart.failure);
  expect(explanation.sentence).toBe('a should have woken at the tick of step 4, but your kernel left the CPU idle.');
  expect(rules).toContain('wait.relative');
});

it('names the choice that a kernel does not keep, under free rules', async () => {
  const rules = { preemption: true, tieBreak: 'free', secondSuspend: 'nests' };
  const [suspend, resume] = [
    { op: 'TS$SUSP', task: 'b' },
    { op: 'TS$RESM', task: 'b' },
  ];
  const tasks = [{ name: 'a' }, { name: 'b', priority: 1 }];
  const { test, found } = await failing(
    misled((step) => step, { secondSuspend: 'ok' }),
    {
      system: { priorities: 2, tasks, rules },
      steps: [suspend, suspend, resume, resume],
    },
  );
  const { rules: broken, explanation } = explained(await diagnose(test, found));
  expect(broken[0]).toBe('secondSuspend.nests');
  expect(explanation.sentence).toBe("a's TS$RESM(b) should have given ok, but your kernel gave state.");
});

it('names a rule of a call on which a kernel throws', async () => {
  const throwing = (step: Step): Step => (step.op === 'SF$INIT' ? (undefined as never) : step);
  const steps = [
    { op: 'SF$SEND', semaphore: 's', units: 1 },
    { op: 'SF$INIT', semaphore: 's', count: 1 },
  ];
  const { test, found } = await failing(misled(throwing), { steps });
  expect(explained(await diagnose(test, found)).rules[0]).toBe('semaphore.init');
});

it('shrinks to the fault that was found, though another is nearer', async () => {
  const twoFaults = (step: Step): Step =>
    step.op === 'TS$DLAY' && step.ticks === 0 ? { op: 'TS$RESM', task: 'a' } : late(step);
  const { test, found } = await failing(misled(twoFaults), {
    system: { tasks: [{ name: 'a' }] },
    steps: [
      { op: 'TS$DLAY', ticks: 3 },
      { op: 'tick', times: 3 },
    ],
  });
  const drifted = await shrink(test, found, { effort: 0 });
  expect(drifted.scenario.steps.map(labelledStep)).toEqual(['TS$DLAY(ticks 0)']);
  const { scenario, changedFrom } = await shrinkOneFault(test, found, { effort: 0 });
  expect([scenario.steps.map(labelledStep), changedFrom]).toEqual([['TS$DLAY(ticks 2)', 'tick', 'tick'], undefined]);
});

it('says so if shrinking may have left a fault that no change explains', async () => {
  const odd = (step: Step): Step => {
    if (step.op !== 'TS$DLAY') return step;
    return step.ticks === 0 ? { op: 'TS$RESM', task: 'a' } : step.ticks === 7 ? { op: 'TS$GPRI', task: 'a' } : step;
  };
  const { test, found } = await failing(misled(odd), { steps: [{ op: 'TS$DLAY', ticks: 7 }] });
  const { changedFrom } = await shrinkOneFault(test, found, { effort: 0 });
  expect(changedFrom).toBe("a's TS$DLAY(ticks 7) should have slept, but your kernel gave 0 at once.");
});
