// Changes to a scenario's time that no task can notice.

import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  type InspectableKernel,
  type KernelState,
  type Observation,
  type Rules,
  type Scenario,
  type Step,
  TIME_CHAIN_COUNTS,
  type Wait,
  WORD_MAX,
} from '../../model/vocabulary/index.js';
import { scenarios } from '../harness/shrinking/arbitraries.js';

/** Keeps a step of many ticks short enough to be taken apart. */
const MOST_SINGLE_TICKS = 300;

export function timeChainsChangeNothing(kernel: InspectableKernel, rules: Rules): fc.IProperty<[Scenario, number]> {
  return fc.property(scenarios({ rules }), fc.constantFrom(...TIME_CHAIN_COUNTS), (scenario, timeChains) => {
    fc.pre(timeChains !== scenario.system.timeChains);
    const rechained = { ...scenario, system: { ...scenario.system, timeChains } };
    assert.deepEqual(run(kernel, rechained), run(kernel, scenario));
  });
}

export function shiftingTheClockChangesNothing(
  kernel: InspectableKernel,
  rules: Rules,
): fc.IProperty<[Scenario, number]> {
  return fc.property(scenarios({ rules }), fc.integer({ min: 1, max: WORD_MAX }), (scenario, offset) => {
    const shift = (time: number): number => (time + offset) & WORD_MAX;
    const { trace, end } = run(kernel, scenario);
    assert.deepEqual(run(kernel, shiftScenario(scenario, shift)), { trace, end: shiftState(end, shift) });
  });
}

/** This catches a kernel that skips ahead wrongly in a step of many ticks. */
export function manyTicksAreSingleTicks(kernel: InspectableKernel, rules: Rules): fc.IProperty<[Scenario, number]> {
  return fc.property(
    scenarios({ rules }),
    fc.integer({ min: 2, max: MOST_SINGLE_TICKS }),
    ({ system, steps }, times) => {
      const opening = steps.slice(0, steps.length / 2);
      const singles: Step[] = Array(times).fill({ op: 'tick' });
      const atOnce = run(kernel, { system, steps: [...opening, { op: 'tick', times }] });
      const oneByOne = run(kernel, { system, steps: [...opening, ...singles] });
      assert.deepEqual(atOnce.end, oneByOne.end);
      assert.deepEqual(
        atOnce.trace.flatMap(({ returns }) => returns),
        oneByOne.trace.flatMap(({ returns }) => returns),
      );
    },
  );
}

function shiftScenario({ system, steps }: Scenario, shift: (time: number) => number): Scenario {
  return {
    system: { ...system, clock: shift(system.clock) },
    steps: steps.map((step) => ('until' in step ? { ...step, until: shift(step.until) } : step)),
  };
}

function shiftState(state: KernelState, shift: (time: number) => number): KernelState {
  const shifted = <Request extends Wait>(request: Request): Request =>
    request.deadline === null ? request : { ...request, deadline: shift(request.deadline) };
  const tasks = state.tasks.map((task) => {
    if (task.retry) return { ...task, retry: shifted(task.retry) };
    return task.wait ? { ...task, wait: shifted(task.wait) } : task;
  });
  return { ...state, clock: shift(state.clock), tasks };
}

interface Run {
  readonly trace: readonly Observation[];
  readonly end: KernelState;
}

function run(kernel: InspectableKernel, { system, steps }: Scenario): Run {
  const instance = kernel.boot(system);
  const trace = steps.map((step) => instance.step(step));
  return { trace, end: instance.state() };
}
