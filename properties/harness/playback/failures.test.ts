import { expect, it } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { moments } from '../../../reports/viewer/moments.js';
import { parseScenario } from '../formats/index.js';
import { traceOf } from '../lockstep/trace.js';
import { playSaved } from './failures.js';
import { busyScenario } from './test-support.js';

it.each([1, 7])('shows what the blamed kernel did in step %i, from the result alone', (step) => {
  const scenario = busyScenario(3);
  const trace = traceOf(createReferenceKernel(), scenario);
  const failure = { kind: 'observation', step, blamed: ['yours'], message: 'it went wrong' } as const;
  const seen = { running: null, returns: [] };
  const shown = (own: object) => {
    const playback = playSaved({ ...scenario, trace, failure: { ...failure, ...own } });
    expect(playback.firstDifference).toBe(step);
    return [...moments(playback, step, step)][0].kernels[1];
  };
  expect(shown({ seen })).toMatchObject({ name: 'yours', observation: seen });
  expect(shown({ kind: 'state' })).toMatchObject({ name: 'yours', fault: 'it went wrong' });
});

it('takes a race in the order that the nucleus took', () => {
  const take = { op: 'IT$TSNW', exchange: 'x' };
  const sign = { op: 'IT$SIGN', exchange: 'x' };
  const scenario = parseScenario({
    system: { tasks: [{ name: 't' }], exchanges: [{ name: 'x', size: 2, low: 1, high: 2 }] },
    steps: [{ op: 'IT$CNNW', exchange: 'x' }, take],
    race: { step: 2, injections: [{ interrupt: sign }] },
  });
  const orderFor = (status: 'ok' | 'unavailable') => {
    const trace = (['ok', status] as const).map((each) => ({ running: 't', returns: [{ task: 't', status: each }] }));
    const { serialOrder, firstDifference } = playSaved({ ...scenario, trace });
    expect(firstDifference).toBeNull();
    return serialOrder;
  };
  expect([orderFor('ok'), orderFor('unavailable')]).toEqual([
    [sign, take],
    [take, sign],
  ]);
});
