import { describe, expect, it } from 'vitest';
import { verifyKernel } from '../../../index.js';
import {
  CALL_NAMES,
  type Kernel,
  PRESETS,
  plainSystem,
  type Scenario,
  TERMES_RULES,
} from '../../../model/vocabulary/index.js';
import { departures } from '../../harness/generation/domain.js';
import { misled } from '../../harness/lockstep/test-support.js';
import { traceOf, withoutState } from '../../harness/lockstep/trace.js';
import { inferRules } from './infer.js';
import { changesThatExplain } from './judge.js';
import { asProbed } from './prober.js';
import { having, kernelWith } from './test-support.js';

const { freertos, ucos } = PRESETS;
const SEMAPHORES = ['SF$RCIW', 'SF$SEND'] as const;

describe('inferRules', () => {
  it('finds the rules and the calls of a kernel, by small probes that every kernel can take', async () => {
    const kernel = having(freertos.calls, kernelWith(freertos.rules));
    const probes: Scenario[] = [];
    const { inference } = await inferRules({ run: (probe) => kernel.run(probes[probes.push(probe) - 1]) });
    expect(inference).toMatchObject({
      rules: freertos.rules,
      lacks: ['SF$RCAW', 'SF$INIT', 'MB$RCAW'],
      undecided: [],
      interrupts: true,
      presets: ['freertos'],
      unexplained: 0,
    });
    for (const { system, steps } of probes) {
      expect([system.rules, system.tasks.length <= 4]).toEqual([undefined, true]);
      expect(departures({ system: { ...system, rules: freertos.rules }, steps })).toEqual([]);
    }
  });

  it('says what the calls at hand cannot decide', async () => {
    const { inference } = await inferRules(asProbed(kernelWith(ucos.rules)), SEMAPHORES);
    expect(inference.rules).toMatchObject({ preemption: true, waiterOrder: 'priority', semaphoreGrant: 'handOff' });
    expect(inference.undecided).toContainEqual({ waiterOrder: 'priorityAtEntry' });
    expect(inference.undecided).not.toContainEqual({ waiterOrder: 'fifo' });
  });

  it('sends nothing from interrupts to a kernel that takes such a send for a call', async () => {
    const deaf = misled({ system: (system) => ({ ...system, rules: ucos.rules }), step: ({ by, ...step }) => step });
    const result = await verifyKernel(withoutState(deaf), { rules: 'auto', only: SEMAPHORES, seed: 1, runs: 20 });
    expect(result).toMatchObject({ ok: true, bounds: { interrupts: false } });
  });

  it('turns a crash on a probe into a counterexample', async () => {
    const crashing = misled({
      system: (system) => ({ ...system, rules: ucos.rules }),
      step(step, state) {
        if (step.op === 'SF$SEND' && state.semaphores[0].waiters.length > 1) throw new Error('two waiters');
        return step;
      },
    });
    const options = { rules: 'auto', only: SEMAPHORES, seed: 1, runs: 1 };
    const { runs, counterexample } = await verifyKernel(withoutState(crashing), options);
    expect([runs, counterexample.steps.map(({ op }) => op)]).toEqual([0, ['SF$RCIW', 'SF$RCIW', 'SF$SEND']]);
  });

  it('takes back tieBreak: fifo if only the search shows a freedom', async () => {
    const rules = { ...ucos.rules, timeSlicing: false };
    const freeInCrowds: Kernel = {
      name: 'crowded',
      boot: (system) => kernelWith({ ...rules, tieBreak: system.tasks.length > 4 ? 'free' : 'fifo' }).boot(system),
    };
    expect((await inferRules(asProbed(freeInCrowds), [])).inference.rules.tieBreak).toBe('fifo');
    const result = await verifyKernel(freeInCrowds, { rules: 'auto', only: ['tick'], seed: 1, runs: 40 });
    expect(result).toMatchObject({ ok: true, runs: 40, rules: { tieBreak: 'free' } });
  });

  it('stops probing a kernel that never answers', async () => {
    const { inference, suspects } = await inferRules(asProbed({ name: 'dead', boot: null }), CALL_NAMES);
    expect([inference.complete, inference.probes, suspects.length]).toEqual([false, 2, 2]);
  });
});

it.each([
  [{ secondSuspend: 'nests' }, [{ secondSuspend: 'ok' }, { secondSuspend: 'nests' }]],
  [{}, []],
])('a fault is explained by the choices that allow it: %j', (choice, expected) => {
  const suspend = { op: 'TS$SUSP', task: 'b' };
  const scenario = { system: plainSystem('a', 'b'), steps: [suspend, suspend] };
  const trace = traceOf(kernelWith({ ...TERMES_RULES, ...choice }), scenario);
  if (expected.length === 0) trace[1] = { running: 'a', returns: [{ task: 'a', status: 'range' }] };
  expect(changesThatExplain({ ...scenario, trace })).toEqual(expected);
});
