import { describe, expect, test } from 'vitest';
import { sleepersAdapter } from '../cli/commands/verify/test-support.js';
import { scratchFolder } from '../cli/test-support.js';
import { createReferenceKernel as referenceChoosing } from '../impl/reference/kernel.js';
import { assertKernel, createReferenceKernel, explore, replay, shrink, verifyKernel } from '../index.js';
import { contraryChooser } from '../properties/harness/generation/test-support.js';
import { checkState, checkStep } from '../properties/invariants/index.js';

const kernel = createReferenceKernel();
const few = { seed: 1, runs: 10, only: ['TS$DLAY'] };
const throwsOnSleep = (_, step) => step.op !== 'TS$DLAY' || step.missing.field;

describe('in a random search', () => {
  test('a property is broken at boot, also behind an adapter', async () => {
    const always = { alone: ({ tasks }) => tasks.length < 2 };
    const { counterexample } = await verifyKernel({ adapter: sleepersAdapter(scratchFolder()) }, { ...few, always });
    expect(counterexample).toMatchObject({ steps: [], failure: { step: 0, message: '"alone" is broken' } });
    expect(counterexample.system.tasks).toHaveLength(2);
    expect(counterexample.rules).toEqual([]);
  });

  test('shrinking keeps to the property that was broken', async () => {
    const scenario = {
      system: { tasks: [{ name: 'a' }, { name: 'b' }] },
      steps: [{ op: 'tick' }, { op: 'tsdlay', ticks: 9 }],
    };
    const always = { company: ({ tasks }) => tasks.length > 1, awake: ({ timers }) => timers.length === 0 };
    expect(await shrink(scenario, kernel, { always })).toMatchObject({
      steps: [{ ticks: 1 }],
      failure: { message: '"awake" is broken' },
    });
    expect(await shrink(scenario, kernel)).toBeUndefined();
  });

  test("where ties are free, the counterexample has the kernel's own trace", async () => {
    const contrary = referenceChoosing(contraryChooser);
    const system = { tasks: [{ name: 'a' }, { name: 'b' }] };
    const always = { 'b never sleeps': ({ tasks }) => tasks[1].wait === null };
    const { counterexample } = await verifyKernel(contrary, { ...few, system, rules: { tieBreak: 'free' }, always });
    expect(counterexample).toMatchObject({ booted: 'b', steps: [{ op: 'TS$DLAY' }] });
    expect((await replay(counterexample, contrary)).ok).toBe(true);
  });

  test('an unreached sometimes is no pass', async () => {
    const options = { ...few, sometimes: { never: () => false, ticks: (_, { op }) => op === 'tick' } };
    expect(await verifyKernel(kernel, options)).toMatchObject({ ok: false, unreached: ['never'] });
    await expect(assertKernel(kernel, options)).rejects.toThrow('Never reached in 10 scenarios (seed 1): "never".');
  });

  test('a property that throws is named, and one that changes the state throws', async () => {
    const failing = assertKernel(kernel, { ...few, sometimes: { careless: throwsOnSleep } });
    await expect(failing).rejects.toThrow(/TS\$DLAY.*the property "careless" threw TypeError/s);
    const { counterexample } = await verifyKernel(kernel, {
      ...few,
      always: { meddling: ({ ready }) => ready[0].push('x') > 0 },
    });
    expect(counterexample.failure.message).toMatch('"meddling" threw TypeError');
  });
});

describe('in explore', () => {
  const system = { clock: 65534, tasks: [{ name: 'a' }, { name: 'b' }], semaphores: [{ name: 's' }] };
  const small = { only: ['TS$DLAY', 'TS$TOKEN', 'SF$SEND'], modelOnly: true, states: 3000 };
  const stepsThatBreak = async (mine, source = system, options = small) => {
    const { ok, systems } = await explore(source, { ...options, always: { mine } });
    expect(ok).toBe(false);
    expect((await replay(systems[0].findings[0].scenario)).ok).toBe(true);
    return systems[0].findings[0].scenario.steps.map(({ op }) => op).join(' ');
  };

  test.each([
    ['the state after boot', (_, { op }) => op !== 'boot', ''],
    ['a step that changes nothing', (_, { op }) => op !== 'TS$TOKEN', 'TS$TOKEN'],
    ['a step that leaves the bounds', ({ semaphores }) => semaphores[0].count <= 2, 'SF$SEND SF$SEND'],
    ['the clock', ({ clock }) => clock !== 3, 'tick tick tick tick tick'],
    ['a deadline', ({ tasks }) => tasks[0].wait?.deadline !== 2, 'tick tick TS$DLAY'],
    ['a throw', throwsOnSleep, 'TS$DLAY'],
  ])('%s is not hidden', async (_, mine, steps) => {
    expect(await stepsThatBreak(mine)).toBe(steps);
  });

  test('nor is the order of the ready tasks in a design that is large enough to be reduced', async () => {
    const program = [{ op: 'TS$TOKEN' }, { op: 'TS$DLAY', ticks: 2 }];
    const design = { tasks: [...'abcdef'].map((name) => ({ name, program })) };
    expect((await explore(design, { modelOnly: true })).systems[0].reduced).toBe(true);
    const inOrder = ({ ready }) => !ready[0].join('').includes('ba');
    expect(await stepsThatBreak(inOrder, design, { modelOnly: true, states: 3000 })).toMatch('TS$DLAY');
  });

  test.each([undefined, 'freertos'])(
    'the states that a property sees keep our own invariants, under the rules %s',
    async (rules) => {
      const sound = (state, step, { before, observation, system }) =>
        !checkState(system, state) && (step.op === 'boot' || !checkStep(system, before, step, observation, state));
      const options = {
        ...small,
        rules,
        only: ['SF$RCAW', 'SF$RCRW', 'SF$SEND'],
        units: [1],
        states: 300,
        always: { sound },
      };
      expect((await explore(system, options)).ok).toBe(true);
    },
  );

  test('a verdict claims no more than the search shows', async () => {
    const properties = {
      always: { timeless: () => true, timed: ({ clock }) => clock >= 0 },
      sometimes: { never: () => false },
    };
    const { systems, ...result } = await explore(system, { ...small, ...properties });
    expect(result).toMatchObject({ ok: false, complete: false, unreached: ['never'] });
    expect(systems[0].properties.slice(0, 3).map(({ verdict }) => verdict)).toEqual(['holds', 'unsettled', 'broken']);
  });
});

test.each([
  [{ always: { forgetful: () => {} } }, '"forgetful" gave undefined'],
  [{ sometimes: { late: async () => true } }, '"late" gave a promise'],
  [{ always: [() => true] }, 'always is no object of named functions'],
  [{ always: { flag: true } }, '"flag" is no function'],
  [{ allways: {} }, "Did you mean 'always'?"],
])('what could give no verdict is refused: %#', async (options, message) => {
  await expect(verifyKernel(kernel, { ...few, ...options })).rejects.toThrow(message);
  await expect(explore({ tasks: [{ name: 'a' }] }, { modelOnly: true, ...options })).rejects.toThrow(message);
});
