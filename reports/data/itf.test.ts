import { describe, expect, it } from 'vitest';
import { createReferenceKernel } from '../../impl/reference/kernel.js';
import { play } from '../../properties/harness/playback/play.js';
import { busyScenario, generousKernel } from '../../properties/harness/playback/test-support.js';
import { renderItf } from './itf.js';

function leaves(value: unknown): unknown[] {
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(leaves) : [value];
}

describe('an ITF trace', () => {
  const scenario = busyScenario(3);
  const { vars, states } = JSON.parse(renderItf(play(scenario, [createReferenceKernel(), generousKernel()]), 'demo'));

  it('has a state for the boot and for each step, each with every variable', () => {
    expect(states).toHaveLength(scenario.steps.length + 1);
    for (const [index, { '#meta': meta, ...values }] of states.entries()) {
      expect(meta.index).toBe(index);
      expect(Object.keys(values)).toEqual(vars);
    }
  });

  it('has no null and no bare number, which the format does not allow', () => {
    const values = leaves(states.map(({ '#meta': _, ...state }: Record<string, unknown>) => state));
    expect(new Set(values.map((value) => typeof value))).toEqual(new Set(['string', 'boolean']));
  });

  it('tells who called what, and what came of it', () => {
    expect(states[7]).toMatchObject({
      step: 'SF$RCRW(trunks, 2, 500)',
      caller: { tag: 'Some', value: 't0' },
      timers: ['t0'],
      semaphores: { '#map': [['trunks', { count: { '#bigint': '1' }, waiters: ['t0'] }]] },
    });
    expect(states[10].caller).toEqual({ tag: 'None', value: { '#tup': [] } });
  });
});
