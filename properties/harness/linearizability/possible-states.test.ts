import { describe, expect, it } from 'vitest';
import type { Outcome } from '../../../impl/nucleus/kernel.js';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import type { Interrupt, Step } from '../../../model/vocabulary/index.js';
import { parseSystem } from '../formats/index.js';
import { PossibleStates } from './possible-states.js';
import { SerialModel } from './serial-outcomes.js';

const { system } = parseSystem({
  tasks: [{ name: 'a' }, { name: 'b' }],
  semaphores: [{ name: 's', count: 1 }],
  exchanges: [{ name: 'x', size: 1, low: 1, high: 1 }],
});
const model = createModelKernel();
const TICK = { op: 'tick' } as const;
const SIGN = { op: 'IT$SIGN', exchange: 'x' } as const;
const TAKE = { op: 'SF$RCNW', semaphore: 's', units: 1 } as const;
const GET = { op: 'TS$GPRI', task: 'b' } as const;

function stateAfter(...steps: Step[]) {
  const kernel = createReferenceKernel().boot(system);
  for (const step of steps) kernel.step(step);
  return kernel.state();
}

function race(step: Step, ...interrupts: Interrupt[]) {
  return new PossibleStates(new SerialModel(model.boot(system))).expect(step, interrupts);
}

const seen = (running: string, rest: Partial<Outcome> = {}) => ({
  running,
  returns: [],
  signs: [],
  lines: [],
  ...rest,
});
const gave = (task: string, status: 'ok' | 'unavailable') => ({ returns: [{ task, status }] });

describe('the test of linearizability', () => {
  it('tries each order once, and a call only while its task runs', () => {
    expect(race(TAKE, TICK).outcomes).toHaveLength(2);
    expect(race(TAKE, TICK, SIGN).outcomes).toHaveLength(5);
    expect(race(TAKE, TICK, TICK).outcomes).toHaveLength(2);
    expect(race(TICK, { op: 'tick', times: 300 }).outcomes).toHaveLength(1);
  });

  it('refuses a lost tick, and one too many', () => {
    expect(race(TAKE, TICK).match(seen('a', gave('a', 'ok')), stateAfter(TAKE))).toBeUndefined();
    expect(race(TAKE, TICK).match(seen('a', gave('a', 'ok')), stateAfter(TAKE, TICK, TICK))).toBeUndefined();
  });

  it('takes a result at once or later, but only the right one, and only once', () => {
    const [expectation, state] = [race(TAKE, TICK), stateAfter(TAKE, TICK)];
    const later = stateAfter(TAKE, TICK, TICK);
    expect(expectation.match(seen('b', gave('a', 'unavailable')), state)).toBeUndefined();

    const answered = expectation.match(seen('b', gave('a', 'ok')), state)?.expect(TICK);
    expect(answered?.match(seen('a'), later)).toBeDefined();
    expect(answered?.match(seen('a', gave('a', 'ok')), later)).toBeUndefined();

    const owed = expectation.match(seen('b'), state)?.expect(TICK);
    expect(owed?.match(seen('a', gave('a', 'ok')), later)).toBeDefined();
    expect(owed?.match(seen('a', gave('a', 'unavailable')), later)).toBeUndefined();
    expect(owed?.match(seen('a'), later)).toBeUndefined();
  });

  it('has a preempted caller make its call when it next runs, in the state of that time', () => {
    const preempted = race(TAKE, TICK).match(seen('b'), stateAfter(TICK));
    expect(preempted?.unanswered).toBe('a');
    const resumed = preempted
      ?.expect(TAKE)
      .match(seen('b', gave('b', 'ok')), stateAfter(TICK, TAKE))
      ?.expect(TICK);
    const state = stateAfter(TICK, TAKE, TICK);
    expect(resumed?.match(seen('a', gave('a', 'unavailable')), state)).toBeDefined();
    expect(resumed?.match(seen('a', gave('a', 'ok')), state)).toBeUndefined();
  });

  it('keeps both orders while nothing tells them apart', () => {
    const { system: classes } = parseSystem({ priorities: 3, tasks: [{ name: 'a' }, { name: 'b' }] });
    const shadow = createReferenceKernel().boot(classes);
    const after = (step: Step) => shadow.step(step) && shadow.state();
    const lower = { op: 'TS$SPRI', task: 'b', priority: 1 } as const;
    const resumed = new PossibleStates(new SerialModel(model.boot(classes)))
      .expect(GET, [TICK])
      .match(seen('b'), after(TICK))
      ?.expect(lower)
      .match(seen('b', gave('b', 'ok')), after(lower))
      ?.expect(TICK);
    const state = after(TICK);
    const accepts = (value: number) =>
      resumed?.match(seen('a', { returns: [{ task: 'a', status: 'ok', value }] }), state) !== undefined;
    expect([0, 1, 2].map(accepts)).toEqual([true, true, false]);
  });

  it('holds signals to their statuses, in order, and lines to their changes', () => {
    const match = (statuses: ('ok' | 'overflow')[], lines: Outcome['lines'] = []) => {
      const signs = statuses.map((status) => ({ exchange: 'x', status }));
      return race(SIGN, { ...SIGN }).match(seen('a', { signs, lines }), stateAfter(SIGN));
    };
    expect(match(['ok', 'overflow'])).toBeDefined();
    expect(match(['overflow', 'ok'])).toBeUndefined();
    expect(match(['ok'])).toBeUndefined();
    expect(match(['ok', 'overflow'], [{ exchange: 'x', line: 'off' }])).toBeUndefined();
  });
});
