import { describe, expect, it } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { type Kernel, KernelFault, type Step } from '../../../model/vocabulary/index.js';
import { frameRange, moments } from '../../../reports/viewer/moments.js';
import { traceOf } from '../lockstep/trace.js';
import { play } from './play.js';
import { busyScenario, generousKernel, tampered } from './test-support.js';

const reference = createReferenceKernel();
const ticks = (count: number): Step[] => Array.from({ length: count }, () => ({ op: 'tick' }));
const viaJson = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));

function statesOf(kernel: Kernel, { system, steps }: ReturnType<typeof busyScenario>) {
  const instance = kernel.boot(system);
  return [instance.state?.(), ...steps.map((step) => instance.step(step) && instance.state?.())];
}

describe('a playback', () => {
  it.each([3, 255])('gives back every state and observation of every kernel, with %i tasks', (tasks) => {
    const base = busyScenario(tasks);
    const scenario = { ...base, steps: [...ticks(500), ...base.steps, ...base.steps] };
    const kernels = [reference, generousKernel()];
    const shown = [...moments(viaJson(play(scenario, kernels)), 0, Number.POSITIVE_INFINITY)];
    for (const [index, kernel] of kernels.entries()) {
      const states = statesOf(kernel, scenario).slice(495);
      expect(shown.slice(495).map((moment) => moment.kernels[index].state)).toEqual(states);
      expect(shown.slice(1).map((moment) => moment.kernels[index].observation)).toEqual(traceOf(kernel, scenario));
    }
  });

  it('names the transitions of each step and who took them, whether or not the model is shown', () => {
    const playback = play({ ...busyScenario(3), steps: [...busyScenario(3).steps, { op: 'tick', times: 400 }] }, [
      reference,
    ]);
    const [boot, , , sign, ...later] = [...moments(playback, 0, 12)].map(({ taken }) => taken);
    expect(boot.filter(([id]) => id.endsWith(': start'))).toEqual([['task.activity.ready: start', 't0']]);
    expect(sign).toContainEqual([expect.stringMatching(/^exchange.*IT\$SIGN/), 'lines']);
    expect(sign.filter(([id]) => id.startsWith('task'))).toEqual([]);
    expect(later.at(-1).length).toBeLessThan(100);
    expect(later.at(-1).some(([, , times]) => times > 1)).toBe(true);
  });

  it('finds the first difference, in a state or in an observation', () => {
    const scenario = busyScenario(3);
    const trace = traceOf(reference, scenario);
    const wrong = trace.with(4, { ...trace[4], sign: 'overflow' });
    expect(play(scenario, [reference, { name: 'right', trace }]).firstDifference).toBeNull();
    expect(play(scenario, [reference, { name: 'wrong', trace: wrong }]).firstDifference).toBe(5);
    expect(play(scenario, [reference, generousKernel()]).firstDifference).toBe(scenario.steps.length);
  });

  it('records a fault, and asks no more of that kernel', () => {
    const looping = tampered('looping', (step) => {
      if (step.op === 'IT$ENAB') throw new KernelFault('it loops', { file: 'interrupt.asm', line: 7 });
      return step;
    });
    const playback = play(busyScenario(3), [reference, looping]);
    const [faulting, next] = moments(playback, 2, 3);
    expect(playback.firstDifference).toBe(2);
    expect(faulting.kernels[1].fault).toBe('it loops (interrupt.asm:7)');
    expect(next.kernels[1]).toEqual({ name: 'looping' });
    expect(frameRange(play(busyScenario(3), [looping, reference])).last).toBe(2);
  });

  it('is led by a kernel with states, even if given only a trace', () => {
    const trace = traceOf(reference, busyScenario(3)).slice(0, 2);
    const playback = play(busyScenario(3), [
      { name: 'adapter', trace, fault: 'it crashed' },
      { name: 'mute', trace: [] },
    ]);
    const [moment] = moments(playback, 3, 3);
    expect(playback.kernels).toEqual([
      { name: 'model', hasState: true },
      { name: 'adapter', hasState: false },
    ]);
    expect(moment.kernels[1].fault).toBe('it crashed');
  });

  it('keeps the first difference of a scenario that outgrows its budget', () => {
    const { system, steps } = busyScenario(3);
    const scenario = { system, steps: [...ticks(3050), ...steps, ...ticks(3000)] };
    const playback = play(scenario, [reference, generousKernel()], 1);
    const differs = 3050 + steps.length;
    expect(playback.firstDifference).toBe(differs);
    expect(frameRange(playback)).toEqual({ first: 2560, last: differs + 100 });
    expect([...moments(playback, differs, differs)][0].after).toEqual(statesOf(reference, scenario)[differs]);
  });

  it('costs no more a tick with 255 tasks than with 6', () => {
    const bytes = (tasks: number) => {
      const { reels } = play({ system: busyScenario(tasks).system, steps: ticks(200) }, [reference]);
      return JSON.stringify(reels[0].frames).length;
    };
    expect(bytes(255)).toBeLessThan(1.2 * bytes(6));
  });
});
