import { expect, it } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import type { KernelState, Result, TaskCall } from '../../../model/vocabulary/index.js';
import type { Call, Interrupt } from './events.js';
import { ModelCheck } from './model-check.js';
import { Program } from './program.js';
import { imageOf } from './test-support.js';

const interrupt = (step: Interrupt['step']): Interrupt => ({ step, status: null, lineChanges: [] });

function call(task: string, step: TaskCall): Call {
  const progress = { lineChanges: [], mayBeUnmade: true, allowed: [], waited: false, returned: null };
  return { task, step, began: 0, site: 0, returnTo: 0, stackAfter: 0, ...progress };
}

it('allows either result when a send and a timeout leave the same state, and no third', () => {
  const tasks = ['taker', 'giver'].map((name) => ({ name, entry: 'MAIN' }));
  const image = imageOf({ tasks, semaphores: [{ name: 'sem' }] }, 'PUBLIC MAIN | MAIN: JMP MAIN');
  const receive = call('taker', { op: 'SF$RCRW', semaphore: 'sem', units: 1, ticks: 1 });
  const send = call('giver', { op: 'SF$SEND', semaphore: 'sem', units: 1 });
  const check = new ModelCheck(new Program(image), new Map([receive, send].map((each) => [each.task, each])));
  const actual = createReferenceKernel().boot(image.description.system);
  const returning = (returned: number) =>
    check.settle({ call: { ...receive, returned }, interrupts: [], running: 'taker' }, null);

  actual.step(receive.step);
  expect(check.settle({ call: receive, interrupts: [], running: 'giver' }, actual.state())).toBeNull();
  actual.step({ op: 'tick' });
  expect(
    check.settle({ call: send, interrupts: [interrupt({ op: 'tick' })], running: 'taker' }, actual.state()),
  ).toBeNull();

  expect([returning(0), returning(1)]).toEqual([null, null]);
  expect(returning(3)).toBe('SF$RCRW(sem, 1, 1) returned reset, where the model gives timeout or ok');
});

it('lets the nucleus hold a result late only if it is the one that the task is owed', () => {
  const tasks = ['sleeper', 'other'].map((name) => ({ name, entry: 'MAIN' }));
  const image = imageOf({ tasks }, 'PUBLIC MAIN | MAIN: JMP MAIN');
  /** The sleeper is woken by the first tick, started by it, and preempted by the second. */
  const afterTicks = (ticks: number, task: number, result: Result | null, other: TaskCall = { op: 'TS$TOKEN' }) => {
    const sleep = call('sleeper', { op: 'TS$DLAY', ticks: 1 });
    const check = new ModelCheck(new Program(image), new Map([['sleeper', sleep]]));
    const actual = createReferenceKernel().boot(image.description.system);
    actual.step(sleep.step);
    check.settle({ call: sleep, interrupts: [], running: 'other' }, null);
    actual.step(other);
    check.settle({ call: call('other', other), interrupts: [], running: 'other' }, null);
    const interrupts = Array.from({ length: ticks }, () => interrupt({ op: 'tick' }));
    for (const { step } of interrupts) actual.step(step);
    const state: KernelState = actual.state();
    const planted = { ...state, tasks: state.tasks.with(task, { ...state.tasks[task], result }) };
    return check.settle({ call: null, interrupts, running: state.running }, planted);
  };

  expect(afterTicks(2, 0, { status: 'ok' })).toBeNull();
  expect(afterTicks(2, 0, { status: 'reset' })).toBe('tasks.sleeper.result is reset in the nucleus, none in the model');
  expect(afterTicks(1, 1, { status: 'ok' })).toBe('tasks.other.result is ok in the nucleus, none in the model');
  const suspend = { op: 'TS$SUSP', task: 'sleeper' } as const;
  expect(afterTicks(1, 0, null, suspend)).toBe('tasks.sleeper.result is none in the nucleus, ok in the model');
});
