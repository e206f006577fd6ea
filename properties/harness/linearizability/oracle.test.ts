import { describe, expect, it } from 'vitest';
import type { Outcome } from '../../../impl/nucleus/kernel.js';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import type { Interrupt, Step } from '../../../model/vocabulary/index.js';
import { parseSystem } from '../formats/index.js';
import { PossibleStates } from './oracle.js';
import { Orders } from './orders.js';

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
  const orders = new Orders(model.boot(system));
  return new PossibleStates(orders, [orders.booted()]).expect(step, interrupts);
}

const seen = (running: string, rest: Partial<Outcome> = {}) => ({
  running,
  returns: [],
  signs: [],
  lines: [],
  ...rest,
});
const gave = (task: string, status: 'ok' | 'unavailable') => ({ returns: [{ task, status }] });

describe('the oracle', () => {
  it('tries each order once, and a call only while its task runs', () => {
    expect(race(TAKE, TICK).worlds).toHaveLength(2);
    expect(race(TAKE, TICK, SIGN).worlds).toHaveLength(5);
    expect(race(TAKE, TICK, TICK).worlds).toHaveLength(2);
    expect(race(TICK, { op: 'tick', times: 300 }).worlds).toHaveLength(1);
  });

  it('refuses a lost tick, and one too many', () => {
    expect(race(TAKE, TICK).judge(seen('a', gave('a', 'ok')), stateAfter(TAKE))).toBeUndefined();
    expect(race(TAKE, TICK).judge(seen('a', gave('a', 'ok')), stateAfter(TAKE, TICK, TICK))).toBeUndefined();
  });

  it('takes a result at once or later, but only the right one, and only once', () => {
    const [expectation, state] = [race(TAKE, TICK), stateAfter(TAKE, TICK)];
    const later = stateAfter(TAKE, TICK, TICK);
    expect(expectation.judge(seen('b', gave('a', 'unavailable')), state)).toBeUndefined();

    const answered = expectation.judge(seen('b', gave('a', 'ok')), state)?.expect(TICK);
    expect(answered?.judge(seen('a'), later)).toBeDefined();
    expect(answered?.judge(seen('a', gave('a', 'ok')), later)).toBeUndefined();

    const owed = expectation.judge(seen('b'), state)?.expect(TICK);
    expect(owed?.judge(seen('a', gave('a', 'ok')), later)).toBeDefined();
    expect(owed?.judge(seen('a', gave('a', 'unavailable')), later)).toBeUndefined();
    expect(owed?.judge(seen('a'), later)).toBeUndefined();
  });

  it('has a preempted caller make its call when it next runs, in the state of that time', () => {
    const preempted = race(TAKE, TICK).judge(seen('b'), stateAfter(TICK));
    expect(preempted?.unanswered).toBe('a');
    const resumed = preempted
      ?.expect(TAKE)
      .judge(seen('b', gave('b', 'ok')), stateAfter(TICK, TAKE))
      ?.expect(TICK);
    const state = stateAfter(TICK, TAKE, TICK);
    expect(resumed?.judge(seen('a', gave('a', 'unavailable')), state)).toBeDefined();
    expect(resumed?.judge(seen('a', gave('a', 'ok')), state)).toBeUndefined();
  });

  it('keeps both orders while nothing tells them apart', () => {
    const { system: classes } = parseSystem({ priorities: 3, tasks: [{ name: 'a' }, { name: 'b' }] });
    const orders = new Orders(model.boot(classes));
    const shadow = createReferenceKernel().boot(classes);
    const after = (step: Step) => shadow.step(step) && shadow.state();
    const lower = { op: 'TS$SPRI', task: 'b', priority: 1 } as const;
    const resumed = new PossibleStates(orders, [orders.booted()])
      .expect(GET, [TICK])
      .judge(seen('b'), after(TICK))
      ?.expect(lower)
      .judge(seen('b', gave('b', 'ok')), after(lower))
      ?.expect(TICK);
    const state = after(TICK);
    const accepts = (value: number) =>
      resumed?.judge(seen('a', { returns: [{ task: 'a', status: 'ok', value }] }), state) !== undefined;
    expect([0, 1, 2].map(accepts)).toEqual([true, true, false]);
  });

  it('holds signals to their statuses, in order, and lines to their changes', () => {
    const judge = (statuses: ('ok' | 'overflow')[], lines: Outcome['lines'] = []) => {
      const signs = statuses.map((status) => ({ exchange: 'x', status }));
      return race(SIGN, { ...SIGN }).judge(seen('a', { signs, lines }), stateAfter(SIGN));
    };
    expect(judge(['ok', 'overflow'])).toBeDefined();
    expect(judge(['overflow', 'ok'])).toBeUndefined();
    expect(judge(['ok'])).toBeUndefined();
    expect(judge(['ok', 'overflow'], [{ exchange: 'x', line: 'off' }])).toBeUndefined();
  });
});
