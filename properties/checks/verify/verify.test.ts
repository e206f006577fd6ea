import { beforeAll, describe, expect, test } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import { zeroStatusCounts } from '../../../model/vocabulary/index.js';
import { misled } from '../../harness/lockstep/test-support.js';
import { loadKernel } from './kernels.js';
import type { VerifyResult } from './result.js';
import { openSubject, subjectOf } from './subject.js';
import { verifySubject } from './verify.js';

const unreached = (counts) => Object.keys(counts).filter((name) => counts[name] === 0);

describe('the model, the reference kernel and the nucleus', () => {
  let result: VerifyResult;
  beforeAll(async () => {
    result = await verifySubject(await openSubject(), { seed: 1, runs: 600 });
  });

  test('agree after every step, and keep the invariants', () => {
    expect(result.counterexample).toBeUndefined();
    expect(result).toMatchObject({ ok: true, runs: 600, stoppedBy: 'runs' });
    expect(result.steps).toBeGreaterThan(50_000);
  });

  test('are taken through every state and transition of every machine', () => {
    const { states, transitions } = result.coverage.model;
    expect(Object.keys(transitions).length).toBeGreaterThan(100);
    expect([...unreached(states), ...unreached(transitions)]).toEqual([]);
  });

  test('give every status that each call can give, and no other', () => {
    for (const [call, possible] of Object.entries(zeroStatusCounts())) {
      const given = Object.entries(result.coverage.calls[call]).filter(([, count]) => count > 0);
      expect([call, ...given.map(([status]) => status)]).toEqual([call, ...Object.keys(possible)]);
    }
  });

  test('show growth that never falls and ends at the last step', () => {
    const reached = result.growth.map(({ transitions }) => transitions);
    expect(reached).toEqual(reached.toSorted((a, b) => a - b));
    expect(reached[0]).toBeLessThan(reached.at(-1));
    expect(result.growth.at(-1).steps).toBe(result.steps);
  });
});

// The nucleus gets its fault through `--nucleus`, in the test of the command.
describe('a planted fault is caught, blamed on the right kernel and shrunk', () => {
  test('in the model', async () => {
    const isAboveHigh = ({ context }) => context.filled + context.held >= context.high;
    const model = createModelKernel({ provide: { exchange: { guards: { isAboveHigh } } } });
    const subject = subjectOf(model, [createReferenceKernel(), await loadKernel('nucleus')]);
    const { counterexample } = await verifySubject(subject, { seed: 1, runs: 500, effort: 0 });
    expect(counterexample.failure).toMatchObject({ blamed: ['model'], difference: { path: 'exchanges.x1.flow' } });
    expect(counterexample.steps.length).toBeLessThanOrEqual(1);
  });

  test('in the reference kernel', async () => {
    const early = misled({
      step: (step) => (step.op === 'MB$RCRW' && step.ticks > 1 ? { ...step, ticks: step.ticks - 1 } : step),
    });
    const subject = subjectOf(createModelKernel(), [early, await loadKernel('nucleus')]);
    const { counterexample } = await verifySubject(subject, { seed: 1, runs: 500, effort: 0 });
    expect(counterexample.failure).toMatchObject({
      blamed: ['reference'],
      difference: { path: 'tasks.t1.wait.deadline' },
    });
    expect(counterexample.steps).toEqual([{ op: 'MB$RCRW', mailbox: 'm1', ticks: 2 }]);
  });
});
