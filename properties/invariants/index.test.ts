import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createReferenceKernel } from '../../impl/reference/kernel.js';
import type { KernelState, Observation, Step } from '../../model/vocabulary/index.js';
import { scenarios } from '../harness/shrinking/arbitraries.js';
import { checkState, checkStep, INVARIANTS } from './index.js';
import { busyStep, type Mutable, SYSTEM, task } from './test-support.js';

type Spoil = (state: Mutable<KernelState>, observation: Mutable<Observation>) => unknown;
const set = Object.assign;

const QUERY: Step = { op: 'TS$TOKEN' };
const TICK: Step = { op: 'tick' };
const TWO_TICKS: Step = { op: 'tick', times: 2 };
const SIGN: Step = { op: 'IT$SIGN', exchange: 'input' };
const REFUSED: Step = { op: 'IT$DISA', exchange: 'input' };
const SEND_ONE: Step = { op: 'SF$SEND', semaphore: 's', units: 1 };
const POST: Step = { op: 'MB$SEND', mailbox: 'empty', segment: 'loose' };
const RECEIVE: Step = { op: 'MB$RCNW', mailbox: 'full' };

/** For each invariant, flaws that it must be the first to see. One with no step is a flaw of the state alone. */
const FLAWS: Record<string, [flaw: string, spoil: Spoil, step?: Step][]> = {
  'the state holds the declared objects': [
    ['a task is gone', (s) => s.tasks.pop()],
    ['a semaphore is gone', (s) => s.semaphores.pop()],
    ['two mailboxes swap', (s) => s.mailboxes.reverse()],
    ['an exchange is gone', (s) => s.exchanges.pop()],
    ['a ready chain is gone', (s) => s.ready.pop()],
    ['the cursor is past the table', (s) => set(s, { cursor: 2 })],
    ['the clock has 17 bits', (s) => set(s, { clock: 65536 })],
  ],
  'every task is in exactly one place': [
    ['the running task is on a chain', (s) => s.ready[0].push('main')],
    ['the running task is suspended', (s) => set(task(s, 'main'), { suspended: true })],
    ['a ready task is lost', (s) => s.ready[0].pop()],
    ['a task is in the wrong class', (s) => s.ready.reverse()],
    ['a sleeper is ready', (s) => s.ready[0].push('sleeper')],
    ['a stranger is ready', (s) => s.ready[0].push('stranger')],
    ['a waiter is lost', (s) => s.semaphores[0].waiters.pop()],
    ['a waiter is on the wrong queue', (s) => s.exchanges[1].waiters.push(...s.exchanges[0].waiters.splice(0))],
  ],
  'a priority stays within its bounds': [['it is no class', (s) => set(task(s, 'main'), { priority: 2 })]],
  'the CPU never idles while a task is ready': [['it does', (s) => set(s, { running: null }).ready[0].push('main')]],
  'only a tick preempts': [['a call does', (s) => set(s, { running: 'spare', ready: [['main'], []] }), QUERY]],
  'the cursor moves only when a task starts': [
    ['a query moves it', (s) => set(s, { cursor: 1 - s.cursor }), QUERY],
    ['a tick leaves it', (s) => set(s, { cursor: 1 - s.cursor }), TICK],
  ],
  'priority and suspension change only by their calls': [
    ['a tick lowers a task', (s) => set(task(s, 'small'), { priority: 1 }), TICK],
    ['TS$SUSP does nothing', (s) => set(task(s, 'small'), { suspended: false }), { op: 'TS$SUSP', task: 'small' }],
  ],
  'a result is seen once, when its task next runs': [
    ['a waiter has one', (s) => set(task(s, 'small'), { result: { status: 'ok' } })],
    ['the running task has one', (s) => set(task(s, 'main'), { result: { status: 'ok' } })],
    ['one comes from nowhere', (s) => set(task(s, 'spare'), { result: { status: 'ok' } }), QUERY],
    ['a call is not answered', (_, o) => o.returns.pop(), QUERY],
    ['a call is answered twice', (_, o) => o.returns.push(o.returns[0]), QUERY],
    ['another task is seen to run', (_, o) => set(o, { running: 'spare' }), QUERY],
    [
      'a ready task sees one',
      (s, o) => set(task(s, 'driver'), { result: null }) && o.returns.push({ task: 'driver', status: 'ok' }),
      SIGN,
    ],
  ],
  'a refused call changes nothing': [['the gate is cleared', (s) => set(s.exchanges[0], { gate: false }), REFUSED]],
  'queues are first in, first out': [
    ['two waiters swap', (s) => s.semaphores[0].waiters.reverse(), TICK],
    [
      'a small request overtakes',
      (s) => set(task(s, 'small'), { wait: null, result: { status: 'ok' } }) && s.semaphores[0].waiters.pop(),
      SEND_ONE,
    ],
  ],
  'the timers are the timed waits, in order': [
    ['two swap', (s) => s.timers.reverse()],
    ['one is lost', (s) => s.timers.pop()],
    ['an endless wait has one', (s) => s.timers.push('small')],
    ['a task has two', (s) => s.timers.push('sleeper')],
  ],
  'the clock counts the ticks': [['one is lost', (s) => s.clock--, TWO_TICKS]],
  'no deadline is missed': [
    ['the clock is at one', (s) => set(s, { clock: 2 })],
    ['the clock has passed one', (s) => set(task(s, 'sleeper'), { wait: {}, result: null }), { op: 'tick', times: 5 }],
    ['one is put off', (s) => set(task(s, 'sleeper').wait ?? {}, { deadline: 6 }), TICK],
  ],
  'no wait times out early': [
    ['a sleep does', (s) => set(task(s, 'sleeper'), { wait: null, result: { status: 'ok' } }), TICK],
    ['an endless wait does', (s) => set(task(s, 'small'), { wait: null, result: { status: 'timeout' } }), TICK],
  ],
  'units are conserved': [
    ['the count is negative', (s) => set(s.semaphores[0], { count: -1 })],
    ['a sent unit is lost', (s) => s.semaphores[0].count--, SEND_ONE],
    ['a granted unit is not taken', (s) => s.semaphores[0].count++, TWO_TICKS],
  ],
  'no servable head waits': [['one does', (s) => set(s.semaphores[0], { count: 3 })]],
  'segments are conserved': [
    ['one is queued twice', (s) => s.mailboxes[1].segments.push('g')],
    ['a tick loses one', (s) => s.mailboxes[1].segments.pop(), TICK],
    ['a waiter gets the wrong one', (s) => set(task(s, 'reader').result ?? {}, { value: 'g' }), POST],
    ['the newest is received', (s, o) => set(o.returns[0], { value: s.mailboxes[1].segments[0] }), RECEIVE],
  ],
  "one of a mailbox's queues is empty": [['neither is', (s) => s.mailboxes[0].segments.push('loose')]],
  'buffer positions are conserved': [
    ['there are too many', (s) => set(s.exchanges[1], { filled: 3 })],
    ['a signal is lost', (s) => s.exchanges[0].held--, SIGN],
  ],
  'nobody waits for an exchange in vain': [
    ['it is free', (s) => set(s.exchanges[0], { connected: null })],
    ["it is the waiter's own", (s) => set(s.exchanges[0], { connected: 'rival' })],
    ['a position is filled', (s) => set(s.exchanges[0], { filled: 1 })],
  ],
  'only the connected task has positions': [
    ['nobody holds one', (s) => set(s.exchanges[1], { filled: 0, held: 1 })],
    ['another waits for one', (s) => set(s.exchanges[0], { connected: 'main' })],
  ],
  'the flow follows the margins': [
    ['it is open above high', (s) => set(s.exchanges[0], { held: 3 })],
    ['it is braked below low', (s) => set(s.exchanges[0], { flow: 'braked' })],
    ['it is braked when full', (s) => set(s.exchanges[0], { held: 4, flow: 'braked' })],
  ],
  'the line follows gate and flow': [
    ['it is on with the gate cleared', (s) => set(s.exchanges[1], { line: 'on' })],
    ['it is off for no reason', (s) => set(s.exchanges[0], { line: 'off' })],
    ['it is on with the flow braked', (s) => set(s.exchanges[0], { held: 3, flow: 'braked' })],
  ],
  'every change of a line is reported': [
    ['one is not', (s) => set(s.exchanges[0], { line: 'off' }), SIGN],
    ['one is made up', (_, o) => set(o, { line: 'on' }), SIGN],
    ['a tick makes one', (s) => set(s.exchanges[1], { line: 'on' }), TICK],
  ],
};

describe.each(INVARIANTS)('%s', (invariant) => {
  it.each(FLAWS[invariant].map(([flaw, spoil, step]) => ({ flaw, spoil, step })))('fails if $flaw', (planted) => {
    const { step, spoil } = planted;
    const { before, observation, after } = busyStep(step ?? QUERY);
    const check = () => (step ? checkStep(SYSTEM, before, step, observation, after) : checkState(SYSTEM, after));
    expect(check()).toBeUndefined();
    spoil(after, observation);
    expect(check()?.invariant).toBe(invariant);
  });
});

it('all hold for the reference kernel', () => {
  const property = fc.property(scenarios(), ({ system, steps }) => {
    const instance = createReferenceKernel().boot(system);
    let before = instance.state();
    for (const step of steps) {
      const observation = instance.step(step);
      const after = instance.state();
      const violation = checkState(system, after) ?? checkStep(system, before, step, observation, after);
      if (violation) throw new Error(`${violation.invariant}: ${violation.detail}`);
      before = after;
    }
  });
  fc.assert(property, { seed: 1986, numRuns: 100 });
});
